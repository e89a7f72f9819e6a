// The records that a save may carry inside its own, before any serializer has been asked.
import { doubt } from '../cache/doubts.ts';
import type { Field } from '../cache/field.ts';
import { Relationship } from '../cache/relationship.ts';
import { serializerOf } from '../requests/context.ts';
import { isEmbedded, type RequestCapture } from '../requests/request-capture.ts';
import { detailsOf } from '../schema/snapshot.ts';
import { NESTING } from '../serializers/serializer.ts';
import { sidesAlteredBy } from '../writes/crossings.ts';

/** The loaded records that the serializer writes inside `owner`, under `field`. */
export function embeddedIn(owner: RequestCapture, field: Relationship): RequestCapture[] {
  if (!isEmbedded(field)) return [];
  return [...owner.side(field).related].map((other) => owner.relative(other)).filter(({ isLoaded }) => isLoaded);
}

/** Whether a record that is embedded under `field`, at any depth, has changes. */
export function embedsChange(owner: RequestCapture, field: Field): boolean {
  const reached = new Set(field instanceof Relationship ? embeddedIn(owner, field) : []);
  for (const child of reached) {
    if (child === owner) continue;
    const { fields, relationships } = child.state.type;
    if (child.isNew || child.isDeleted || [...fields.values()].some((inner) => child.differs(inner))) return true;
    for (const inner of relationships) for (const next of embeddedIn(child, inner)) reached.add(next);
  }
  return false;
}

/** `root`, and each record that may be embedded or nested in it, with all of their relationships collected. */
export function withChildren(root: RequestCapture): RequestCapture[] {
  const captures = new Set([root]);
  for (const capture of captures) {
    const { type } = capture.state;
    const nesting = serializerOf(type)[NESTING];
    capture.collectSides();
    for (const field of type.relationships) {
      for (const child of embeddedIn(capture, field)) if (!child.isDeleted) captures.add(child);
      for (const child of nesting?.childrenOf(capture.snapshot, field.name) ?? [])
        captures.add(detailsOf(child) as RequestCapture);
    }
  }
  return [...captures];
}

/** A server that keeps each owner whole has a moved child in both until the former is saved. Call the result after the commit. */
export function watchFormerOwners(capture: RequestCapture, field: Relationship): () => void {
  const sides = field.many && isEmbedded(field) ? sidesAlteredBy(capture, field) : [];
  return () => {
    for (const [former, list] of sides) if (list.many && former !== capture.state) doubt(former, list.name);
  };
}
