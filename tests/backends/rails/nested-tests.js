import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  ActiveModelAdapter,
  ActiveModelSerializer,
  attr,
  belongsTo,
  EmbeddedRecordsMixin,
  hasMany,
  InvalidError,
  Model,
  Store,
} from '../../../dist/core/index.js';
import { saveAll } from '../../../dist/save-all/index.js';

const nested = { serialize: 'nested', deserialize: 'records' };
const messages = ({ errors }) => [...errors].map(({ attribute, message }) => `${attribute} ${message}`);

const newStore = ({ host }) =>
  new Store({
    models: {
      checklist: Model.extend({
        name: attr('string'),
        entries: hasMany('entry', { async: false, inverse: 'checklist' }),
        coverPage: belongsTo('cover-page', { async: false, inverse: 'checklist' }),
      }),
      entry: Model.extend({
        shortTitle: attr('string'),
        checklist: belongsTo('checklist', { async: false, inverse: 'entries' }),
        remarks: hasMany('remark', { async: true, inverse: null }),
      }),
      remark: Model.extend({ body: attr('string') }),
      'cover-page': Model.extend({
        heading: attr('string'),
        checklist: belongsTo('checklist', { async: false, inverse: 'coverPage' }),
      }),
    },
    adapters: { application: ActiveModelAdapter.extend({ host, namespace: 'api' }) },
    serializers: {
      checklist: ActiveModelSerializer.extend(EmbeddedRecordsMixin, { attrs: { entries: nested, coverPage: nested } }),
      entry: ActiveModelSerializer.extend({ attrs: { remarks: { serialize: 'nested' } } }),
    },
  });

export function nestedTests(backend) {
  const stored = async (path) => (await fetch(`${backend.host}/api/${path}`)).json();
  const storedTitles = async ({ id }) =>
    (await stored(`checklists/${id}`)).checklist.entries.map((entry) => entry.short_title);

  async function savedChecklist(titles, store = newStore(backend)) {
    const entries = titles.map((shortTitle) => store.createRecord('entry', { shortTitle }));
    const checklist = await store.createRecord('checklist', { name: 'Trip', entries }).save();
    return { store, checklist, entries };
  }

  describe('nested attributes', () => {
    test('create children, which find their ids in an answer of another order', async () => {
      const { checklist, entries } = await savedChecklist(['Tent', 'Boots', 'Map']);
      for (const { id, shortTitle } of entries)
        assert.equal((await stored(`entries/${id}`)).entry.short_title, shortTitle);
      assert.ok([checklist, ...entries].every((record) => !record.hasChanges));
    });

    test('change, destroy and add in one request', async () => {
      const { store, checklist, entries } = await savedChecklist(['Boots', 'Map', 'Tent']);
      entries[0].shortTitle = 'Shoes';
      entries[1].deleteRecord();
      const remark = store.createRecord('remark', { body: 'Long' });
      store.createRecord('entry', { shortTitle: 'Rope', checklist, remarks: [remark] });
      await checklist.save();

      assert.deepEqual(await storedTitles(checklist), ['Rope', 'Shoes', 'Tent']);
      assert.equal((await fetch(`${backend.host}/api/entries/${entries[1].id}`)).status, 404);
      assert.equal(store.peekRecord('entry', entries[1].id), null);
      assert.deepEqual((await stored(`entries/${checklist.entries[0].id}`)).entry.remark_ids, [Number(remark.id)]);
    });

    test('with index_errors, an error lands on its child, and a second try creates nothing twice', async () => {
      const { store, checklist, entries } = await savedChecklist(['Tent', 'Map', 'Boots', 'Axe']);
      const [tent, map, boots] = entries;
      const [rope, blank] = ['Rope', ''].map((shortTitle) => store.createRecord('entry', { shortTitle, checklist }));
      tent.shortTitle = '';
      map.deleteRecord();
      boots.shortTitle = 'Shoes';
      await assert.rejects(checklist.save(), InvalidError);
      const isBlank = ["shortTitle can't be blank"];
      assert.deepEqual([checklist, tent, map, boots, rope, blank].map(messages), [[], isBlank, [], [], [], isBlank]);

      tent.shortTitle = 'Tarp';
      blank.shortTitle = 'Cup';
      await checklist.save();
      assert.deepEqual(await storedTitles(checklist), ['Axe', 'Cup', 'Rope', 'Shoes', 'Tarp']);
    });

    test("without index_errors, it lands on the parent's relationship", async () => {
      const { store, checklist, entries } = await savedChecklist(['Boots', 'Map']);
      const remark = store.createRecord('remark', { body: '' });
      (await entries[1].remarks).push(remark);
      for (const saved of [entries[1], checklist]) {
        await assert.rejects(saved.save(), InvalidError);
        assert.deepEqual(
          entries[1].errors.errorsFor('remarks').map(({ message }) => message),
          ["can't be blank"],
        );
        assert.deepEqual([remark.isValid, checklist.isValid], [true, true]);
      }
    });

    test('a has_one is refused, created, changed and destroyed', async () => {
      const { store, checklist } = await savedChecklist([]);
      const page = store.createRecord('cover-page', { checklist });
      const storedPage = async () => (await stored(`checklists/${checklist.id}`)).checklist.cover_page;
      await assert.rejects(checklist.save(), InvalidError);
      assert.deepEqual(messages(page), ["heading can't be blank"]);

      for (const heading of ['First', 'Second']) {
        page.heading = heading;
        await checklist.save();
        assert.deepEqual(await storedPage(), { id: Number(page.id), heading });
      }
      page.deleteRecord();
      await checklist.save();
      assert.deepEqual([await storedPage(), checklist.coverPage], [null, null]);
    });

    test('a has_one is deleted and replaced in one save', async () => {
      const { store, checklist } = await savedChecklist([]);
      const old = store.createRecord('cover-page', { checklist, heading: 'Old' });
      await checklist.save();
      old.deleteRecord();
      const page = store.createRecord('cover-page', { checklist, heading: 'New' });
      await checklist.save();

      const { cover_page: kept } = (await stored(`checklists/${checklist.id}`)).checklist;
      assert.deepEqual(kept, { id: Number(page.id), heading: 'New' });
      assert.deepEqual([checklist.coverPage === page, page.hasChanges, checklist.hasChanges], [true, false, false]);
    });

    test('a new child gets the id of one that the same request destroys', async () => {
      const { store, checklist, entries } = await savedChecklist(['Boots', 'Map']);
      const { id } = entries[1];
      entries[1].deleteRecord();
      const rope = store.createRecord('entry', { shortTitle: 'Rope', checklist });
      await checklist.save();
      assert.deepEqual([rope.id, rope.isDeleted, checklist.entries.includes(rope)], [id, false, true]);

      rope.shortTitle = 'Twine';
      await checklist.save();
      assert.deepEqual(await storedTitles(checklist), ['Boots', 'Twine']);
    });

    test('saveAll moves children between parents, and takes one out', async () => {
      const { store, checklist, entries } = await savedChecklist(['Boots', 'Map', 'Tent']);
      const other = store.createRecord('checklist', { name: 'Hike', entries: [entries[0]] });
      entries[1].checklist = null;
      await saveAll([checklist, other], { include: 'entries' });
      assert.deepEqual([await storedTitles(checklist), await storedTitles(other)], [['Tent'], ['Boots']]);

      other.entries.push(entries[2]);
      await saveAll([other], { include: 'entries' });
      assert.deepEqual([await storedTitles(checklist), await storedTitles(other)], [[], ['Boots', 'Tent']]);
      assert.ok([checklist, other, ...entries].every((record) => !record.hasChanges));
    });
  });
}
