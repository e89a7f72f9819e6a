// What a save that has failed means for its records. Call these inside a batch.
import { DELETION, doubt } from '../cache/doubts.ts';
import { refuseVersion } from '../cache/edit-bases.ts';
import { refusedDeletions } from '../cache/edits.ts';
import { Relationship } from '../cache/relationship.ts';
import { isInvalidError, recordErrors } from '../requests/record-errors.ts';
import type { RequestCapture } from '../requests/request-capture.ts';
import { noteSentSides, sidesAlteredBy, watchMoves } from './crossings.ts';
import type { PendingSave } from './pending-save.ts';
import { isConflict, isLost } from './send.ts';

export function showRefusal(capture: RequestCapture, error: object): void {
  const errors = recordErrors.of(capture.holder.current);
  errors.addRefusal(error);
  capture.carrying?.passErrorsOn(capture, errors);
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
  const { carrying } = root;
  for (const capture of captures) {
    const { state } = capture;
    if (!capture.isOnServer || (capture !== root && !capture.isSerialized)) continue;
    noteSentSides(capture);
    if (capture.isDeleted) doubt(state, DELETION);
    for (const field of capture.isDeleted ? [] : state.type.fields.values()) {
      if (!capture.differs(field)) continue;
      if (!(field instanceof Relationship)) doubt(state, field.name);
      else if (capture.sent.has(field) || carrying?.childrenUnder(capture, field).length) {
        doubt(state, field.name);
        carrying?.awaitChildren(capture, state, field, false);
        for (const keep of watchMoves(capture, state, field, capture.side(field).edges, capture.age!)) keep();
        // A member's way back to its former owner is an edit too.
        for (const [other, side] of sidesAlteredBy(capture, field)) doubt(other, side.name);
      }
    }
  }
}
