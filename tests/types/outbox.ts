import { attr, Model, RESTAdapter, Store } from 'ember-larder/core';
import { type Entry, type EntryConflict, type EntryStatus, Outbox } from 'ember-larder/outbox';
import { persist } from 'ember-larder/persist';
import { expect } from './expect';

class Task extends Model {
  @attr('string') declare title: string;
}

class Adapter extends RESTAdapter {
  override idempotencyKeys = true;
  override ping = () => this.ajax('/health', 'GET');
  override findCreated: RESTAdapter['findCreated'] = (_store, _type, snapshot) =>
    this.ajax('/tasks/lookup', 'GET', { data: { title: snapshot.attr('title') } });
}

const store = new Store({ models: { task: Task }, adapters: { application: Adapter } });
const outbox = new Outbox(persist(store, { name: 'tracker' }), { omit: ['payment'] });
declare const task: Task;
declare const entry: Entry;

expect(outbox.entries).is<readonly Entry[]>();
expect(outbox.entryFor(task)).is<Entry | null>();
expect(outbox.isPaused).is<boolean>();
expect(outbox.send()).is<Promise<void>>();
expect(task.save({ queue: false })).is<Promise<Task>>();

expect(entry.record).is<Model | null>();
expect(entry.operation).is<'create' | 'update' | 'delete'>();
expect(entry.status).is<EntryStatus>();
expect(entry.status).is<'waiting' | 'sending' | 'refused' | 'conflict' | 'uncertain'>();
expect(entry.error).is<Error | null>();
expect(entry.conflicts).is<EntryConflict[]>();
expect(entry.conflicts[0]!.theirs).is<unknown>();
expect([entry.retry(), entry.discard()]).is<Promise<void>[]>();

// @ts-expect-error It takes a storage.
new Outbox(store);
// @ts-expect-error It takes a record.
outbox.entryFor('1');
// @ts-expect-error Only the outbox changes it.
entry.status = 'waiting';
// @ts-expect-error Its row is not public.
void entry.row;
