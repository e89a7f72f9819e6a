import type { Carrying } from '../requests/carrying.ts';
import { sendsHasMany } from '../serializers/sent-fields.ts';
import { childrenUnder, withSentChildren } from './children.ts';
import { embedsChange, watchFormerOwners, withChildren } from './embedded.ts';
import { passErrorsOn } from './errors.ts';
import { awaitChildren, awaitUnlisted } from './late-children.ts';

export const carrying: Carrying = {
  withChildren,
  embedsChange,
  childrenUnder,
  withSentChildren,
  awaitChildren,
  awaitUnlisted,
  watchFormerOwners,
  sendsHasMany,
  passErrorsOn,
};
