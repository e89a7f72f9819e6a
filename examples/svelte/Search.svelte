<script>
  import { Resource } from 'ember-larder/resource';

  const { store } = $props();

  let q = $state('');
  const found = new Resource(({ signal }) => store.query('task', { q }, { signal }));
  $effect(() => found.destroy);

  function search(text) {
    q = text;
    found.reload();
  }
</script>

<div role="search">
  <label>Search <input bind:value={() => q, search} /></label>
  <output>{found.isLoading ? 'Loading…' : found.value && `${found.value.length} found`}</output>
  {#if found.error}<button onclick={found.reload}>Try again</button>{/if}
</div>
