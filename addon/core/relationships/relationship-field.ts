import { maybeStateOf, type RecordState } from '../cache/record-state.ts';
import { Relationship } from '../cache/relationship.ts';
import { membersOf, relatedTo, targetOf } from '../cache/sides.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { isObject, kindOf } from '../support/values.ts';
import { relationshipAdvisor } from './advice.ts';
import { asyncOf, contentOf, loaderBehind } from './async.ts';
import { loaderOf } from './loader.ts';

/** `belongsTo` and `hasMany` as the app has them: records, lists and promises, where the cache has states. */
export class RelationshipField extends Relationship {
  override get(state: RecordState): unknown {
    if (this.isAsync) return asyncOf(loaderOf(state, this));
    if (this.many) membersOf(state, this);
    relationshipAdvisor?.checkLoaded(state, this);
    return contentOf(state, this);
  }

  override prepare(value: unknown): RecordState[] {
    if (value == null) return [];
    return super.prepare(this.statesFor(value));
  }

  protected statesFor(value: unknown): RecordState[] {
    return this.many ? this.#statesIn(value) : this.#statesOf(value);
  }

  /** An empty async `belongsTo` gives none. */
  #statesOf(value: unknown): RecordState[] {
    const state = maybeStateOf(value);
    if (state) return [state];
    const loader = loaderBehind(value);
    if (!loader || loader.field.many) throw new Problem(`${this} takes records, not ${kindOf(value)}`, hints.records);
    if (targetOf(loader.state, loader.field, true) === undefined && loader.links.related) {
      throw new Problem(`${this} was given ${loader.field}, which has not loaded`, hints.await);
    }
    return relatedTo(loader.state, loader.field, true);
  }

  #statesIn(value: unknown): RecordState[] {
    const loader = loaderBehind(value);
    if (loader?.field.many) return relatedTo(loader.state, loader.field, true);
    if (!isObject(value) || !(Symbol.iterator in value)) {
      throw new Problem(`${this} takes a list of records, not ${kindOf(value)}`, hints.records);
    }
    return [...new Set([...(value as unknown[])].flatMap((item) => this.#statesOf(item)))];
  }
}
