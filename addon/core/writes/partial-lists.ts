// A server takes a list that it is sent for the whole of it. So a `hasMany` that is known only in part is left out of an
// update, unless the app has changed it.
import type { RelationshipLinks } from '../cache/links.ts';
import { fetchWholeList } from '../reads/links.ts';
import { adapterOf } from '../requests/context.ts';
import { type RequestCapture, sendsList } from '../requests/request-capture.ts';
import { Problem } from '../support/problem.ts';
import type { PendingSave } from './pending-save.ts';

/** The links of each list that a save is to send, and that they could complete. */
function* listsToLoad(captures: RequestCapture[]): Iterable<[RequestCapture, RelationshipLinks]> {
  for (const capture of captures) {
    const { state } = capture;
    if (!capture.isOnServer || capture.isDeleted) continue;
    for (const field of state.type.relationships) {
      const side = field.many && capture.side(field);
      if (!side || side.isWhole) continue;
      const embedsChange = capture.carrying?.embedsChange(capture, field);
      if (!(side.change || embedsChange) || !sendsList(capture, field)) continue;

      // A record that is unloaded forgets its own.
      const links = state.links?.[field.slot] ?? side.base.links;
      if (links && (links.next || (links.related && adapterOf(state.type).findHasMany))) yield [capture, links];
      else side.base.isSentInPart = embedsChange;
    }
  }
}

async function loadInto(capture: RequestCapture, links: RelationshipLinks): Promise<void> {
  const { state, field } = links;
  await fetchWholeList(links);
  capture.rebase((other) => other === field);
  if (!capture.side(field).isWhole)
    throw new Problem(`${state} was not saved, since not all of ${field} could be loaded`);
}

/** Loads the rest of each changed list that a save will send. Returns nothing to wait for if there is none. */
export function completeLists(saves: PendingSave[]): Promise<unknown> | undefined {
  const loading = saves.flatMap(({ captures }) => Array.from(listsToLoad(captures), (list) => loadInto(...list)));
  return loading.length ? Promise.all(loading) : undefined;
}
