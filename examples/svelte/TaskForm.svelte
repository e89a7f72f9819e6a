<script>
  import { Draft } from 'ember-larder/draft';

  const { task, onclose } = $props();

  const draft = $derived(new Draft(task.store));
  const copy = $derived(draft.edit(task));
  let failure = $state(null);

  function save(event) {
    event.preventDefault();
    draft.save().then(onclose, (error) => (failure = error));
  }
</script>

<form onsubmit={save}>
  {#await task.owner then owner}
    <h2>For {owner?.name ?? 'anyone'}</h2>
  {/await}
  <p>
    <label>Title <input bind:value={copy.title} /></label>
    {#each copy.errors.title as { message } (message)}
      <strong role="alert">{message}</strong>
    {/each}
  </p>
  <p><label>Project <input bind:value={copy.project.name} /></label></p>
  {#if failure}<p role="alert">Not saved</p>{/if}
  <button disabled={!draft.hasChanges}>Save</button>
  <button type="button" onclick={onclose}>Cancel</button>
</form>
