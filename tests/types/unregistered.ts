import Model, { attr } from 'ember-larder/model';
import type Store from 'ember-larder/store';
import { expect } from './expect';

class User extends Model {
  @attr('string') declare name: string;
}

declare const store: Store;

expect(store.findRecord('anything', 1)).is<Promise<Model>>();
expect(store.findRecord<User>('user', 1)).is<Promise<User>>();
expect((await store.query<User>('user', {}))[0]).is<User>();
expect(store.createRecord('anything', { any: 'field' })).is<Model>();
expect(store.createRecord<User>('user', { name: 'Ada' })).is<User>();
expect(store.live('anything', { where: { any: 1 }, sortBy: '-field' })).is<readonly Model[]>();

// @ts-expect-error -- an unknown field
store.createRecord<User>('user', { nmae: 'Ada' });
