import type { Attribute } from '../core/cache/attribute.ts';
import { recordFor, type RecordState } from '../core/cache/record-state.ts';
import type { Model } from '../core/records/model.ts';
import { copyOf } from './create-fragment.ts';
import type { DeclaredOptions } from './declaration.ts';
import type { FragmentState } from './fragment-state.ts';
import { OWNED_MEMBERS, OwnedList } from './owned-list.ts';

/** What a list needs of its field's view. */
interface Members {
  readonly state: RecordState;
  readonly field: Attribute & { setMembers(state: RecordState, items: unknown[]): void };
  members(): FragmentState[];
}

const MEMBERS = new Set([...OWNED_MEMBERS, 'type', 'addFragment', 'removeFragment', 'createFragment']);

/** Stands behind the value of a `fragmentArray`. */
export class FragmentList extends OwnedList<Model> {
  readonly isUnique = true;

  constructor(private readonly view: Members) {
    super(MEMBERS, view);
  }

  get type(): string {
    return (this.view.field.meta.options as DeclaredOptions).itemType!;
  }

  protected load(): Model[] {
    return this.view.members().map(recordFor);
  }

  override replace(next: unknown[]): void {
    this.view.field.setMembers(this.view.state, next);
  }

  rollbackAttributes(): void {
    const { state, field } = this.view;
    state.type.cache.batch(() => field.rollback(state, undefined));
  }

  addFragment(fragment: Model): Model[] {
    if (!this.current().includes(fragment)) this.replace([...this.items, fragment]);
    return this.proxy;
  }

  removeFragment(fragment: Model): Model[] {
    if (this.current().includes(fragment)) this.replace(this.items.filter((other) => other !== fragment));
    return this.proxy;
  }

  createFragment(properties: object = {}): Model {
    this.replace([...this.current(), properties]);
    return this.current().at(-1)!;
  }

  protected copyItems(): Model[] {
    return this.view.members().map(copyOf);
  }
}
