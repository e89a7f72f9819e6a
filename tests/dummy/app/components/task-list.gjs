import TaskRow from './task-row';

<template>
  {{#if @tasks.length}}
    <ul class="card tasks">
      {{#each @tasks as |task|}}
        <TaskRow @task={{task}} @showProject={{@showProject}} />
      {{/each}}
    </ul>
  {{else}}
    <p class="card empty">{{yield to="empty"}}</p>
  {{/if}}
</template>
