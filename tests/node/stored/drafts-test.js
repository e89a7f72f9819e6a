import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr, Model } from '../../../dist/core/index.js';
import { Fragment, fragmentArray } from '../../../dist/fragments/index.js';
import { memoryBackend } from '../../../dist/persist/index.js';
import { eventually, ids, PAINT, rejection, reply, setupSite, SWEEP, titles, travel, wrapped } from './support/site.js';

const KEY = 'change:draft:form';

/** A site at which `fill` has edited a form, in a store with a project of two tasks. */
async function filled(t, fill, { page, ...options } = {}) {
  const site = await setupSite(t, options);
  await site.visit(async ({ storage, load, store }) => {
    const draft = await storage.draft('form');
    const [paint, sweep] = [PAINT, SWEEP].map((task) => draft.edit(load('task', { ...task, ...options.task })));
    const project = draft.edit(load('project', { id: 1, name: 'Home', tasks: [1, 2] }));
    await fill({ draft, paint, sweep, project, store, load });
  }, page);
  return site;
}

async function reopen(page) {
  const draft = await page.storage.draft('form');
  return { ...page, draft, copyOf: (type, id) => draft.edit(page.store.peekRecord(type, id)) };
}

const rename = ({ paint }) => (paint.title = 'Mine');
const conflictsOf = ({ conflicts }) => conflicts.map(({ field, mine, theirs }) => [field, mine, theirs]);

test('edits, new records, their order and deletions come back, with the records that they need', async (t) => {
  const site = await filled(t, ({ draft, paint, sweep, project }) => {
    paint.data = { at: new Date(5) };
    const garden = draft.createRecord('project', { name: 'Garden' });
    for (const title of ['Dig', 'Sow']) draft.createRecord('task', { title, project: garden });
    project.tasks = [draft.createRecord('task', { title: 'First' }), paint, sweep];
    sweep.deleteRecord();
  });
  const { draft, store, copyOf, storage } = await reopen(site.offline());
  const garden = draft.changedRecords.find(({ name }) => name === 'Garden');

  assert.deepEqual(
    [titles(garden.tasks), titles(copyOf('project', 1).tasks).slice(0, 2)],
    [
      ['Dig', 'Sow'],
      ['First', 'Paint'],
    ],
  );
  assert.deepEqual([copyOf('task', 1).data, copyOf('task', 2).isDeleted], [{ at: new Date(5) }, true]);
  assert.deepEqual([ids(store.peekAll('task')).sort(), draft.conflicts, storage.error], [['1', '2'], [], null]);
  assert.equal(await storage.draft('form'), draft);
});

test('it knows what the server has changed meanwhile, through any number of reloads', async (t) => {
  const site = await filled(t, rename);
  site.server.on('GET /tasks/1', { ...PAINT, title: 'Theirs' });
  const expected = [['title', 'Mine', 'Theirs']];
  await site.visit(async (page) => {
    const { draft } = await reopen(page);
    await eventually(() => conflictsOf(draft), expected);
  });
  site.isDown = true;
  await site.visit(async (page) => {
    const { draft } = await reopen(page);
    assert.deepEqual(conflictsOf(draft), expected);
    draft.resolve(draft.conflicts[0], 'Both');
  });

  const { draft } = await reopen(site.open());
  assert.deepEqual([titles(draft.changedRecords), draft.conflicts], [['Both'], []]);
});

test('so it does of a belongsTo', async (t) => {
  const site = await filled(t, ({ paint }) => (paint.project = null));
  await site.visit(({ load }) => load('project', { id: 2, name: 'Shed', tasks: [1] }));
  const { draft } = await reopen(site.offline());

  assert.deepEqual(
    draft.conflicts.map(({ field, theirs }) => [field, theirs.name]),
    [['project', 'Shed']],
  );
});

test('a lock still refuses an edit that began on an older version', async (t) => {
  const Task = Model.extend({ title: attr(), lock: attr() });
  Task.versionKey = 'lock';
  const project = () => ({ name: attr() });
  const site = await filled(t, rename, { models: { task: Task, project }, task: { lock: 1 } });
  const theirs = { id: 1, title: 'Theirs', lock: 2 };
  await site.visit(({ load }) => load('task', theirs));
  site.server.on('GET /tasks/1', theirs);
  site.server.on('PUT /tasks/1', reply(409));
  await rejection((await reopen(site.open())).draft.save());

  assert.deepEqual(site.server.last.body, { title: 'Mine', lock: 1 });
});

test("a fragment's edit comes back on its own member, beside what the server has changed", async (t) => {
  const models = {
    step: Fragment.extend({ text: attr(), note: attr() }),
    task: () => ({ steps: fragmentArray('step') }),
    project: () => ({}),
  };
  const steps = ['a', 'b', 'c'].map((text) => ({ text, note: null }));
  const edit = ({ paint }) => {
    paint.steps[2].text = 'C';
    paint.steps.removeFragment(paint.steps[0]);
    paint.steps.createFragment({ text: 'd' });
  };
  const site = await filled(t, edit, { models, task: { steps } });
  await site.visit(({ load }) => load('task', { id: 1, steps: steps.with(2, { text: 'c', note: 'Theirs' }) }));
  const { copyOf, draft } = await reopen(site.offline());

  assert.deepEqual(
    copyOf('task', 1).steps.map(({ text, note }) => `${text} ${note}`),
    ['b null', 'C Theirs', 'd undefined'],
  );
  draft.rollback();
  assert.deepEqual(
    copyOf('task', 1).steps.map(({ text }) => text),
    ['a', 'b', 'c'],
  );
});

test('a conflict inside a fragment outlasts a reload', async (t) => {
  const models = {
    step: Fragment.extend({ text: attr() }),
    task: () => ({ steps: fragmentArray('step') }),
    project: () => ({}),
  };
  const edit = ({ paint, load }) => {
    paint.steps[0].text = 'Mine';
    load('task', { id: 1, steps: [{ text: 'Theirs' }] });
  };
  const site = await filled(t, edit, { models, task: { steps: [{ text: 'a' }] } });

  assert.deepEqual(conflictsOf((await reopen(site.offline())).draft), [
    ['steps', [{ text: 'Mine' }], [{ text: 'Theirs' }]],
  ]);
});

test('a change leaves in the transaction that stores its answer, and one that fails stays', async (t) => {
  const transactions = [];
  const backend = wrapped(memoryBackend(), ({ put }) => {
    const keys = transactions[transactions.push([]) - 1];
    return { put: (key, row) => keys.push(key) && put(key, row) };
  });
  const site = await filled(t, ({ draft }) => ['Mow', ''].forEach((title) => draft.createRecord('task', { title })), {
    backend,
  });
  site.server.on('POST /tasks', (request, response) =>
    reply(...(request.body.title ? [201, { id: 3 }] : [422, {}]))(request, response),
  );
  await site.visit(async (page) => rejection((await reopen(page)).draft.save()));

  assert.ok(transactions.find((keys) => keys.includes('server:record:task:3')).includes(KEY));
  assert.deepEqual(titles((await reopen(site.open())).draft.changedRecords), ['']);
});

for (const method of ['apply', 'rollback']) {
  test(`${method}() takes it off the disk`, async (t) => {
    const site = await filled(t, rename);
    await site.visit(async (page) => (await reopen(page)).draft[method]());

    assert.equal(KEY in (await site.rows()), false);
  });
}

test('what is omitted is left out', async (t) => {
  const fill = ({ draft, paint }) => {
    draft.createRecord('user', { name: 'Ada', token: 'secret' });
    paint.project = draft.createRecord('project', { name: 'secret' });
  };
  const page = { omit: ['user.token', 'project'] };
  const site = await filled(t, fill, { page });

  assert.doesNotMatch(JSON.stringify(await site.rows()), /secret/);
  assert.deepEqual(
    (await reopen(site.offline(page))).draft.changedRecords.map(({ name }) => name),
    ['Ada'],
  );
});

test('signing out erases nothing that was typed', async (t) => {
  const site = await filled(t, (form) => {
    rename(form);
    form.draft.createRecord('task', { title: 'New' });
    form.store.unloadAll();
  });

  assert.deepEqual(titles((await reopen(site.offline())).draft.changedRecords), ['Mine', 'New']);
});

test("it takes over a new record of the store's", async (t) => {
  const site = await filled(
    t,
    ({ draft, store }) => (draft.edit(store.createRecord('task', { title: 'New' })).priority = 3),
  );
  const [{ title, priority, isNew }] = (await reopen(site.offline())).draft.changedRecords;

  assert.deepEqual([title, priority, isNew], ['New', 3, true]);
});

test('neither age nor a findAll takes away its record', async (t) => {
  const site = await filled(t, rename);
  travel(t, 90 * 86_400_000);
  site.server.on('GET /tasks', []);
  await site.visit(({ store }) => store.findAll('task'));
  const { store, copyOf } = await reopen(site.open());
  await store.findAll('task', { reload: true });

  assert.deepEqual([copyOf('task', 1).title, copyOf('task', 1).priority], ['Mine', 1]);
});

test('after a new version has dropped its record, it is migrated, and knows what it was based on', async (t) => {
  const site = await filled(t, rename);
  const models = { task: () => ({ name: attr() }), project: null };
  const migrate = (change) => ({ ...change, fields: { name: change.fields.title } });
  const { store, copyOf } = await reopen(site.offline({ models, version: 1, migrate }));

  assert.deepEqual([copyOf('task', 1).name, store.peekRecord('task', 1).name], ['Mine', 'Paint']);
});

test('what no longer fits the model is kept, and error says so', async (t) => {
  const site = await filled(t, ({ paint }) => Object.assign(paint, { title: 'Mine', priority: 5 }));
  site.isDown = true;
  await site.visit(
    async (page) => {
      (await reopen(page)).copyOf('task', 1).priority++;
      assert.match(page.storage.error.message, /draft 'form' no longer fits/);
    },
    { models: { task: () => ({ priority: attr() }), project: null } },
  );
  const { title, priority } = (await reopen(site.open())).copyOf('task', 1);

  assert.deepEqual([title, priority], ['Mine', 6]);
});

test('a damaged draft is never overwritten', async (t) => {
  const site = await filled(t, rename);
  await site.disk(({ put }) => put(KEY, '{"changes":[{"rec'));
  await site.visit(async (page) => {
    (await reopen(page)).draft.createRecord('task', { title: 'New' });
    assert.match(page.storage.error.message, /'change:draft:form' is damaged/);
  });

  assert.equal((await site.rows())[KEY], '{"changes":[{"rec');
});

test('while one tab has a key, another gets a draft that is not stored', async (t) => {
  const site = await filled(t, rename);
  site.isDown = true;
  const left = await reopen(site.open());
  const right = await reopen(site.open());
  assert.equal(right.draft.hasChanges, false);
  right.draft.createRecord('task', { title: 'Other' });
  for (const { store, storage } of [left, right]) await (store.destroy(), storage.flush());

  assert.deepEqual(titles((await reopen(site.open())).draft.changedRecords), ['Mine']);
});

test('with no storage it is an ordinary draft, and a key must be text', async (t) => {
  const { storage } = (await setupSite(t)).open({ backend: undefined });
  const draft = await storage.draft('form');
  draft.createRecord('task', { title: 'New' });
  await storage.flush();

  assert.deepEqual([titles(draft.changedRecords), !!storage.error], [['New'], true]);
  assert.match((await rejection(storage.draft(5))).message, /key that is text/);
});
