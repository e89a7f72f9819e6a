// A copy loads, gets its id, merges and goes when its source does. Call these inside a batch.
import { recordChanged } from '../core/cache/changes.ts';
import { localEditOf } from '../core/cache/graph.ts';
import { admit, identify, merge } from '../core/cache/identity.ts';
import type { RecordState } from '../core/cache/record-state.ts';
import { absent, unload } from '../core/cache/removal.ts';
import { relatedTo } from '../core/cache/sides.ts';
import { showOnceLoaded } from '../core/cache/unloaded-choices.ts';
import { copyOf, isOpen, mirrorImplicitSides, mirrorStatus } from './copies.ts';

function followUnload(copy: RecordState): void {
  mirrorImplicitSides(copy);
  const source = copy.source!;
  const absence = source.isDeletionSaved ? 'deleted' : absent.has(source) ? 'unlisted' : undefined;
  for (const own of absence || !isOpen(copy) ? [] : copy.type.allRelationships) {
    for (const owner of relatedTo(copy, own, true)) {
      const field = own.inverseOn(owner.type);
      if (field.name && localEditOf(owner, field, copy)) showOnceLoaded(owner, field, copy.type, copy.id);
    }
  }
  unload(copy, absence);
}

export function followStatus(copy: RecordState, wasUnloaded: boolean): void {
  const source = copy.source!;
  if (source.mergedInto) {
    const into = copyOf(copy.type.cache, source.current);
    if (into !== copy) return merge(copy, into);
  } else if (source.phase === 'gone' || (wasUnloaded && copy.isLoaded)) followUnload(copy);
  if (copy.phase === 'gone') return;

  const { id, phase, serial } = copy.source!;
  if (id && id !== copy.id) identify(copy, id);
  mirrorStatus(copy);
  if (phase !== copy.phase && (phase === 'new' || phase === 'saved')) {
    admit(copy, phase);
    copy.serial = serial;
  }
  recordChanged(copy);
}
