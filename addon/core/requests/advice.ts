// Warnings about requests. They are enabled in development only, so a production build drops them.
import { Attribute } from '../cache/attribute.ts';
import type { Field } from '../cache/field.ts';
import type { RecordState } from '../cache/record-state.ts';
import { RecordType } from '../cache/record-type.ts';
import { Relationship } from '../cache/relationship.ts';
import { warn, warnOnce } from '../support/warn.ts';
import type { RequestCapture } from './request-capture.ts';

/** How many records are looked at to tell whether the server gives a field. */
const SAMPLE_SIZE = 100;

function isGivenForOthers({ type, slot }: Field): boolean {
  let count = 0;
  for (const { isLoaded, saved } of type.byId.values()) {
    if (saved[slot] !== undefined) return true;
    if (isLoaded && ++count === SAMPLE_SIZE) break;
  }
  return false;
}

/** What a read that nobody awaits is for: a relationship, a record, all of a type, or something in words. */
export type Subject = Relationship | RecordState | RecordType | string;

function describeRead(subject: Subject): string {
  if (subject instanceof Relationship) return `Loading ${subject}`;
  return `The background reload of ${subject instanceof RecordType ? `all '${subject.name}' records` : subject}`;
}

const advice = {
  warnOfFailure(subject: Subject, error: unknown): void {
    const { name, message } = Object(error) as Partial<Error>;
    if (name !== 'AbortError') warn(`${describeRead(subject)} failed: ${message}`);
  },

  /** An update is about to send a value that may not be the server's. */
  checkSent(capture: RequestCapture, field: Field): void {
    // Its create still waits in an outbox.
    if (!capture.state.stamp) return;
    warnOnce(field, 'sent', () => {
      if (field instanceof Relationship && !capture.side(field).isWhole) {
        return `${field} is sent as it stands, though the server never listed its members, and may drop the others. Load it first, or use the reference's add() and remove().`;
      }
      if (field instanceof Attribute && capture.sendsDefault(field) && isGivenForOthers(field)) {
        return `${field} is sent with its defaultValue, since the server never gave it for this record, though it did for others. Load the whole record first, or use changedOnly.`;
      }
    });
  },
};

export let requestAdvisor: typeof advice | undefined;

export function enableRequestAdvice(): void {
  requestAdvisor = advice;
}
