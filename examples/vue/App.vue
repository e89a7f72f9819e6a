<script setup>
import { ref } from 'vue';
import Search from './Search.vue';
import TaskForm from './TaskForm.vue';
import TaskRow from './TaskRow.vue';

defineProps(['store', 'outbox', 'tasks']);
const editing = ref(null);
</script>

<template>
  <ul id="tasks">
    <TaskRow v-for="task in tasks" :key="task.id" :task="task" @edit="editing = task" />
  </ul>
  <button v-if="tasks.hasNextPage" @click="tasks.loadNextPage()">More</button>
  <TaskForm v-if="editing" :key="editing.id" :task="editing" @close="editing = null" />
  <Search :store="store" />
  <ul id="unsent">
    <li v-for="(entry, index) in outbox.entries" :key="index">{{ entry.operation }}: {{ entry.status }}</li>
  </ul>
</template>
