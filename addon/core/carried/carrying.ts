import type { Carrying } from '../requests/carrying.ts';
import { sendsHasMany } from '../serializers/sent-fields.ts';
import { childrenUnder, commitChildren, withSentChildren } from './children.ts';
import { embedsChange, watchFormerOwners, withChildren } from './embedded.ts';
import { passErrorsOn } from './errors.ts';
import { refreshJoined, takeTurnsOfJoined } from './joining.ts';
import { awaitChildren, awaitUnlisted } from './late-children.ts';

export const carrying: Carrying = {
  withChildren,
  refreshJoined,
  takeTurnsOfJoined,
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
