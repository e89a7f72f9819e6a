// What a write needs when it is made in the middle of a render.
import { run } from '@ember/runloop';
import { beginUntrackFrame, endUntrackFrame, isTracking } from '@glimmer/validator';

/** How many untracked frames are looked under. */
const MAX_DEPTH = 6;
/** A getter that changes what it has read would never come to rest. */
const MAX_RENDERS = 5;

/**
 * Whether a tracking frame is open. Ember turns tracking off for a classic component's hooks and for a computed
 * property, so this steps out of such frames to look, and back in.
 */
export function isRendering(depth = MAX_DEPTH): boolean {
  if (isTracking()) return true;
  if (!depth) return false;
  try {
    endUntrackFrame();
  } catch {
    // There was none. Stepping back in leaves an empty frame at the bottom, which changes nothing.
  }
  const isOpen = isRendering(depth - 1);
  beginUntrackFrame();
  return isOpen;
}

let pending: (() => void)[] | undefined;

/** Runs `change` when the render under way has ended, and renders again. */
export function afterRender(change: () => void): void {
  if (!pending) void Promise.resolve().then(renderAgain);
  (pending ??= []).push(change);
}

function renderAgain(): void {
  try {
    for (let renders = 0; pending!.length && renders < MAX_RENDERS; renders++) {
      run(() => pending!.splice(0).forEach((change) => change()));
    }
  } finally {
    pending = undefined;
  }
}
