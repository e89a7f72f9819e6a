<script>
  import { onMount } from 'svelte';
  import { loadTasks } from '../shared/store.js';
  import Search from './Search.svelte';
  import TaskForm from './TaskForm.svelte';
  import TaskRow from './TaskRow.svelte';

  const { store, outbox } = $props();

  let tasks = $state([]);
  let editing = $state(null);

  onMount(async () => {
    tasks = await loadTasks(store);
  });
</script>

<ul id="tasks">
  {#each tasks as task (task)}
    <TaskRow {task} onedit={() => (editing = task)} />
  {/each}
</ul>
{#if tasks.hasNextPage}
  <button onclick={() => tasks.loadNextPage()}>More</button>
{/if}
{#if editing}
  <TaskForm task={editing} onclose={() => (editing = null)} />
{/if}
<Search {store} />
<ul id="unsent">
  {#each outbox.entries as entry (entry)}
    <li>{entry.operation}: {entry.status}</li>
  {/each}
</ul>
