import fc from 'fast-check';
import { explained, picker, sequences } from '../support/sequences.js';
import { STYLES } from './app.js';
import { comeToRest, endings } from './endings.js';
import { TYPES } from './facts.js';
import { FATES } from './server.js';
import { userSteps } from './steps.js';
import { surroundingSteps } from './surroundings.js';
import { World } from './world.js';

const STEPS = { ...userSteps, ...surroundingSteps };

// prettier-ignore
export const steps = sequences({
  type: 12, relate: 12, watch: 3, link: 3, create: 9, delete: 6, rollback: 3, save: 12, saveGraph: 10,
  invoke: 2, reference: 2, reload: 3, unload: 1, cancel: 1, apply: 1, resolve: 2, signOut: 1,
  serve: 10, answer: 18, otherWrites: 8, push: 2,
}, 30);

/** A sequence has only some of the types, places and troubles, so that its steps meet. */
export const settings = fc.record({
  style: fc.constantFrom(...STYLES),
  changedOnly: fc.boolean(),
  isLocked: fc.constantFrom(false, false, true),
  reusesIds: fc.boolean(),
  hasSecondWriter: fc.boolean(),
  fates: fc.subarray(Object.keys(FATES).slice(1)),
  types: fc.constantFrom(TYPES, ['project', 'task'], ['project', 'task', 'task'], ['project', 'user'], ['task']),
  places: fc.constantFrom(['store'], ['draft'], ['store', 'draft']),
  ending: fc.constantFrom('save', 'save', 'rollBack'),
});

/** Plays one sequence, and throws at the first check that fails. */
export async function play(chosen, sequence) {
  const world = new World(chosen);
  const { log } = world;
  try {
    for (const [index, [name, choice]] of sequence.entries()) {
      const pick = picker(choice);
      const place = pick(chosen.places);
      const lines = log.length;
      await STEPS[name]({ world, place, pick, text: `x${index}`, say: (line) => log.push(`${place}: ${line}`) });
      if (log.length > lines) await world.settle();
    }
    await comeToRest(world);
    await endings[chosen.ending](world);
  } catch (error) {
    throw explained(error, log);
  } finally {
    await world.end();
  }
}
