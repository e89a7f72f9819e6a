// As shapes.js, for fragments, drafts and the saves of one parent's children. Each prepares and returns the timed part.
import ActiveModelAdapter from 'ember-larder/adapter/active-model';
import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import { Draft } from 'ember-larder/draft';
import { Fragment, fragmentArray } from 'ember-larder/fragments';
import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';
import { saveAll } from 'ember-larder/save-all';
import ActiveModelSerializer from 'ember-larder/serializer/active-model';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import { EmbeddedRecordsMixin } from 'ember-larder/serializer/rest';
import { range, ref, serve } from './documents.js';
import { boot } from './harness/app.js';
import { expose } from './workloads.js';

const lines = (size) => range(size).map((count) => ({ sku: `sku-${count}`, count }));
const order = (store, size) => store.push({ data: { ...ref('order', 1), attributes: { lines: lines(size) } } });
const task = (id) => ({ ...ref('task', id), relationships: { project: { data: ref('project', 1) } } });
const parent = (store, type, list = 'tasks') =>
  store.push({ data: { ...ref(type, 1), relationships: { [list]: { data: [] } } } });

/** A draft's copy of a project whose list it has read. */
function openProject(store) {
  const draft = new Draft(store);
  const copy = draft.edit(parent(store, 'project'));
  if (copy.tasks.length) throw new Error('The project has tasks already.');
  return { draft, copy };
}

function countSaved(children, size) {
  const saved = children.filter(({ isNew }) => !isNew).length;
  if (saved !== size || children.length !== size)
    throw new Error(`${saved} of ${children.length} children were saved.`);
  return saved;
}

/** Answers each create with the next id. */
function serveIds() {
  let id = 0;
  globalThis.fetch = async () => Response.json({ data: ref('task', id++) }, { status: 201 });
}

/** One request carries a parent of `type` and its new items. */
function savingInside(store, size, type, answerWith) {
  const owner = parent(store, type, 'items');
  for (const id of range(size)) owner.items.createRecord({ title: `Item ${id}` });
  serve(JSON.stringify(answerWith(range(size).map((id) => ({ id, title: `Item ${id}` })))));
  return async () => countSaved((await owner.save()).items, size);
}

const shapes = {
  /** Each fragment of one list is edited, and then rolled back. */
  'fragment-edit'(store, size) {
    const list = order(store, size).lines;
    return () => {
      for (const line of list) line.count = -1;
      const dirty = list.filter((line) => line.hasDirtyAttributes).length;
      for (const line of list) line.rollbackAttributes();
      return dirty;
    };
  },
  'fragment-create'(store, size) {
    const list = order(store, 0).lines;
    return () => lines(size).map((line) => list.createFragment(line)).length;
  },
  /** The children of a parent that a draft has open arrive in one push. */
  'draft-push'(store, size) {
    const { copy } = openProject(store);
    const data = range(size).map(task);
    return () => {
      store.push({ data });
      return copy.tasks.length;
    };
  },
  /** The same one by one, and the draft's list is read after each. */
  'draft-stream'(store, size) {
    const { copy } = openProject(store);
    return () =>
      range(size).reduce((sum, id) => {
        store.push({ data: task(id) });
        return sum + copy.tasks.length;
      }, 0);
  },
  /** New children of one parent, each in a request of its own. */
  'save-children'(store, size) {
    const project = parent(store, 'project');
    for (let count = 0; count < size; count++) store.createRecord('task', { project });
    serveIds();
    return async () => {
      await saveAll([project], { include: 'tasks' });
      return countSaved(project.tasks, size);
    };
  },
  /** The same from a draft. */
  'save-draft'(store, size) {
    const { draft, copy } = openProject(store);
    for (let count = 0; count < size; count++) draft.createRecord('task', { project: copy });
    serveIds();
    return async () => {
      await draft.save();
      return countSaved(copy.tasks, size);
    };
  },
  'save-nested': (store, size) =>
    savingInside(store, size, 'board', (items) => ({ board: { id: 1, item_ids: range(size) }, items })),
  'save-embedded': (store, size) =>
    savingInside(store, size, 'checklist', (items) => ({ checklist: { id: 1, items } })),
};

const withItems = () => Model.extend({ items: hasMany('item', { async: false, inverse: null }) });

expose(
  () =>
    boot({
      'model:order': Model.extend({ lines: fragmentArray('line') }),
      'model:line': Fragment.extend({ sku: attr('string'), count: attr('number') }),
      'model:project': Model.extend({ tasks: hasMany('task', { async: false, inverse: 'project' }) }),
      'model:board': withItems(),
      'model:checklist': withItems(),
      'model:task': Model.extend({ project: belongsTo('project', { async: false, inverse: 'tasks' }) }),
      'model:item': Model.extend({ title: attr('string') }),
      'adapter:application': JSONAPIAdapter,
      'adapter:board': ActiveModelAdapter,
      'adapter:checklist': ActiveModelAdapter,
      'serializer:application': JSONAPISerializer,
      'serializer:item': ActiveModelSerializer,
      'serializer:board': ActiveModelSerializer.extend({ attrs: { items: { serialize: 'nested' } } }),
      'serializer:checklist': ActiveModelSerializer.extend(EmbeddedRecordsMixin, {
        attrs: { items: { embedded: 'always' } },
      }),
    }),
  shapes,
);
