import type { SourceTree } from '../source/source-tree.ts';
import type { OutsideNames } from './outside-names.ts';
import type { Schema } from './schema.ts';

/** What each rule of the check may look at. */
export interface Context {
  tree: SourceTree;
  podFolder: string;
  schema: Schema;
  /** The names of the app's own transforms. */
  transforms: string[];
  outside: OutsideNames;
}
