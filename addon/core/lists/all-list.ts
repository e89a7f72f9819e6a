import type { Links } from '../documents.ts';
import type { Model } from '../records/model.ts';
import type { RecordState } from '../records/record-state.ts';
import type { RecordType } from '../records/record-type.ts';
import type { Hash } from '../support/values.ts';
import { RECORD_LIST_MEMBERS, RecordList } from './record-list.ts';

const MEMBERS = new Set(RECORD_LIST_MEMBERS);

/** What `peekAll` and `findAll` give. */
export class AllList extends RecordList {
  meta: Hash | null = null;
  links: Links | null = null;
  readonly modelName: string;

  constructor(private readonly type: RecordType) {
    super(MEMBERS, `the list of all '${type.name}' records`);
    this.modelName = type.name;
  }

  states(): RecordState[] {
    return this.type.loaded.values();
  }

  override replace(next: Model[]): void {
    this.reorder(this.type.loaded, next);
  }

  update(): Promise<unknown> {
    return this.type.cache.store.findAll(this.modelName, { reload: true });
  }
}

export const allOf = (type: RecordType): AllList => (type.all ??= new AllList(type));
