import { array } from '@ember/helper';
import TaskEditor from '../components/task-editor';

<template>
  <h1>Edit task</h1>
  <p class="lede">Choose another project and watch the counts move. Cancel rolls both sides back.</p>

  {{! Each task gets an editor of its own, so going straight to another one drops this one's edits. }}
  {{#each (array @model) as |task|}}
    <TaskEditor @task={{task}} />
  {{/each}}
</template>
