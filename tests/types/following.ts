import { attr, belongsTo, type AsyncBelongsTo, type HasMany, hasMany, Model, Store } from 'ember-larder/core';
import type { QueryResult } from 'ember-larder/core';
import { Draft } from 'ember-larder/draft';
import { observe } from 'ember-larder/observe';
import { useResource, useTracked } from 'ember-larder/react';
import { Resource } from 'ember-larder/resource';
import 'ember-larder/svelte';
import 'ember-larder/vue';
import { use } from 'react';
import { ref } from 'vue';
import { expect } from './expect';

class Task extends Model {
  @attr('string') declare title: string;
  @belongsTo('task', { async: true, inverse: null }) declare parent: AsyncBelongsTo<Task>;
  @hasMany('task', { async: false, inverse: null }) declare blockers: HasMany<Task>;
}

const store = new Store({ models: { task: Task } });
declare const task: Task;

expect(
  observe(
    () => task.title,
    (title) => expect(title).is<string>(),
  ),
).is<() => void>();

const tasks = new Resource(({ signal }) => store.query('task', {}, { signal }), { owner: task, every: 1000 });
expect(tasks.value).is<QueryResult<Task> | undefined>();
expect(tasks.error?.status).is<number | undefined>();
expect(tasks.reload()).is<Promise<void>>();
expect(new Resource(() => task.parent).value).is<Task | null | undefined>();
// @ts-expect-error -- only a run sets it
tasks.value = undefined;
// @ts-expect-error -- milliseconds
new Resource(() => 1, { every: '5s' });

expect(useTracked(() => task.blockers, [task])).is<Task[]>();
expect(useTracked(() => ({ task, parent: task.parent.title, blockers: task.blockers }), [task])).is<{
  task: Task;
  parent: string | undefined;
  blockers: Task[];
}>();
expect(useTracked(() => [task.title, task.isNew] as const, [task])).is<readonly [string, boolean]>();
expect(useTracked(() => store.live('task'), [])).is<readonly Task[]>();
expect(useResource(({ signal }) => store.query('task', {}, { signal }), []).value).is<QueryResult<Task> | undefined>();
expect(use(task.parent)).is<Task | null>();
// @ts-expect-error -- the component is its owner
useResource(() => 1, [], { owner: task });

const draft = new Draft(store);
expect(ref(task).value).is<Task>();
expect(ref(draft).value).is<typeof draft>();
expect(ref(tasks).value).is<typeof tasks>();
