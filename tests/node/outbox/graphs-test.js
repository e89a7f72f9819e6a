// Drafts, saveAll, fragments, files and singular resources.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { attr, belongsTo, JSONAPIAdapter, JSONAPISerializer } from '../../../dist/core/index.js';
import { Draft } from '../../../dist/draft/index.js';
import { Fragment, fragment, fragmentArray } from '../../../dist/fragments/index.js';
import { saveAll } from '../../../dist/save-all/index.js';
import {
  dropAnswer,
  eventually,
  invalid,
  refuse,
  save,
  setupOffline,
  setupSite,
  statuses,
  taskFields,
  titles,
} from './support/pages.js';

function garden(maker) {
  const project = maker.createRecord('project', { name: 'Garden' });
  return [project, ...['Mow', 'Rake'].map((title) => maker.createRecord('task', { title, project }))];
}

const tasksIn = (server, id) => titles(server.tables.tasks.filter(({ project }) => String(project) === String(id)));
const gardenIn = ({ store }) => store.peekAll('project').find(({ name }) => name === 'Garden');

describe('saveAll', () => {
  test('resolves offline, and goes in its order after a reload', async (t) => {
    const { site, server, page, store, task } = await setupOffline(t);
    const records = garden(store);
    task(1).project = records[0];
    task(2).deleteRecord();
    assert.equal((await saveAll([task(2), task(1), ...records.toReversed()])).length, 5);
    const next = await site.reload(page);
    assert.deepEqual(titles(gardenIn(next).tasks).sort(), ['Mow', 'Paint', 'Rake']);

    assert.deepEqual([await next.reconnect(), server.written.length], [[], 5]);
    assert.deepEqual([tasksIn(server, 101).sort(), tasksIn(server, 1)], [['Mow', 'Paint', 'Rake'], []]);
  });

  test('lets the rest wait if the network goes half way', async (t) => {
    const { site, server, store, outbox, reconnect } = await setupSite(t);
    server.once('POST /projects', (_response, perform) => (site.goOffline(), perform()));
    await saveAll(garden(store));
    assert.deepEqual(statuses(outbox), ['create waiting', 'create waiting']);

    assert.deepEqual([await reconnect(), tasksIn(server, 101)], [[], ['Mow', 'Rake']]);
  });

  test('keeps nothing of what a refusal has held back', async (t) => {
    const { site, server, store, storage } = await setupSite(t);
    server.on('POST /projects', invalid('name', 'is taken'));
    await assert.rejects(saveAll(garden(store)), ({ skipped }) => skipped.length === 2);
    await storage.flush();

    assert.deepEqual(await site.rows(), []);
  });

  test('is finished by the next page, if its own dies half way', async (t) => {
    const { site, server, page, store } = await setupSite(t, { adapter: { idempotencyKeys: true } });
    const holding = server.hold('POST /projects');
    saveAll(garden(store)).catch(() => {});
    (await holding).perform();
    const next = await site.reloadLater(page);

    assert.deepEqual(
      [await next.reconnect(), tasksIn(server, 101), server.tables.projects.length],
      [[], ['Mow', 'Rake'], 3],
    );
  });

  for (const isReloaded of [false, true]) {
    test(`takes a move back if its target is discarded${isReloaded ? ', after a reload' : ''}`, async (t) => {
      const { site, server, page, store, task, outbox } = await setupOffline(t);
      task(1).project = store.createRecord('project', { name: 'Garden' });
      task(1).title = 'Mine';
      await saveAll([task(1), task(1).project]);
      await outbox.entries[0].discard();
      const next = isReloaded ? await site.reload(page) : page;
      assert.deepEqual(await next.reconnect(), ['update refused']);

      await next.outbox.entries[0].retry();
      assert.deepEqual([tasksIn(server, 1), next.task(1).project.name], [['Mine', 'Sweep'], 'Home']);
    });
  }

  test('closes a circle of new records', async (t) => {
    const user = () => ({ name: attr('string'), buddy: belongsTo('user', { async: false, inverse: null }) });
    const { site, server, page, store } = await setupOffline(t, { models: { user } });
    const [a, b] = ['A', 'B'].map((name) => store.createRecord('user', { name }));
    [a.buddy, b.buddy] = [b, a];
    await saveAll([a, b]);

    assert.deepEqual(await (await site.reload(page)).reconnect(), []);
    assert.deepEqual(
      server.tables.users.map(({ id, buddy }) => [id, buddy]),
      [
        [101, '102'],
        [102, '101'],
      ],
    );
  });
});

describe('an atomic saveAll', () => {
  const resource = (type, id, attributes) => ({ type, id: String(id), attributes });

  async function setupAtomic(t, adapter) {
    const all = await setupSite(t, { Adapter: JSONAPIAdapter, Serializer: JSONAPISerializer, adapter, isRead: false });
    const { server, store, site } = all;
    const paint = store.push({ data: resource('task', 1, { title: 'Paint', priority: 1 }) });
    server.on('GET /tasks/1', refuse(200, { data: resource('tasks', 1, { title: 'Paint', priority: 9 }) }));
    server.on('POST /operations', (_response, _perform, { body }) => [
      200,
      {
        'atomic:results': body['atomic:operations'].map(({ data }, index) => ({
          data: { ...data, id: data.id ?? `${index + 10}`, relationships: {} },
        })),
      },
    ]);
    site.goOffline();
    paint.title = 'Mine';
    await saveAll([...garden(store), paint], { atomic: true });
    return all;
  }

  test('stays one request, which has no stale value', async (t) => {
    const { site, server, page } = await setupAtomic(t);
    const next = await site.reload(page);
    assert.equal(next.outbox.entries.length, 1);
    assert.ok(next.outbox.entryFor(next.task(1)) === next.outbox.entries[0]);

    assert.deepEqual([await next.reconnect(), server.written], [[], ['POST /operations']]);
    const operations = server.writes[0].body['atomic:operations'];
    assert.deepEqual(operations.map(({ op }) => op).sort(), ['add', 'add', 'add', 'update']);
    assert.equal(operations.find(({ op }) => op === 'update').data.attributes.priority, 9);
    assert.ok([gardenIn(next), ...gardenIn(next).tasks].every(({ id }) => id));
  });

  test('is uncertain if its answer is lost', async (t) => {
    const { server, reconnect } = await setupAtomic(t);
    server.once('POST /operations', dropAnswer);
    await reconnect();

    assert.deepEqual([await reconnect(), server.written], [['create uncertain'], ['POST /operations']]);
  });

  test('has a refusal on the record that is to blame, which is mended by saving it', async (t) => {
    const { server, page, outbox, reconnect } = await setupAtomic(t);
    const errors = [{ detail: 'is taken', source: { pointer: '/atomic:operations/0/data/attributes/name' } }];
    server.once('POST /operations', refuse(422, { errors }));
    assert.deepEqual([await reconnect(), gardenIn(page).errors.messages], [['create refused'], ['is taken']]);

    await save(gardenIn(page), { name: 'Yard' });
    await outbox.send();
    assert.deepEqual([statuses(outbox), server.written], [[], ['POST /operations', 'POST /operations']]);
    assert.equal(server.writes[1].body['atomic:operations'][0].data.attributes.name, 'Yard');
  });
});

describe('a draft', () => {
  test('is saved into the store offline, and sent after a reload', async (t) => {
    const { site, server, page, store, task, outbox } = await setupOffline(t);
    const draft = new Draft(store);
    const [project] = garden(draft);
    Object.assign(draft.edit(task(1)), { title: 'Mine', project });
    await draft.save();
    assert.deepEqual([draft.hasChanges, task(1).title, task(1).project.name], [false, 'Mine', 'Garden']);
    assert.equal(outbox.entryFor(project).operation, 'create');

    assert.deepEqual(
      [await (await site.reload(page)).reconnect(), tasksIn(server, 101).sort()],
      [[], ['Mine', 'Mow', 'Rake']],
    );
  });

  test('keeps a new record one, when another tab saves it again', async (t) => {
    const { site, server, store, reconnect } = await setupOffline(t);
    const draft = new Draft(store);
    garden(draft);
    await draft.save();
    const project = gardenIn({ store });
    await save(gardenIn(await site.open()), { name: 'Yard' });
    await eventually(() => project.name, 'Yard');

    // Either tab may send each step.
    await eventually(async () => [await reconnect(), project.id, tasksIn(server, 101)], [[], '101', ['Mow', 'Rake']]);
  });

  test('that is stored gives its changes up to the outbox, so that they go once', async (t) => {
    const { site, server, page, storage } = await setupOffline(t);
    const draft = await storage.draft('form');
    garden(draft);
    await draft.save();
    const next = await site.reload(page);
    assert.equal((await next.storage.draft('form')).hasChanges, false);

    assert.deepEqual([await next.reconnect(), server.written.length], [[], 3]);
  });

  test('that is stored keeps what the server refuses at once', async (t) => {
    const { site, server, page, storage, task } = await setupSite(t);
    const draft = await storage.draft('form');
    draft.edit(task(1)).title = 'Mine';
    server.on('PUT /tasks/1', invalid('title', 'is taken'));
    await assert.rejects(draft.save());
    const next = await site.reload(page);

    assert.deepEqual(
      [(await next.storage.draft('form')).edit(next.task(1)).title, statuses(next.outbox)],
      ['Mine', []],
    );
  });

  test('that is stored may edit and name a waiting create, which gets its id meanwhile', async (t) => {
    const { site, server, page, storage, create } = await setupOffline(t);
    const project = await create('project', { name: 'Garden' });
    const draft = await storage.draft('form');
    draft.createRecord('task', { title: 'Mow', project: Object.assign(draft.edit(project), { name: 'Yard' }) });
    const second = await site.reload(page);
    await second.reconnect();
    await (await (await site.reload(second)).storage.draft('form')).save();

    assert.deepEqual(
      [server.row('projects', 101).name, tasksIn(server, 101), server.tables.projects.length],
      ['Yard', ['Mow'], 3],
    );
  });
});

describe('fragments', () => {
  const models = {
    task: () => ({ ...taskFields(), place: fragment('place'), steps: fragmentArray('step') }),
    place: Fragment.extend({ room: attr('string'), floor: attr('number') }),
    step: Fragment.extend({ text: attr('string') }),
  };
  const tasks = [{ id: 1, title: 'Paint', place: { room: 'Hall', floor: 1 }, steps: [{ text: 'Sand' }] }];

  test("wait, merge with each other and with the server's other values", async (t) => {
    const { site, server, page, task } = await setupOffline(t, { models, tables: { tasks } });
    task(1).place.room = 'Attic';
    await task(1).save();
    task(1).steps.createFragment({ text: 'Prime' });
    await task(1).save();
    const next = await site.reload(page);
    assert.deepEqual(
      [next.task(1).place.room, next.task(1).steps.length, next.task(1).hasDirtyAttributes],
      ['Attic', 2, false],
    );
    server.row('tasks', 1).place.floor = 3;

    assert.deepEqual([await next.reconnect(), server.written], [[], ['PUT /tasks/1']]);
    const { place, steps } = server.row('tasks', 1);
    assert.deepEqual([place, steps], [{ room: 'Attic', floor: 3 }, [{ text: 'Sand' }, { text: 'Prime' }]]);
  });

  test('are in conflict over the same value, and retry() keeps only what was changed', async (t) => {
    const { server, task, outbox, reconnect } = await setupOffline(t, { models, tables: { tasks } });
    task(1).place.room = 'Attic';
    await task(1).save();
    server.row('tasks', 1).place = { room: 'Cellar', floor: 3 };
    assert.deepEqual([await reconnect(), outbox.entries[0].conflicts[0].field], [['update conflict'], 'place']);

    await outbox.entries[0].retry();
    assert.deepEqual(server.row('tasks', 1).place, { room: 'Attic', floor: 3 });
  });
});

test('a file outlasts a reload and a merge, and leaves as a form', async (t) => {
  const { site, server, page, create } = await setupOffline(t, {
    models: { task: () => ({ ...taskFields(), photo: attr() }) },
  });
  await save(await create('task', { photo: new File(['pixels'], 'wall.png') }), { title: 'Mow' });

  assert.deepEqual([await (await site.reload(page)).reconnect(), server.written], [[], ['POST /tasks']]);
  assert.match(server.writes[0].text, /filename="wall.png".*pixels/s);
});

test('a singular resource with no id waits, is read first, and goes to its own URL', async (t) => {
  const models = { settings: () => ({ theme: attr('string'), size: attr('number') }) };
  const { site, server, page, store } = await setupSite(t, {
    models,
    tables: { settings: { theme: 'dark', size: 1 } },
  });
  const settings = await store.findSingular('settings');
  site.goOffline();
  await save(settings, { theme: 'light' });
  server.tables.settings.size = 2;
  const next = await site.reload(page);
  assert.equal((await next.store.findSingular('settings')).theme, 'light');

  assert.deepEqual([await next.reconnect(), server.tables.settings], [[], { theme: 'light', size: 2 }]);
});
