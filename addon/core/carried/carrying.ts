import type { Carrying } from '../requests/carrying.ts';
import { childrenUnder, withSentChildren } from './children.ts';
import { embedsChange, withChildren } from './embedded.ts';
import { passErrorsOn } from './errors.ts';
import { findCreatedChildren } from './late-children.ts';

export const carrying: Carrying = {
  withChildren,
  embedsChange,
  childrenUnder,
  withSentChildren,
  findCreatedChildren,
  passErrorsOn,
};
