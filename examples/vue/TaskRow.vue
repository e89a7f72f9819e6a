<script setup>
import { computed } from 'vue';

const { task } = defineProps(['task']);
defineEmits(['edit']);

const owner = computed(() => {
  if (task.owner.isPending) return '…';
  return task.owner.isRejected ? 'unknown' : (task.owner.name ?? 'nobody');
});
</script>

<template>
  <li>
    <span>{{ task.title }} ({{ task.project.name }}, {{ owner }})</span> <button @click="$emit('edit')">Edit</button>
  </li>
</template>
