import TaskEditor from '../components/task-editor';

<template>
  <h1>Edit task</h1>
  <p class="lede">The form edits a draft. Leave and come back, and your changes are still here.</p>

  <TaskEditor @task={{@model}} />
</template>
