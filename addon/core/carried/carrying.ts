import type { Carrying } from '../requests/carrying.ts';
import { sendsHasMany } from '../serializers/sent-fields.ts';
import { childrenUnder, commitChildren, withSentChildren } from './children.ts';
import { embedsChange, refreshLateChildren, watchFormerOwners, withChildren } from './embedded.ts';
import { passErrorsOn } from './errors.ts';
import { awaitChildren, awaitUnlisted } from './late-children.ts';

export const carrying: Carrying = {
  withChildren,
  refreshLateChildren,
  embedsChange,
  childrenUnder,
  withSentChildren,
  commitChildren,
  awaitChildren,
  awaitUnlisted,
  watchFormerOwners,
  sendsHasMany,
  passErrorsOn,
};
