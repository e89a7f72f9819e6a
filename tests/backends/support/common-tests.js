import assert from 'node:assert/strict';
import { test } from 'node:test';
import { InvalidError, NotFoundError } from '../../../dist/core/index.js';

const ids = (records) => Array.from(records, (record) => record.id);

/**
 * What every backend must do. What a test writes with one store, it reads with a new one, so the
 * answer comes from the server.
 *
 * - `newStore()` makes a store whose `profile` adapter is singular.
 * - `firstPage(size)` is the query for the first page.
 */
export function commonTests({ newStore, firstPage }) {
  const create = (store, type, fields) => store.createRecord(type, fields).save();
  const onServer = (type, { id }) => newStore().findRecord(type, id);

  test('creates and reads', async () => {
    const fields = { shortTitle: 'Crème & "brûlée" 🍮', dueAt: new Date('2030-01-02T03:04:05Z') };
    const item = await create(newStore(), 'work-item', fields);
    const { shortTitle, dueAt, isDone } = await onServer('work-item', item);

    assert.equal(typeof item.id, 'string');
    assert.deepEqual({ shortTitle, dueAt, isDone }, { ...fields, isDone: false });
    assert.ok(ids(await newStore().findAll('work-item')).includes(item.id));
  });

  test('updates, and another store sees it on reload', async () => {
    const item = await create(newStore(), 'work-item', { shortTitle: 'Old', dueAt: new Date() });
    const copy = await onServer('work-item', item);

    Object.assign(item, { shortTitle: 'New', dueAt: null });
    await item.save();
    await copy.reload();

    assert.equal(item.hasDirtyAttributes, false);
    assert.deepEqual([copy.shortTitle, copy.dueAt], ['New', null]);
  });

  test('deletes', async () => {
    const item = await create(newStore(), 'work-item', { shortTitle: 'Doomed' });
    const { id } = item;

    await item.destroyRecord();

    await assert.rejects(onServer('work-item', { id }), NotFoundError);
  });

  test('saves, loads, moves and clears a relationship', async () => {
    const store = newStore();
    const first = await create(store, 'project', { name: 'First' });
    const second = await create(store, 'project', { name: 'Second' });
    const item = await create(store, 'work-item', { shortTitle: 'Move', parentProject: first });
    const titlesIn = async (project) =>
      Array.from(await (await onServer('project', project)).workItems, (each) => each.shortTitle);
    const parent = async () => (await onServer('work-item', item)).parentProject;

    assert.deepEqual(await titlesIn(first), ['Move']);
    assert.equal((await parent()).name, 'First');

    item.parentProject = second;
    await item.save();
    assert.deepEqual([await titlesIn(first), await titlesIn(second)], [[], ['Move']]);

    item.parentProject = null;
    await item.save();
    assert.equal(await parent(), null);
  });

  test('puts validation errors on the record, and saves once they are mended', async () => {
    const item = newStore().createRecord('work-item', { shortTitle: '' });

    await assert.rejects(item.save(), InvalidError);
    assert.deepEqual([item.isValid, item.isNew], [false, true]);
    assert.match(item.errors.errorsFor('shortTitle')[0].message, /blank/);

    item.shortTitle = 'Mended';
    await item.save();
    assert.deepEqual([item.isValid, item.errors.length], [true, 0]);
    assert.equal((await onServer('work-item', item)).shortTitle, 'Mended');
  });

  test('pages through a list', async () => {
    for (const name of 'ABCDE') await create(newStore(), 'project', { name });
    const all = ids(await newStore().findAll('project'));

    const list = await newStore().query('project', firstPage(2));
    assert.deepEqual([list.length, list.hasNextPage], [2, true]);
    for (let page = 1; page < all.length / 2; page++) await list.loadNextPage();

    assert.deepEqual([ids(list), list.hasNextPage], [all, false]);
  });

  test('reads and updates a singular resource', async () => {
    const store = newStore();
    const profile = await store.findSingular('profile');
    assert.equal(profile.displayName, 'Ada');

    profile.displayName = 'Grace';
    await profile.save();

    assert.equal(await store.queryRecord('profile', { singular: true }), profile);
    assert.equal((await newStore().findSingular('profile')).displayName, 'Grace');
  });
}
