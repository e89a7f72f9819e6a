import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { attr, JSONAPIAdapter, JSONAPISerializer, RESTSerializer } from '../../../dist/core/index.js';
import { reply } from './serve.js';
import { tracker } from './tracker.js';

describe('values that can be read', () => {
  const noon = Date.UTC(2024, 2, 10, 12);
  const dates = [
    ['2024-03-10T12:00:00Z', noon],
    ['2024-03-10T17:30:00+05:30', noon],
    ['2024-03-10T07:00:00-0500', noon],
    ['2024-03-10T13:00+01', noon],
    ['2024-03-10T12:00:00.123999Z', noon + 123],
    ['2024-03-10 12:00:00 UTC', noon],
    ['2024-03-10 13:00:00 +0100', noon],
    ['Sun, 10 Mar 2024 12:00:00 GMT', noon],
    ['Sunday, 10-Mar-24 12:00:00 GMT', noon],
    ['Sun Mar 10 12:00:00 2024', noon],
    ['2024-03-10', Date.UTC(2024, 2, 10)],
    ['2024-03-10 12:00', +new Date(2024, 2, 10, 12)],
    ['2024/03/10 12:00:00 +0000', noon],
    ['2024.3.10 13:00 +1', noon],
    ['20240310T120000Z', noon],
    ['20240310T1730+0530', noon],
    ['Sun, 10 Mar 2024 13:00:00.000000000 CET +01:00', noon],
    ['Sun, 10 Mar 2024 12:00:00 UTC +00:00', noon],
    ['Sun, 10 Mar 2024 20:00:00 CST +08:00', noon],
    ['Sun, 10 Mar 2024 09:00:00.000000000 -03 -03:00', noon],
    ['2024-03-10 13:00:00.5 +0100 CET', noon + 500],
    ['2024-03-10T13:00+01:00[Europe/Paris]', noon],
    ['2024-03-10T12:00Z[UTC]', noon],
    ['March 10, 2024 12:00:00 UTC', noon],
    ['Sunday, March 10th, 2024 at 8:00 AM EDT', noon],
    ['Sun, 10 Mar 2024 04:00 PST', noon],
    ['Sun Mar 10 2024 13:00:00 GMT+0100 (Central European Standard Time)', noon],
    ['Sun Mar 10 12:00:00 +0000 2024', noon],
    ['Sun Mar 10 12:00:00 UTC 2024', noon],
    ['Sun Mar  3 12:00:00 2024', Date.UTC(2024, 2, 3, 12)],
    ['10/Mar/2024:13:00:00 +0100', noon],
    ['2024-Mar-10 12:00 p.m. GMT', noon],
    [`/Date(${noon}+0100)/`, noon],
    ['Mar 10, 2024, 12:30:00\u202fAM', +new Date(2024, 2, 10, 0, 30)],
    ['1 Sept. 2024', +new Date(2024, 8, 1)],
    ['August 1st 2024', +new Date(2024, 7, 1)],
    ['March 2024', +new Date(2024, 2)],
    ['2024/03/10', +new Date(2024, 2, 10)],
    ['25.03.2024', +new Date(2024, 2, 25)],
    ['3/25/2024 1:00:00 PM', +new Date(2024, 2, 25, 13)],
    ['2024-03', Date.UTC(2024, 2)],
    ['+012024-03-10T12:00:00Z', Date.UTC(12024, 2, 10, 12)],
    [noon, noon],
    [`${noon}`, noon],
    [0, 0],
  ];

  test('dates in every spelling that has one meaning', async (t) => {
    const { load, warnings } = await tracker(t);
    for (const [dueAt, time] of dates) assert.equal(load('task', { id: 1, dueAt }).dueAt?.getTime(), time, `${dueAt}`);
    assert.deepEqual(warnings(), []);
  });

  test('no date is made of a text that has two meanings, or none', async (t) => {
    const { load } = await tracker(t);
    const days = ['10-Mar-24', '25/03/24', 'February 30, 2024', '2024/13/01', '2024-13', 'Room 10 2024', '1 2 March'];
    const months = ['May-June 2024', '2024 10 March', 'March 10', 'March 10 24'];
    const times = ['12:00 IST', '12:00[Europe/Paris]', '12:00 (CET)', '13:00 PM', '12:00 +25:00', '12:00 or so'];
    for (const dueAt of [...days, ...months, ...times.map((time) => `2024-03-10 ${time}`), '12:00'])
      assert.equal(load('task', { id: 1, dueAt }).dueAt, null, dueAt);
  });

  test('a calendar day has those spellings too', async (t) => {
    const { load } = await tracker(t, { models: { trip: { day: attr('date-only') } } });
    for (const day of ['2024/03/10', 'March 10, 2024', 'Sun, 10 Mar 2024 00:00:00 GMT'])
      assert.equal(load('trip', { id: 1, day }).serialize().day, '2024-03-10');
  });

  test('null and the empty string are no value, with no warning', async (t) => {
    const { load, warnings } = await tracker(t);
    for (const blank of [null, '']) {
      const task = load('task', { id: 1, dueAt: blank, priority: blank, done: blank });
      assert.deepEqual([task.dueAt, task.priority, task.done], [null, null, false]);
    }
    assert.deepEqual(warnings(), []);
  });
});

describe('values that cannot be read', () => {
  const unreadable = {
    dueAt: ['03/04/2024', '10.03.2024', '2023-02-29', '0000-00-00 00:00:00', '20240310', '202403101200', '1710072000'],
    priority: ['1,5', '1 000', '12px', '0x10', 'Infinity', [1], { amount: 1 }],
    done: ['yes', 2, {}],
    title: [{ en: 'Hello' }, [{ en: 'Hello' }]],
  };
  test('a list where the model has a string shows as its text, and goes back as a list', async (t) => {
    const task = (await tracker(t)).load('task', { id: 1, title: [7, 8] });
    assert.deepEqual([task.title, task.serialize().title], ['7,8', [7, 8]]);
  });

  for (const [field, values] of Object.entries(unreadable)) {
    test(`${field} warns, and goes back as it came`, async (t) => {
      const { store, server, warnings } = await tracker(t);
      server.on('PUT /tasks/1', reply(204));
      for (const value of values) {
        server.on('GET /tasks/1', { id: 1, [field]: value });
        const task = await store.findRecord('task', 1, { reload: true });
        assert.deepEqual([task[field], task.hasDirtyAttributes], [field === 'done' ? false : null, false]);
        assert.ok(
          warnings()
            .at(-1)
            .includes(`task.${field} cannot read ${JSON.stringify(value)}`),
        );
        await task.save();
        await task.save();
        assert.deepEqual(server.last.body[field], value);
      }
    });
  }

  test('only the user can replace one, and a rollback brings it back', async (t) => {
    const { load } = await tracker(t);
    const task = load('task', { id: 1, priority: '1,5' });
    for (const value of [null, 2]) {
      task.priority = value;
      assert.equal(task.serialize().priority, value);
      task.rollbackAttributes();
      assert.equal(task.serialize().priority, '1,5');
    }
  });

  test('one that the user set is sent as null, with a warning', async (t) => {
    const { store, warnings } = await tracker(t);
    store.createRecord('task', { priority: '', dueAt: null }).serialize();
    assert.deepEqual(warnings(), []);

    const { priority, dueAt } = store.createRecord('task', { priority: '1,5', dueAt: '03/04/2024' }).serialize();
    assert.deepEqual([priority, dueAt], [null, null]);
    assert.match(warnings().join(), /task\.priority.*'1,5'.*task\.dueAt.*'03\/04\/2024'/);
  });

  for (const dueAt of [1710072000, 20240310]) {
    test(`${dueAt} is read as milliseconds, with one warning`, async (t) => {
      const { load, warnings } = await tracker(t);
      for (const id of [1, 2]) assert.equal(+load('task', { id, dueAt, priority: `${dueAt}` }).dueAt, dueAt);
      assert.equal(warnings().length, 1);
      assert.ok(warnings()[0].includes(`task.dueAt read ${dueAt}`));
    });
  }

  test('a boolean that may be null shows null, not false', async (t) => {
    const { load } = await tracker(t, { models: { vote: { agrees: attr('boolean', { allowNull: true }) } } });
    const vote = load('vote', { id: 1, agrees: 'yes' });
    assert.deepEqual([vote.agrees, vote.serialize().agrees], [null, 'yes']);
  });

  test('a key in another spelling warns once, and names the hook', async (t) => {
    const { store, server, warnings } = await tracker(t);
    const task = (id) => ({ id, due_at: '2024-03-10', project_id: 1, unrelated: 1 });
    server.on('GET /tasks', [task(1), task(2)]);
    await store.findAll('task');
    assert.equal(warnings().length, 2);
    assert.match(warnings()[0], /'task'.*'due_at'.*'dueAt'.*keyForAttribute/);
    assert.match(warnings()[1], /'project_id'.*keyForRelationship/);
  });
});

describe('no value vanishes', () => {
  const note = {
    count: attr('number', { defaultValue: 9 }),
    text: attr('string', { defaultValue: 'x' }),
    pinned: attr('boolean', { defaultValue: true }),
    meta: attr(),
    links: attr(),
    data: attr(),
    type: attr('string'),
  };
  const values = { count: 0, text: '', pinned: false, meta: { a: 1 }, links: { b: '/b' }, data: 0, type: 'user' };
  const formats = {
    bare: [{}, (id) => ({ ...id, ...values })],
    rooted: [{ Serializer: RESTSerializer }, (id) => ({ note: { ...id, ...values } })],
    'JSON:API': [
      { Adapter: JSONAPIAdapter, Serializer: JSONAPISerializer },
      (id) => ({ data: { type: 'notes', ...id, attributes: values } }),
    ],
  };
  for (const [format, [classes, payload]] of Object.entries(formats)) {
    test(`falsy values, and attributes named meta, links, data and type: ${format}`, async (t) => {
      const { store, server } = await tracker(t, { ...classes, models: { note } });
      server.on('GET /notes/1', payload({ id: '1' }));
      server.on('POST /notes', payload({ id: '2' }));

      assert.deepEqual((await store.findRecord('note', 1)).toJSON(), values);
      assert.deepEqual((await store.createRecord('note', values).save()).toJSON(), values);
      assert.deepEqual(server.last.body, payload());
    });
  }

  test('a `type` that attrs maps to a field does not pick another model', async (t) => {
    const { store, server } = await tracker(t, {
      serializers: { event: RESTSerializer.extend({ attrs: { kind: 'type' } }) },
      models: { event: { kind: attr('string') } },
    });
    server.on('GET /events', { events: [{ id: 1, type: 'user' }] });
    assert.equal((await store.query('event', {}))[0].kind, 'user');
    assert.equal(store.peekRecord('user', 1), null);
  });

  test('models and attributes may be named link, meta and errors', async (t) => {
    const { store, server } = await tracker(t, {
      serializers: { link: RESTSerializer },
      models: { link: {}, report: { errors: attr() } },
    });
    server.on('GET /links', { links: [{ id: 1 }], meta: { total: 0 } });
    server.on('GET /report', { errors: ['late'] });
    const links = await store.query('link', {});
    assert.deepEqual([links.length, links.meta], [1, { total: 0 }]);
    assert.deepEqual((await store.findSingular('report')).errors, ['late']);
  });
});
