// What a save that has failed means for its records. Call these inside a batch.
import { InvalidError } from '../adapters/errors.ts';
import { DELETION, doubt } from '../cache/doubts.ts';
import { refuseVersion } from '../cache/edit-bases.ts';
import { refusedDeletions } from '../cache/edits.ts';
import { Relationship } from '../cache/relationship.ts';
import { isInvalidError, type RecordErrors, recordErrors } from '../requests/record-errors.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import type { ErrorObject } from '../schema/documents.ts';
import { errorsHashToArray } from '../serializers/validation-errors.ts';
import { entryOf } from '../support/values.ts';
import { childrenUnder, formerListsOf, nests } from './children.ts';
import { noteSentSides } from './crossings.ts';
import { findCreatedChildren } from './late-children.ts';
import type { PendingSave } from './pending-save.ts';
import { isConflict, isLost } from './send.ts';

/** The children in a payload, by the index that an error's path gives. */
function numbered(owner: RequestCapture, field: Relationship, indexes: number[]): RequestCapture[] {
  const nest = nests.get(owner)?.get(field);
  return nest?.numbered(indexes) ?? [...(owner.sent.get(field) ?? [])].map((state) => owner.relative(state));
}

/** Hands an error such as `tasks[0].title` or `owner.name` to the child that it names. One such as `tasks.title` stays. */
function passErrorsOn(owner: RequestCapture, errors: RecordErrors): void {
  for (const field of owner.state.type.relationships) {
    const found = [...errors.origins].flatMap(([error, { place }]) =>
      place?.field === field.name && place.path.length ? { error, path: place.path } : [],
    );
    if (!found.length) continue;
    const indexOf = (path: string[]) => (field.many ? Number(path[0]) : 0);
    const children = numbered(
      owner,
      field,
      found.map(({ path }) => indexOf(path)),
    );
    const isNested = nests.get(owner)?.has(field);

    const byChild = new Map<RequestCapture, ErrorObject[]>();
    for (const { error, path } of found) {
      const child = children[indexOf(path)];
      if (!child?.holder.isLoaded || child === owner || !(isNested || child.isSerialized)) continue;
      const key = path.slice(field.many ? 1 : 0).join('.') || 'base';
      entryOf(byChild, child, () => []).push(...errorsHashToArray({ [key]: error.message }));
      // An embedded record is a part of its owner, which stays invalid with it.
      if (isNested) errors.remove([error]);
    }
    for (const [child, list] of byChild) showRefusal(child, new InvalidError(list));
  }
}

function showRefusal(capture: RequestCapture, error: object): void {
  const errors = recordErrors.of(capture.holder.current);
  errors.addRefusal(error);
  passErrorsOn(capture, errors);
}

export function showFailure(capture: RequestCapture, error: unknown): void {
  const { holder } = capture;
  const errors = recordErrors.of(holder.current);
  errors.setAdapterError(error);
  if (isInvalidError(error)) showRefusal(capture, error!);
  if (capture.isDeleted && !isLost(error)) refusedDeletions.add(holder);

  for (const member of capture.group.captures.values()) {
    const { version } = member.state.type;
    if (!version || (member !== capture && !member.isSerialized)) continue;
    if (!(isConflict(error) || recordErrors.peek(member.holder)?.has(version.name))) continue;
    for (const side of new Set([member.holder, member.state])) refuseVersion(side, member.held(version));
  }
}

/** The request got no answer, so all that it carried may or may not be on the server. */
export function doubtSave({ capture: root, captures }: PendingSave): void {
  for (const capture of captures) {
    const { state } = capture;
    if (!capture.isOnServer || (capture !== root && !capture.isSerialized)) continue;
    noteSentSides(capture);
    if (capture.isDeleted) doubt(state, DELETION);
    for (const field of capture.isDeleted ? [] : state.type.fields.values()) {
      if (!capture.differs(field)) continue;
      if (!(field instanceof Relationship)) doubt(state, field.name);
      else if (capture.sent.has(field) || childrenUnder(capture, field).length) {
        doubt(state, field.name, () => findCreatedChildren(capture, field, false));
        for (const [former, list] of formerListsOf(capture.side(field))) doubt(former, list.name);
      }
    }
  }
}
