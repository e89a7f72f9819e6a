<script setup>
import { Draft } from 'ember-larder/draft';
import { ref } from 'vue';

const { task } = defineProps(['task']);
const emit = defineEmits(['close']);

const draft = new Draft(task.store);
const copy = draft.edit(task);
const failure = ref(null);

const save = () =>
  draft.save().then(
    () => emit('close'),
    (error) => (failure.value = error),
  );
</script>

<template>
  <form @submit.prevent="save">
    <h2>For {{ task.owner.name ?? 'anyone' }}</h2>
    <p>
      <label>Title <input v-model="copy.title" /></label>
      <strong v-for="{ message } in copy.errors.title" :key="message" role="alert">{{ message }}</strong>
    </p>
    <p>
      <label>Project <input v-model="copy.project.name" /></label>
    </p>
    <p v-if="failure" role="alert">Not saved</p>
    <button :disabled="!draft.hasChanges">Save</button>
    <button type="button" @click="emit('close')">Cancel</button>
  </form>
</template>
