// A check of how the app declares its fields. It is enabled in development only, so a production build drops it.
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { isHash, isText, kindOf } from '../support/values.ts';
import { warn } from '../support/warn.ts';

type Context = string | { kind?: string; name: string };
type Descriptor = { initializer?: unknown };

function faultIn(kind: string, type: unknown, options: unknown, context: Context, descriptor?: Descriptor) {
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
  checkDeclaration(
    kind: string,
    name: string,
    type: unknown,
    options: unknown,
    target: object | undefined,
    context: Context,
    descriptor?: Descriptor,
  ): void {
    // It would cut the class from its prototype, so the check of reserved names would come too late.
    if (name === 'constructor') throw new Problem("A model has a field named 'constructor'", hints.reserved);
    const fault = faultIn(kind, type, options, context, descriptor);
    const owner = target?.constructor.name;
    const where = owner && owner !== 'Object' ? `${owner}.${name}` : name;
    if (fault) throw new Error(`The ${kind} '${where}' is declared wrongly: ${fault}.`);
  },
};

export let declarationAdvisor: typeof advice | undefined;

export function enableDeclarationAdvice(): void {
  declarationAdvisor = advice;
}
