// Each parser is given text that was written from known values, or is compared with the platform's own.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { DateTransform } from '../../../dist/core/index.js';
import { reply } from './serve.js';
import { tracker } from './tracker.js';

const runs = (numRuns) => ({ seed: 2024, numRuns: numRuns * (process.env.FUZZ_SCALE ?? 1) });

/** Arbitraries here give `[text, value]`. */
const written = (arbitrary, write, read = (value) => value) => arbitrary.map((value) => [write(value), read(value)]);

describe('large integers', () => {
  const limit = BigInt(Number.MAX_SAFE_INTEGER);
  const integer = fc.oneof(
    fc.bigInt(-(10n ** 25n), 10n ** 25n),
    fc.bigInt(limit - 3n, limit + 3n),
    fc.bigInt(-limit - 3n, -limit + 3n),
  );
  const exact = (n) => (n > limit || n < -limit ? String(n) : Number(n));
  const digits = '12345678901234567890';
  const string = fc.string({ unit: fc.constantFrom(...'"\\:,[ -é\n', digits), maxLength: 6 });
  const fraction = fc.constantFrom(`0.${digits}`, `${digits}.5`, `${digits}e-3`, `-${digits}E+2`, `1e-${digits}`);
  const space = fc.constantFrom('', ' ', '\r\n\t');
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { depthSize: 'small' },
      written(integer, String, exact),
      written(integer, (n) => `${n}.0`, exact),
      written(fraction, String, Number),
      written(fc.oneof(string, fc.boolean(), fc.constant(null)), JSON.stringify),
      written(
        fc.tuple(fc.array(tie('json'), { maxLength: 4 }), space),
        ([items, gap]) => `[${items.map(([text]) => gap + text + gap)}]`,
        ([items]) => items.map(([, value]) => value),
      ),
      written(
        fc.array(fc.tuple(string, tie('json')), { maxLength: 4 }),
        (entries) => `{${entries.map(([key, [text]]) => `${JSON.stringify(key)}:${text}`)}}`,
        (entries) => Object.fromEntries(entries.map(([key, [, value]]) => [key, value])),
      ),
    ),
  }));

  test('keep every digit, and nothing else changes', async (t) => {
    const { store, server } = await tracker(t);
    const reads = async (documents) => {
      server.on('POST /tasks/echo', `[${documents.map(([text]) => text)}]`);
      assert.deepEqual(
        await store.invoke('task', 'echo'),
        documents.map(([, value]) => value),
      );
    };
    await fc.assert(fc.asyncProperty(fc.array(json, { minLength: 5 }), reads), runs(150));
  });

  test('do not make broken JSON readable', async (t) => {
    const { store, server } = await tracker(t);
    for (const text of [`{${digits}:1}`, `[0${digits}]`, `[${digits}`, `["a,${digits}]`]) {
      server.on('POST /tasks/echo', text);
      await assert.rejects(store.invoke('task', 'echo'), /not JSON/);
    }
  });
});

describe('dates', () => {
  const read = (text) => DateTransform.create().deserialize(text)?.getTime();
  const pad = (number) => String(number).padStart(2, '0');
  const time = fc.integer({ min: Date.UTC(1000, 1), max: Date.UTC(9999, 10) });
  const offset = fc.integer({ min: -14 * 4, max: 14 * 4 }).map((quarters) => quarters * 15);

  function zoneOf(minutes, style) {
    if (!minutes) return ['Z', 'z', ' UTC', '+00:00', ' GMT'][style];
    const [hours, rest] = [Math.trunc(Math.abs(minutes) / 60), Math.abs(minutes) % 60].map(pad);
    const text = `${minutes < 0 ? '-' : '+'}${hours}${[`:${rest}`, rest, rest === '00' ? '' : rest][style % 3]}`;
    return style > 2 ? ` ${text}` : text;
  }

  test('every ISO form gives the instant that it was written from', () => {
    const precision = fc.constantFrom([16, 60_000], [19, 1000], [21, 100], [23, 1], [26, 1], [29, 1]);
    const reads = (instant, minutes, style, separator, [length, unit]) => {
      const local = `${new Date(instant + minutes * 60_000).toISOString().slice(0, -1)}999999`;
      const text = local.slice(0, length).replace('T', separator) + zoneOf(minutes, style);
      assert.equal(read(text), Math.floor(instant / unit) * unit, text);
    };
    const zone = fc.oneof(fc.constant(0), offset);
    fc.assert(fc.property(time, zone, fc.nat(4), fc.constantFrom('T', ' '), precision, reads), runs(3000));
  });

  test("the platform's own HTTP dates are read", () => {
    const reads = (instant) => read(new Date(instant).toUTCString()) === Math.floor(instant / 1000) * 1000;
    fc.assert(fc.property(time, reads), runs(1000));
  });

  test('a day or a time that does not exist is never moved to one that does', () => {
    const reads = (year, month, day, hour, minute) => {
      const date = new Date(0);
      date.setUTCFullYear(year, month - 1, day);
      const isDay = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
      const isTime = (hour < 24 && minute < 60) || (hour === 24 && !minute);
      const text = `${String(year).padStart(4, '0')}-${pad(month)}-${pad(day)}`;
      assert.equal(read(text), isDay ? +date : undefined, text);
      assert.equal(
        read(`${text}T${pad(hour)}:${pad(minute)}Z`),
        isDay && isTime ? date.setUTCHours(hour, minute) : undefined,
      );
    };
    const year = fc.oneof(fc.nat(40), fc.nat(9999));
    fc.assert(fc.property(year, fc.nat(14), fc.nat(33), fc.nat(26), fc.nat(62), reads), runs(3000));
  });
});

describe('the Link header', () => {
  const target = fc.stringMatching(/^\/more\?page=[a-z0-9,;=]{1,8}$/);
  const relations = fc.array(fc.constantFrom('next', 'NEXT', 'prev', 'last', 'nextish', 'x-next'), {
    minLength: 1,
    maxLength: 3,
  });
  const decoy = fc.constantFrom(
    '',
    '; title="a, </no>; rel=next"',
    '; t="\\"; rel=next; "',
    ';hreflang=en',
    '; flag',
    '; xrel=next',
  );
  const link = fc.record({
    target,
    relations,
    before: decoy,
    after: decoy,
    isBare: fc.boolean(),
    gap: fc.constantFrom('', ' '),
  });

  function write({ target, relations, before, after, isBare, gap }) {
    const value = isBare && relations.length === 1 ? relations[0] : `"${relations.join(' ')}"`;
    return `<${target}>${before}${gap};${gap}${isBare ? 'rel' : 'Rel'}${gap}=${gap}${value}${after}`;
  }

  test('the next page is the first link that has that relation', async (t) => {
    const { store, server } = await tracker(t);
    server.on('GET /more', []);
    const follows = async (links) => {
      server.on('GET /tasks', reply(200, [], { link: links.map(write) }));
      await (await store.query('task', {})).loadNextPage();
      const next = links.find((given) => given.relations.some((name) => name.toLowerCase() === 'next'));
      assert.equal(server.last.url, next?.target ?? '/tasks');
    };
    await fc.assert(fc.asyncProperty(fc.array(link, { minLength: 1, maxLength: 4 }), follows), runs(150));
  });
});
