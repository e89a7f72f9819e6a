// A server takes a list that it is sent for the whole of it. So a `hasMany` that is known only in part is left out of an
// update, unless the app has changed it.
import { CapturedHasMany } from '../cache/captured-has-many.ts';
import type { RelationshipLinks } from '../cache/links.ts';
import { Problem } from '../support/problem.ts';
import { adapterOf } from '../requests/context.ts';
import { fetchWholeList } from '../reads/links.ts';
import { type RequestCapture, sendsList } from '../requests/request-capture.ts';

async function loadInto(captured: CapturedHasMany, links: RelationshipLinks): Promise<void> {
  const { state, field } = links;
  await fetchWholeList(links);
  if (state.isLoaded) captured.refresh(state);
  if (captured.isPartial) throw new Problem(`${state} was not saved, since not all of ${field} could be loaded`);
}

/** Loads the rest of each changed list that a save will send. Returns nothing to wait for if there is none. */
export function completeLists(captures: RequestCapture[]): Promise<unknown> | undefined {
  const loading: Promise<void>[] = [];
  for (const capture of captures) {
    const { state } = capture;
    if (!state.stamp || capture.isDeleted) continue;
    for (const field of state.type.relationships) {
      const captured = capture.field(field);
      if (!(captured instanceof CapturedHasMany) || !captured.isPartial) continue;
      const embedsChange = capture.embedsChange(field);
      if (!(captured.isEdited || embedsChange) || !sendsList(capture, field)) continue;

      const links = state.links?.[field.slot] ?? captured.links;
      if (links && (links.next || (links.related && adapterOf(state.type).findHasMany)))
        loading.push(loadInto(captured, links));
      else if (embedsChange) captured.sendAsItStands(state);
    }
  }
  return loading.length ? Promise.all(loading) : undefined;
}
