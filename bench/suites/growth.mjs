import { build, labelOf, measure } from './measure.mjs';
import { WORKLOADS } from './peers.mjs';

const SHAPES = [
  'one-parent',
  'many-to-many',
  'async',
  'embedded',
  'short-numbers',
  'one-long-float',
  'large-integers',
  'field-errors',
  'save-plan',
  'save-atomic',
];

/** These run at a tenth of the size: a list of fragments is one attribute, and a save is far more work than a push. */
const EDITING_SHAPES = [
  'fragment-edit',
  'fragment-create',
  'draft-push',
  'draft-stream',
  'save-children',
  'save-draft',
  'save-nested',
  'save-embedded',
];

/** Larder alone, at the given size and at ten times that. */
export async function growth(browser, { workloads, size, ...options }) {
  const groups = [
    ['stores/classic.js', WORKLOADS, size],
    ['shapes.js', SHAPES, size],
    ['editing-shapes.js', EDITING_SHAPES, size / 10],
  ];
  const table = {};
  for (const [file, names, count] of groups) {
    const larder = await build(file, 'larder');
    for (const workload of names.filter((name) => workloads?.includes(name) ?? true)) {
      const at = async (size) => (await measure(browser, { larder }, { workload, size, ...options })).larder;
      const [small, large] = [await at(count), await at(count * 10)];
      table[labelOf(workload)] = { [count]: small, [count * 10]: large, 'growth per record': large / small / 10 };
    }
  }
  return table;
}
