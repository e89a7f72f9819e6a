import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Adapter,
  AdapterError,
  attr,
  belongsTo,
  hasMany,
  InvalidError,
  Model,
  Store,
} from '../../../dist/core/index.js';

const models = {
  post: Model.extend({ title: attr(), comments: hasMany('comment', { inverse: 'post' }) }),
  comment: Model.extend({ text: attr(), post: belongsTo('post', { async: false, inverse: 'comments' }) }),
  tag: Model.extend({ subject: belongsTo('taggable', { inverse: 'tag', polymorphic: true }) }),
  taggable: Model.extend({ tag: belongsTo('tag', { async: false, inverse: 'subject', as: 'taggable' }) }),
  photo: Model.extend({ tag: belongsTo('tag', { async: false, inverse: 'subject', as: 'taggable' }) }),
};

const storeWith = (methods) => new Store({ models, adapters: { application: Adapter.extend(methods) } });
const postWith = (comments) => ({ data: { type: 'post', id: '1', relationships: { comments } } });

test('a rejection with no reason is a failure', async () => {
  const store = storeWith({ updateRecord: () => Promise.reject(), findRecord: () => Promise.reject() });
  const [saved, reloaded] = store.push({ data: ['1', '2'].map((id) => ({ type: 'post', id })) });
  saved.title = 'Edited';

  await assert.rejects(saved.save(), AdapterError);
  await assert.rejects(reloaded.reload(), AdapterError);
  assert.deepEqual([saved.isError, saved.hasDirtyAttributes, reloaded.isError], [true, true, true]);
});

test('a validation error with only a pointer has a readable message', async () => {
  const error = new InvalidError([{ source: { pointer: '/data/attributes/title' } }]);
  const post = storeWith({ createRecord: () => Promise.reject(error) }).createRecord('post');

  await assert.rejects(post.save(), InvalidError);
  assert.deepEqual([...post.errors], [{ attribute: 'title', message: 'is invalid' }]);
});

test('the server may replace the id that the app gave a new record, but not that of a saved one', async () => {
  const answer = (id) => async () => ({ data: { type: 'post', id } });
  const store = storeWith({ createRecord: answer('7'), updateRecord: answer('8') });
  const post = await store.createRecord('post', { id: 'draft' }).save();

  assert.deepEqual([post.id, post.isNew, store.peekRecord('post', 'draft')], ['7', false, null]);
  assert.equal(store.peekRecord('post', '7'), post);
  await assert.rejects(post.save(), /another record, post:8/);
});

test('an empty id is no id for a new record', () => {
  assert.equal(storeWith({}).createRecord('post', { id: '' }).id, null);
});

test('the answer to a delete may bring other records of its type', async () => {
  const data = [
    { type: 'post', id: '1', attributes: { title: 'Gone' } },
    { type: 'post', id: '2', attributes: { title: 'Next' } },
  ];
  const store = storeWith({ deleteRecord: async () => ({ data }) });
  await store.push({ data: { type: 'post', id: '1' } }).destroyRecord();

  assert.deepEqual(
    store.peekAll('post').map(({ title }) => title),
    ['Next'],
  );
});

test('an adapter that follows no links finds the members by their ids', async () => {
  const store = storeWith({ findRecord: async (_store, _type, id) => ({ data: { type: 'comment', id } }) });
  const post = store.push(postWith({ data: [{ type: 'comment', id: '5' }], links: { related: '/comments' } }));

  assert.equal((await post.comments)[0].id, '5');
});

test("a link's answer with no data does not empty the relationship", async () => {
  const store = storeWith({ findHasMany: async () => ({ meta: { total: 1 } }) });
  const post = store.push(postWith({ data: [{ type: 'comment', id: '5' }], links: { related: '/comments' } }));

  await assert.rejects(post.hasMany('comments').reload(), /findHasMany 'comment'.*no 'data'/);
  assert.deepEqual(post.hasMany('comments').ids(), ['5']);
});

test('a record that is named by its abstract type loads as its own', async () => {
  const store = storeWith({ findRecord: async (_store, _type, id) => ({ data: { type: 'photo', id } }) });
  const subject = { data: { type: 'taggable', id: '3' } };
  const tag = store.push({ data: { type: 'tag', id: '1', relationships: { subject } } });

  const photo = await tag.subject;
  assert.equal(photo, store.peekRecord('photo', '3'));
  assert.equal(photo.tag, tag);
});

test('a new record that is rolled back leaves its relationships on both sides', () => {
  const store = storeWith({});
  const post = store.push(postWith({ data: [] }));
  const comment = store.createRecord('comment', { post });
  comment.rollbackAttributes();

  assert.deepEqual([comment.post, post.comments.length], [null, 0]);
});

test('an adapter that serializes nothing has the last word on a relationship that it answers for', async () => {
  const post = { data: { type: 'post', id: '1' } };
  const data = { type: 'comment', id: '5', relationships: { post } };
  const store = storeWith({ updateRecord: async () => ({ data }) });
  const comment = store.push({ data, included: [post.data] });
  comment.post = store.push({ data: { type: 'post', id: '2' } });
  await comment.save();

  assert.deepEqual([comment.post.id, comment.hasChanges], ['1', false]);
});
