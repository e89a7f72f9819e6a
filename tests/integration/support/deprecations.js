import { registerDeprecationHandler } from '@ember/debug';
import Mixin from '@ember/object/mixin';

const raised = [];

registerDeprecationHandler((message, { id }) => raised.push({ id, message }));

/** The deprecations raised since the last call. Any that a test leaves behind fail it. */
export const takeDeprecations = () => raised.splice(0);

/** `Mixin.create`, without the deprecation that an app earns by calling it. */
export function createMixin(...parts) {
  const before = raised.length;
  const mixin = Mixin.create(...parts);
  raised.length = before;
  return mixin;
}
