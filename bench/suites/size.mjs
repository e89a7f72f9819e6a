import { gzipSync } from 'node:zlib';
import { build } from './measure.mjs';

const BUDGET_KILOBYTES = 42;

/** A phrase from each part that a JSON:API app must not pay for. */
const UNWANTED = {
  'development advice': 'Check its spelling',
  'the REST serializer': 'keyForPolymorphicType',
  'embedded records': 'removeEmbeddedForeignKey',
  'array helpers': 'pushObjects',
};

const appBundle = (subject) => build('size-entry.js', subject, { externalEmber: true });
const kilobytesOf = (script) => gzipSync(script, { level: 9 }).length / 1000;

export const gzippedSize = async (subject) => kilobytesOf(await appBundle(subject));

/** Returns whether the bundle is within its budget, and holds only what the app imports. */
export async function checkSize() {
  const script = await appBundle('larder');
  const size = kilobytesOf(script);
  const faults = Object.keys(UNWANTED)
    .filter((part) => script.includes(UNWANTED[part]))
    .map((part) => `It holds ${part}.`);
  if (size > BUDGET_KILOBYTES) faults.push('It is over its budget.');
  console.log(
    [`A JSON:API app's bundle is ${size.toFixed(1)} kB gzipped, of ${BUDGET_KILOBYTES} kB.`, ...faults].join(' '),
  );
  return !faults.length;
}
