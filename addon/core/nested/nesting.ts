// Rails's nested attributes: `attrs: { tasks: { serialize: 'nested' } }`.
import type { Relationship } from '../cache/relationship.ts';
import { RequestCapture } from '../requests/request-capture.ts';
import { detailsOf, type Snapshot } from '../schema/snapshot.ts';
import type { Nesting } from '../serializers/serializer.ts';
import { nestOf } from './nest.ts';
import { isNested, needsIds } from './sent-changes.ts';
import { writeNested } from './write.ts';

function nestedField(snapshot: Snapshot, name: string): [RequestCapture, Relationship] | undefined {
  const owner = detailsOf(snapshot);
  if (!(owner instanceof RequestCapture)) return undefined;
  const field = owner.state.type.field(name) as Relationship;
  return !owner.isDeleted && isNested(field) ? [owner, field] : undefined;
}

export const nesting: Nesting = {
  write: writeNested,

  childrenOf(snapshot, name) {
    const nested = nestedField(snapshot, name);
    return nested ? nestOf(...nested).children.map((child) => child.snapshot) : [];
  },

  sendsIds(snapshot, name) {
    const nested = nestedField(snapshot, name);
    return !!nested && needsIds(...nested);
  },
};
