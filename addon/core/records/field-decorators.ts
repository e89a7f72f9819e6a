import { FIELD_KIND, type FieldKind } from '../cache/field.ts';
import { type RecordState, STATE, type Stateful } from '../cache/record-state.ts';
import { DECLARES } from '../object/declaration.ts';
import type { FieldMeta } from '../schema/metas.ts';
import { define } from '../support/define.ts';
import { type Accessor, host } from '../support/host.ts';
import { isHash, isText } from '../support/values.ts';
import { declarationAdvisor } from './advice.ts';
import { metaByGetter } from './declared-fields.ts';

/** What one declaration makes: the meta that hooks see, and the subclass of `Field` that serves it. */
export interface FieldDefinition {
  meta: FieldMeta;
  Kind: FieldKind;
}

function accessorFor(meta: FieldMeta, prototype: object | undefined): PropertyDescriptor {
  const { name } = meta;
  // Subclasses share this accessor, and may each keep the field at another slot.
  let fields: Map<string, FieldMeta> | undefined;
  let slot = 0;
  const fieldOf = ({ type }: RecordState) => {
    if (type.schema.fields !== fields) {
      fields = type.schema.fields;
      slot = type.field(name).slot;
    }
    return type.bySlot[slot]!;
  };
  // A prototype has no state, and Ember reads and writes prototypes when it applies a mixin.
  const own: Accessor = {
    get(this: Partial<Stateful>) {
      const state = this[STATE];
      if (!state) return undefined;
      const field = fieldOf(state);
      state.track(field);
      return field.get(state);
    },
    set(this: Partial<Stateful>, value: unknown) {
      const state = this[STATE];
      if (state) fieldOf(state).set(state, value);
      else define(this, name, value);
    },
  };
  const startsRequest = meta.kind !== 'attribute' && meta.options.async !== false;
  const { get, set } = host.objects?.accessor?.(name, own, startsRequest ? prototype : undefined) ?? own;
  metaByGetter.set(get, meta);
  return { get, set, configurable: true };
}

/**
 * Makes a function such as `attr`, which can be used bare, or called with a type, options or both. `label` names the kind
 * of field in messages.
 */
export function fieldDecorators<Options>(
  label: string,
  definitionOf: (name: string, type: string | undefined, options: Options) => FieldDefinition,
): unknown {
  const decoratorFor = (type: string | undefined, options: unknown = {}) => {
    const decorator = (target: object, context: string | { name: string }, descriptor?: object) => {
      const isLegacy = isText(context);
      const name = isLegacy ? context : context.name;
      declarationAdvisor?.checkDeclaration(label, name, type, options, target, context, descriptor);
      const { meta, Kind } = definitionOf(name, type, options as Options);
      Object.defineProperty(meta, FIELD_KIND, { value: Kind });
      return accessorFor(meta, isLegacy ? target : undefined);
    };
    return Object.assign(decorator, { [DECLARES]: true });
  };

  const field = (first?: unknown, second?: unknown, third?: unknown): unknown => {
    if (!isHash(first)) return decoratorFor(first as string | undefined, second);
    const isBare = isText(second) || (isHash(second) && 'addInitializer' in second);
    return isBare ? decoratorFor(undefined)(first, second as string, third as object) : decoratorFor(undefined, first);
  };
  return Object.assign(field, { [DECLARES]: true });
}
