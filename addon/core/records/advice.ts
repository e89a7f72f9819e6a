// A check of how the app declares its fields. It is enabled in development only, so a production build drops it.
import { isHash, isText, kindOf } from '../support/values.ts';
import { warn } from '../support/warn.ts';

interface Declaration {
  kind: string;
  name: string;
  type: unknown;
  options: unknown;
  target: object | undefined;
  context: string | { kind?: string; name: string };
  descriptor?: { initializer?: unknown };
}

function faultIn({ kind, type, options, context, descriptor }: Declaration): string | undefined {
  if (type !== undefined && !isText(type)) return `its type must be a name such as 'post', not ${kindOf(type)}`;
  if (!isHash(options)) return `its options must be an object, not ${kindOf(options)}`;
  if (!isText(context) && context.kind !== 'accessor')
    return 'a standard decorator needs the `accessor` keyword before the name';
  if (descriptor?.initializer)
    return kind === 'attribute'
      ? 'it cannot have a value after `=`. Use { defaultValue }'
      : 'it cannot have a value after `=`';
  if (kind === 'attribute') {
    const isShared = typeof options.defaultValue === 'object' && options.defaultValue && !options.deep;
    if (isShared) warn(`Every record will share one defaultValue. Make it a function that returns a new one.`);
    return undefined;
  }
  if (options.inverse != null && !isText(options.inverse)) return "its inverse must be a field's name, or null";
  if (options.async !== undefined && typeof options.async !== 'boolean') return 'async must be true or false';
  return undefined;
}

const advice = {
  checkDeclaration(declaration: Declaration): void {
    const fault = faultIn(declaration);
    const owner = declaration.target?.constructor.name;
    const where = owner && owner !== 'Object' ? `${owner}.${declaration.name}` : declaration.name;
    if (fault) throw new Error(`The ${declaration.kind} '${where}' is declared wrongly: ${fault}.`);
  },
};

export let declarationAdvisor: typeof advice | undefined;

export function enableDeclarationAdvice(): void {
  declarationAdvisor = advice;
}
