// The kinds of field in a draft. An edit that matches an unsaved one of the store is kept, as that may be rolled back.
import { Attribute } from '../core/cache/attribute.ts';
import type { AttributeChange } from '../core/cache/change.ts';
import { type Field, type FieldKind, fieldKindOf } from '../core/cache/field.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { DeepAttribute } from '../core/records/deep-attribute.ts';
import { RelationshipField } from '../core/relationships/relationship-field.ts';
import type { FieldMeta } from '../core/schema/metas.ts';
import { entryOf } from '../core/support/values.ts';
import { copyOf } from './copies.ts';
import { CopyBelongsToReference, CopyHasManyReference } from './references.ts';
import { sourceFieldOf } from './sources.ts';

const isUnsavedInStore = ({ source }: RecordState, field: Field): boolean =>
  !!source && sourceFieldOf(field).isChanged(source);

class CopyRelationship extends RelationshipField {
  readonly Reference = this.many ? CopyHasManyReference : CopyBelongsToReference;

  override isSaved(state: RecordState, value: unknown): boolean {
    return super.isSaved(state, value) && !isUnsavedInStore(state, this);
  }

  /** A record of the store stands for its copy. */
  protected override statesFor(value: unknown): RecordState[] {
    const { cache, source } = this.type;
    const inDraft = (other: RecordState) => (other.type.cache === source!.cache ? copyOf(cache, other) : other);
    return [...new Set(super.statesFor(value).map(inDraft))];
  }
}

function copyAttribute(Base: typeof Attribute): typeof Attribute {
  return class CopyAttribute extends Base {
    override isSaved(state: RecordState, value: unknown): boolean {
      return super.isSaved(state, value) && !isUnsavedInStore(state, this);
    }

    override isChanged(state: RecordState): boolean {
      return super.isChanged(state) && !super.isSaved(state, state.read(this));
    }

    /** The store would not come up with the same generated default. */
    override collect(state: RecordState): AttributeChange | undefined {
      const change = super.collect(state);
      const isGenerated = !state.source && !state.isPart && typeof this.meta.options.defaultValue === 'function';
      return change ?? (isGenerated ? { ...this.changeTo(state, this.peek(state)), isDefault: true } : undefined);
    }

    /** A generated default is the one that the original shows. */
    override defaultFor(state: RecordState): unknown {
      const { source } = state;
      const isInherited = source?.isLoaded && source.read(sourceFieldOf<Attribute>(this)) === undefined;
      return isInherited ? sourceFieldOf<Attribute>(this).peek(source) : super.defaultFor(state);
    }
  };
}

const attributeKinds = new Map<typeof Attribute, typeof Attribute>();

export function copyKindOf(meta: FieldMeta): FieldKind {
  if (meta.kind !== 'attribute') return CopyRelationship;
  const Kind = (fieldKindOf(meta) ?? Attribute) as typeof Attribute;
  // A plain attribute hands out the very object that it holds, which is the store's.
  return entryOf(attributeKinds, Kind, () => copyAttribute(Kind === Attribute ? DeepAttribute : Kind));
}
