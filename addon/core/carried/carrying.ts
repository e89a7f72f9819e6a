import type { Carrying } from '../requests/carrying.ts';
import { sendsHasMany } from '../serializers/sent-fields.ts';
import { childrenUnder, withSentChildren } from './children.ts';
import { embedsChange, watchFormerOwners, withChildren } from './embedded.ts';
import { passErrorsOn } from './errors.ts';
import { awaitUnlisted, findCreatedChildren } from './late-children.ts';

export const carrying: Carrying = {
  withChildren,
  embedsChange,
  childrenUnder,
  withSentChildren,
  findCreatedChildren,
  awaitUnlisted,
  watchFormerOwners,
  sendsHasMany,
  passErrorsOn,
};
