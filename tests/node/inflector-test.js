import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { afterEach, describe, test } from 'node:test';
import Inflector, * as stock from 'ember-inflector';
import fc from 'fast-check';
import { pluralize, singularize, useInflections } from '../../dist/core/inflector/index.js';

/** Checks `singular:plural` pairs both ways, and that neither form is inflected twice. */
function assertPairs(text) {
  for (const pair of text.trim().split(/\s+/)) {
    const [one, many = one] = pair.split(':');
    assert.deepEqual([pluralize(one), pluralize(many), singularize(many), singularize(one)], [many, many, one, one]);
  }
}

/** Rules cannot be taken back, so each test that registers some has a process of its own. */
function inFreshProcess({ before = () => {}, after }) {
  const source = `
    import Inflector from ${JSON.stringify(import.meta.resolve('ember-inflector'))};
    (${before})(Inflector.inflector);
    const ours = await import(${JSON.stringify(import.meta.resolve('../../dist/core/inflector/index.js'))});
    console.log(JSON.stringify((${after})(ours, Inflector.inflector)));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', source]));
}

afterEach(() => useInflections('english'));

describe('the english ruleset', () => {
  const kinds = {
    'regular nouns': 'task:tasks day:days category:categories box:boxes match:matches taxi:taxis',
    "software's words": `schema:schemas status:statuses alias:aliases cookie:cookies cache:caches
      drive:drives quota:quotas beta:betas database:databases index:indices menu:menus sku:skus
      api:apis response:responses license:licenses archive:archives standby:standbys`,
    uncountables: 'metadata sms software feedback news series equipment sheep aircraft analytics',
    '-us and -use': 'campus:campuses bus:buses house:houses excuse:excuses radius:radii',
    '-is and -se': 'analysis:analyses crisis:crises base:bases eclipse:eclipses iris:irises',
    '-o and -oe': 'photo:photos hero:heroes shoe:shoes canoe:canoes volcano:volcanoes',
    '-f and -ve': 'shelf:shelves knife:knives roof:roofs olive:olives valve:valves',
    '-ch and -che': 'beach:beaches niche:niches headache:headaches epoch:epochs',
    '-man and -men': 'woman:women chairman:chairmen human:humans specimen:specimens',
    'old and borrowed plurals': 'child:children mouse:mice criterion:criteria medium:media',
    'words that end like an exception': `price:prices blouse:blouses phobia:phobias sinew:sinews
      nursery:nurseries organism:organisms witness:witnesses county:counties increase:increases`,
    'names on Object.prototype': 'constructor:constructors toString:toStrings',
    compounds: `hard-drive:hard-drives sales_person:sales_people admin/status:admin/statuses
      user-metadata man-page:man-pages childSeat:childSeats café:cafés mp3:mp3s`,
    case: `SalesPerson:SalesPeople Ox:Oxen USER_STATUS:USER_STATUSES MAN:MEN URL:URLs
      API_KEY:API_KEYS userID:userIDs HTTPProxy:HTTPProxies`,
  };
  for (const [kind, pairs] of Object.entries(kinds)) test(kind, () => assertPairs(pairs));

  test('understands plurals that it would not choose', () => {
    const plurals = ['octopi', 'formulae', 'indexes', 'zeroes', 'persons'];
    assert.deepEqual(plurals.map(singularize), ['octopus', 'formula', 'index', 'zero', 'person']);
  });

  test('only the last word ever changes', () => {
    const word = fc.stringMatching(/^[a-z]{1,8}$/);
    fc.assert(
      fc.property(word, fc.constantFrom('-', '_', '/', ' '), word, (first, separator, last) => {
        assert.equal(pluralize(first + separator + last), first + separator + pluralize(last));
        assert.equal(singularize(first + separator + last), first + separator + singularize(last));
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  test("leaves ember-inflector's own answers alone", () => {
    assert.deepEqual([pluralize('human'), stock.pluralize('human')], ['humans', 'humen']);
  });
});

describe('arguments', () => {
  test('a count', () => {
    assert.deepEqual(
      [0, 1, '1', 1.5, 2].map((count) => pluralize(count, 'person')),
      ['0 people', '1 person', '1 person', '1.5 people', '2 people'],
    );
    assert.equal(pluralize(2, 'person', { withoutCount: true }), 'people');
  });

  test('a blank or missing word comes back as it is', () => {
    for (const blank of ['', ' ', null, undefined]) {
      assert.deepEqual([pluralize(blank), singularize(blank)], [blank, blank]);
    }
  });

  test('bad input names its cause', () => {
    assert.throws(() => pluralize(3), /Cannot inflect a number/);
    assert.throws(() => useInflections('toString'), /"toString": use "english" or "rails"/);
  });
});

describe('the rails ruleset', () => {
  test('answers as ember-inflector does, faults included', () => {
    const words = ['beta', 'caches', 'human', 'campus', 'cow', 'SalesPerson', 'USER', 'a b', '?'];
    words.forEach((word) => pluralize(word));
    useInflections('rails');

    for (const word of [...words, ...Inflector.defaultRules.uncountable]) {
      assert.equal(pluralize(word), stock.pluralize(word));
      assert.equal(singularize(word), stock.singularize(word));
    }
  });
});

describe("an app's rules", () => {
  const register = (inflector) => {
    inflector.irregular('person', 'persons');
    inflector.irregular('fish', 'fishes');
    inflector.uncountable('staff');
    inflector.plural(/([ti])a$/i, '$1a');
    inflector.singular(/(cach)es$/i, '$1');
  };
  const ask = ({ pluralize, singularize, useInflections }) =>
    ['english', 'rails'].map((ruleset) => {
      useInflections(ruleset);
      const plurals = ['SalesPerson', 'office-staff', 'beta', 'fish'].map((w) => pluralize(w));
      return [...plurals, singularize('caches')];
    });
  const answers = ['SalesPersons', 'office-staff', 'beta', 'fishes', 'cach'];

  test('win over both rulesets when registered before this module loads', () => {
    assert.deepEqual(inFreshProcess({ before: register, after: ask }), [answers, answers]);
  });

  test('win over both rulesets, and over cached answers, when registered later', () => {
    const after = `(ours, inflector) => {
      (${ask})(ours);
      (${register})(inflector);
      return [[ours.pluralize('fish')], ...(${ask})(ours)];
    }`;
    assert.deepEqual(inFreshProcess({ after }), [['fishes'], answers, answers]);
  });

  test('win when they restate a stock rule', () => {
    const after = ({ pluralize }, inflector) => {
      const first = pluralize('cow');
      inflector.irregular('cow', 'kine');
      return [first, pluralize('cow')];
    };
    assert.deepEqual(inFreshProcess({ after }), ['cows', 'kine']);
  });

  test('reach ember-inflector, match whole words, and the last one for a word holds', () => {
    const after = ({ irregular, uncountable, pluralize }, inflector) => {
      irregular('ox', 'oxes');
      irregular('attorney-general', 'attorneys-general');
      uncountable('gateau');
      irregular('gateau', 'cakes');
      const words = ['musk-ox', 'us-attorney-general', 'Gateau', 'paradox'];
      irregular('ice', 'ice-cubes');
      return [inflector.pluralize('ox'), ...[...words, 'invoice'].map((word) => pluralize(word))];
    };
    assert.deepEqual(inFreshProcess({ after }), [
      'oxes',
      'musk-oxes',
      'us-attorneys-general',
      'Cakes',
      'paradoxes',
      'invoices',
    ]);
  });
});
