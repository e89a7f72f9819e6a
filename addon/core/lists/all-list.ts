import type { RecordState } from '../cache/record-state.ts';
import type { RecordType } from '../cache/record-type.ts';
import { storeOf } from '../requests/context.ts';
import type { AllRecords } from '../reads/find-all.ts';
import type { Links } from '../schema/documents.ts';
import type { Model } from '../schema/public-types.ts';
import { Attachment } from '../support/attachment.ts';
import type { Hash } from '../support/values.ts';
import { RECORD_LIST_MEMBERS, RecordList } from './record-list.ts';

const MEMBERS = new Set(RECORD_LIST_MEMBERS);

/** What `peekAll` and `findAll` give. */
export class AllList extends RecordList implements AllRecords {
  meta: Hash | null = null;
  links: Links | null = null;
  declare readonly modelName: string;

  constructor(private readonly type: RecordType) {
    super(MEMBERS, `the list of all '${type.name}' records`);
    this.modelName = type.name;
    type.observers.push({
      added: (state) => this.memberAppended(state),
      removed: (state) => this.memberRemoved(state),
    });
  }

  states(): RecordState[] {
    return this.type.loaded.values();
  }

  override replaceItems(next: Model[]): void {
    this.reorder(this.type.loaded, next);
  }

  update(): Promise<unknown> {
    return storeOf(this.type).findAll(this.modelName, { reload: true });
  }
}

const allLists = new Attachment((type: RecordType) => new AllList(type));

export const allOf = (type: RecordType): AllList => allLists.of(type);
