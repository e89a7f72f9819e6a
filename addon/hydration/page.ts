import type { Hash } from '../core/support/values.ts';
import type { Name, StoredAnswer, StoredRecord } from '../stored/form.ts';

export interface RecordedAnswer extends StoredAnswer {
  key: string;
  /** How often it was asked for. */
  count: number;
}

/** What `dehydrate` gives, as JSON text. */
export interface Page {
  larder: number;
  time: number;
  records: StoredRecord[];
  reads: RecordedAnswer[];
  /** A find of `id` on the model `type` has given `record`. */
  aliases: { type: string; id: string; record: Name }[];
  singulars: { type: string; segments?: Hash; record: Name }[];
}
