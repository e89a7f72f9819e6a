import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundleWithSources } from '../rig/bundle.mjs';
import { workspace } from '../rig/workspace.mjs';
import { OPT_IN, optInEntries, ordinaryEntries } from './opt-in.mjs';

/** The aim is 46. Until the bundle is that small, this keeps it from growing. */
const BUDGET_KILOBYTES = 54;

/** What a program with no Ember pays for these exports of `ember-larder/core`. The last is the README's, whose aim is 54 too. */
const CORE_BUDGETS = [
  { names: ['pluralize'], kilobytes: 5, without: ['development advice', 'nested attributes'] },
  { names: ['Store', 'Model', 'attr'], kilobytes: 54, without: ['development advice', 'nested attributes'] },
  {
    names: ['Store', 'Model', 'attr', 'RESTAdapter', 'JSONSerializer'],
    kilobytes: 60,
    without: ['development advice'],
  },
];

/** What an opt-in part may add, to an app that has those that it is `beyond`. These too only keep it from growing. */
const PART_BUDGETS = {
  'ember-larder/hydration': { kilobytes: 4.2 },
  'ember-larder/fastboot': { kilobytes: 4.6 },
  'ember-larder/persist': { kilobytes: 19, beyond: ['ember-larder/draft'] },
  'ember-larder/outbox': { kilobytes: 17, beyond: ['ember-larder/persist'] },
};

/** A phrase from each part that a JSON:API app must not pay for. */
const UNWANTED = {
  'development advice': 'Check its spelling',
  'the REST serializer': 'keyForPolymorphicType',
  'embedded records': 'removeEmbeddedForeignKey',
  'nested attributes': '_destroy',
  'multipart forms': 'FormData',
};

const project = join(workspace, '..');

/** A typical app's bundle, without Ember. It also holds all that the modules in `kept` export. */
const appBundle = (subject, kept) =>
  bundleWithSources({
    files: [join(workspace, 'size-entry.js')],
    kept,
    subject,
    project,
    mode: 'production',
    externalEmber: true,
  });

const kilobytesOf = ({ script }) => gzipSync(script, { level: 9 }).length / 1000;

/** Larder's size beside that of both versions of Ember Data. */
export async function size() {
  const larder = kilobytesOf(await appBundle('larder'));
  const table = { larder: { 'kB gzip': larder } };
  for (const subject of ['ember-data', 'ember-data-4']) {
    const theirs = kilobytesOf(await appBundle(subject));
    table[subject] = { 'kB gzip': theirs, 'times larger': theirs / larder };
  }
  return table;
}

async function checkBudget() {
  const app = await appBundle('larder');
  const kilobytes = kilobytesOf(app);
  console.log(`A JSON:API app's bundle is ${kilobytes.toFixed(2)} kB gzipped, of ${BUDGET_KILOBYTES} kB.`);

  const faults = Object.keys(UNWANTED)
    .filter((part) => app.script.includes(UNWANTED[part]))
    .map((part) => `The bundle holds ${part}.`);
  if (kilobytes > BUDGET_KILOBYTES) faults.push('The bundle is over its budget.');
  return faults;
}

async function checkCore() {
  const faults = [];
  for (const { names, kilobytes, without } of CORE_BUDGETS) {
    const list = names.join(', ');
    const code = `import { ${list} } from 'ember-larder/core'; globalThis.kept = [${list}];`;
    const program = await bundleWithSources({
      files: [],
      code,
      subject: 'larder',
      project,
      mode: 'production',
      externalEmber: true,
    });
    console.log(
      `Importing ${list} from ember-larder/core costs ${kilobytesOf(program).toFixed(2)} kB, of ${kilobytes} kB.`,
    );
    if (kilobytesOf(program) > kilobytes) faults.push(`Importing ${list} is over its budget.`);
    for (const part of without)
      if (program.script.includes(UNWANTED[part])) faults.push(`Importing ${list} brings ${part}.`);
  }
  return faults;
}

const optInFilesIn = ({ sources }) => sources.filter((file) => file.startsWith('dist/') && OPT_IN.test(file));

async function checkOptIn() {
  // Every Ember app gets these, whatever it imports.
  const merged = readdirSync(join(project, 'app'), { recursive: true })
    .filter((file) => file.endsWith('.js'))
    .map((file) => join(project, 'app', file));

  const ordinary = await appBundle('larder', [...merged, ...ordinaryEntries]);
  const faults = optInFilesIn(ordinary).map((file) => `An app that imports no opt-in part gets ${file}.`);

  const without = kilobytesOf(await appBundle('larder', merged));
  for (const entry of optInEntries) {
    const using = await appBundle('larder', [...merged, entry]);
    console.log(`Importing ${entry} adds ${(kilobytesOf(using) - without).toFixed(2)} kB.`);
    if (!optInFilesIn(using).length) faults.push(`No file of ${entry} has its name, so it cannot be looked for.`);
  }
  return faults;
}

async function checkParts() {
  const faults = [];
  for (const [entry, { kilobytes, beyond = [] }] of Object.entries(PART_BUDGETS)) {
    const [before, after] = [await appBundle('larder', beyond), await appBundle('larder', [...beyond, entry])];
    const added = kilobytesOf(after) - kilobytesOf(before);
    console.log(`${[entry, ...beyond].join(', beyond ')} is ${added.toFixed(2)} kB, of ${kilobytes} kB.`);
    if (added > kilobytes) faults.push(`${entry} is over its budget.`);
  }
  return faults;
}

/** Returns whether the bundle is within its budget, and holds only what the app imports. */
export async function checkSize() {
  const faults = [...(await checkBudget()), ...(await checkCore()), ...(await checkOptIn()), ...(await checkParts())];
  for (const fault of faults) console.error(fault);
  return !faults.length;
}
