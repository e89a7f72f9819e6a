import TaskList from '../components/task-list';

<template>
  <h1>Up next</h1>
  <p class="lede">A live query of the five open tasks that are due first. Tick one, and the next moves in.</p>

  <TaskList @tasks={{@model}} @showProject={{true}}>
    <:empty>Nothing is due.</:empty>
  </TaskList>
</template>
