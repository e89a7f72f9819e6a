import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr } from '../../../dist/core/index.js';
import { tracker } from '../wire/tracker.js';

const models = { holiday: { day: attr('date-only') } };

/** Each zone's offset on 1 January 2018. São Paulo had no midnight on 4 November, and Lord Howe shifts by half an hour. */
const ZONES = {
  'Pacific/Pago_Pago': 660,
  'America/Los_Angeles': 480,
  'America/Sao_Paulo': 120,
  UTC: 0,
  'Europe/Berlin': -60,
  'Australia/Lord_Howe': -660,
  'Pacific/Kiritimati': -840,
};

for (const [zone, offset] of Object.entries(ZONES)) {
  test(`every day of a year stays that day in ${zone}`, async (t) => {
    // Each test file has a process of its own.
    process.env.TZ = zone;
    assert.equal(new Date(2018, 0, 1).getTimezoneOffset(), offset);
    const { store, load } = await tracker(t, { models });

    for (let index = 1; index <= 365; index++) {
      const date = new Date(Date.UTC(2018, 0, index));
      const day = date.toISOString().slice(0, 10);
      const read = load('holiday', { id: 1, day });
      assert.deepEqual([read.day.getMonth(), read.day.getDate()], [date.getUTCMonth(), date.getUTCDate()]);
      assert.equal(read.serialize().day, day);
      for (const given of [day, new Date(2018, 0, index), new Date(2018, 0, index, 23, 59)]) {
        assert.equal(store.createRecord('holiday', { day: given }).serialize().day, day);
      }
    }
  });
}

test('midnight in any zone names its day, and another time of day is not guessed at', async (t) => {
  const { load, warnings } = await tracker(t, { models });
  for (const time of ['T00:00:00.000Z', 'T00:00:00-05:00', ' 00:00:00 +0900', ' 00:00:00']) {
    assert.equal(load('holiday', { id: 1, day: `2024-03-10${time}` }).serialize().day, '2024-03-10');
  }
  for (const day of ['2024-03-10T23:00:00Z', '2024-02-30', '10/03/2024']) {
    const holiday = load('holiday', { id: 1, day });
    assert.deepEqual([holiday.day, holiday.serialize().day], [null, day]);
  }
  assert.equal(warnings().length, 3);
});
