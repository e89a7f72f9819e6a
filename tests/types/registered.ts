import Route from '@ember/routing/route';
import { service } from '@ember/service';
import 'ember-larder/array-helpers';
import { Draft } from 'ember-larder/draft';
import Model, {
  type AsyncBelongsTo,
  type AsyncHasMany,
  attr,
  belongsTo,
  type HasMany,
  hasMany,
} from 'ember-larder/model';
import Store, { type QueryResult, type RecordArray } from 'ember-larder/store';
import type { LarderTestContext } from 'ember-larder/test-support';
import { expect } from './expect';

class User extends Model {
  @attr('string') declare name: string;
  @attr declare settings: object;
  @hasMany('task', { async: true, inverse: 'owner' }) declare tasks: AsyncHasMany<Task>;
}

class Task extends Model {
  @attr('string') declare title: string;
  @attr('number') declare priority: number;
  @belongsTo('user', { async: true, inverse: 'tasks' }) declare owner: AsyncBelongsTo<User>;
  @hasMany('task', { async: false, inverse: null }) declare blockers: HasMany<Task>;

  override get isNew() {
    return this.priority > 0;
  }

  complete() {}
}

declare module 'ember-larder/registry' {
  interface Models {
    user: User;
    task: Task;
  }
}

declare const store: Store;
declare const user: User;
declare const task: Task;

expect(store.findRecord('user', 1)).is<Promise<User>>();
expect(store.find('user', '1')).is<Promise<User>>();
expect(store.findAll('task')).is<Promise<RecordArray<Task>>>();
expect(store.query('task', { page: 1 })).is<Promise<QueryResult<Task>>>();
expect(store.queryRecord('user', { singular: true })).is<Promise<User | null>>();
expect(store.findSingular('user')).is<Promise<User | null>>();
expect(store.peekRecord('task', '1')).is<Task | null>();
expect(store.invoke(task, 'complete', { returns: 'record' })).is<Promise<Task>>();
expect(store.createRecord('task', { id: 1, title: 'A', owner: user, blockers: [task] })).is<Task>();
expect(store.live('task', { where: { owner: user, priority: (value) => value > 1 }, sortBy: ['-priority', 'id'] })).is<
  readonly Task[]
>();
expect(await task.owner).is<User | null>();
expect(await user.tasks).is<HasMany<Task>>();
expect(task.owner.get('name')).is<string | undefined>();
expect(task.save()).is<Promise<Task>>();
expect(store.peekAll('task').firstObject).is<Task | undefined>();
expect(task.errors.errorsFor('title')[0].message).is<string>();

// @ts-expect-error -- a misspelt model
store.findRecord('usr', 1);
// @ts-expect-error -- a misspelt model
store.peekAll('tasks');
// @ts-expect-error -- an unknown field
store.createRecord('task', { titel: 'A' });
// @ts-expect-error -- a value of the wrong type
store.createRecord('task', { priority: 'high' });
// @ts-expect-error -- a record of the wrong model
store.createRecord('task', { owner: task });
// @ts-expect-error -- a method is no field
store.createRecord('task', { complete() {} });
// @ts-expect-error -- an unknown field
store.live('task', { where: { done: true } });
// @ts-expect-error -- an unknown field
store.live('task', { sortBy: '-rank' });

export class TaskRoute extends Route {
  model({ id }: { id: string }) {
    expect(this.store.findRecord('task', id)).is<Promise<Task>>();
  }
}

export class OwnStoreRoute extends Route {
  @service declare store: Store;
}

export class AppStore extends Store {
  findMe() {
    expect(this.findSingular('user')).is<Promise<User | null>>();
  }
}

export function editInDraft(store: Store, task: Task) {
  const draft = new Draft(store);
  expect(draft.edit(task.owner)).is<User>();
  expect(draft.createRecord('task', { priority: 1 })).is<Task>();
  // @ts-expect-error -- a value of the wrong type
  draft.createRecord('task', { priority: 'high' });
}

expect(task.errors.title?.[0].message).is<string | undefined>();
expect(task.errors.base?.length).is<number | undefined>();
expect(task.errors.length).is<number>();
expect(task.owner.name).is<string | undefined>();
expect(task.owner.id).is<string | null>();
// @ts-expect-error -- an unknown field
void task.errors.titel;
// @ts-expect-error -- an unknown field
void task.owner.nmae;

expect(task.set('owner', user)).is<User>();
task.set('owner', null);
task.set('owner', task.owner);
user.set('tasks', [task]);
task.set('owner.name', 'Ada');
task.set('title', null);
task.set(String('title'), 'Paint');
// @ts-expect-error -- a record of the wrong model
task.set('owner', task);
// @ts-expect-error -- an id is no record
task.set('owner', '1');
// @ts-expect-error -- a record is no list
user.set('tasks', task);

export class Chore extends Task {
  @attr declare extra: unknown;
  @belongsTo('chore', { async: true, inverse: null }) declare parent: AsyncBelongsTo<Chore>;

  giveTo(other: User, key: 'title' | 'priority') {
    this.set('owner', other);
    this.set('title', 'Given');
    this.set('extra', 1);
    this.set('owner.name', 'Ada');
    this.set(key, 1);
    expect(this.parent.parent?.title).is<string | undefined>();
    // @ts-expect-error -- a record of the wrong model
    this.set('parent', other);
    return this.errors.title?.[0].message;
  }
}

export const setAny = <T extends Model>(record: T, key: keyof T & string, value: unknown) => record.set(key, value);

export function inTest(this: LarderTestContext) {
  expect(this.owner.lookup('service:store')).is<Store>();
}
