<script setup>
import { Resource } from 'ember-larder/resource';
import { onScopeDispose, ref, watch } from 'vue';

const { store } = defineProps(['store']);

const q = ref('');
const found = new Resource(({ signal }) => store.query('task', { q: q.value }, { signal }));
watch(q, found.reload);
onScopeDispose(found.destroy);
</script>

<template>
  <div role="search">
    <label>Search <input v-model="q" /></label>
    <output>{{ found.isLoading ? 'Loading…' : found.value && `${found.value.length} found` }}</output>
    <button v-if="found.error" @click="found.reload">Try again</button>
  </div>
</template>
