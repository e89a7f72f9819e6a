import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import nameOf from '../helpers/name-of';
import Conflict from './conflict';

// A project's list of tasks merges by itself.
const conflictsIn = (draft) => draft.conflicts.filter(({ field }) => field !== 'tasks');
const resolve = (draft, conflict, value) => draft.resolve(conflict, value);

/** What someone else has done, meanwhile, to the records that `@draft` has edited. */
<template>
  {{#each (conflictsIn @draft) key="@index" as |conflict|}}
    <div class="notice conflict" role="alert">
      {{#if conflict.field}}
        <p>Someone else has changed “{{nameOf conflict.record}}” too.</p>
        <Conflict @conflict={{conflict}} />
        <button type="button" name="mine" {{on "click" (fn resolve @draft conflict conflict.mine)}}>Keep mine</button>
        <button type="button" name="theirs" {{on "click" (fn resolve @draft conflict conflict.theirs)}}>Take theirs</button>
      {{else}}
        <p>Someone else has deleted “{{nameOf conflict.record}}”.</p>
        <button type="button" name="give-up" {{on "click" (fn resolve @draft conflict null)}}>Go on without it</button>
      {{/if}}
    </div>
  {{/each}}
</template>
