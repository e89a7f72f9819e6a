<script>
  const { task, onedit } = $props();

  const owner = $derived.by(() => {
    if (task.owner.isPending) return '…';
    return task.owner.isRejected ? 'unknown' : (task.owner.name ?? 'nobody');
  });
</script>

<li><span>{task.title} ({task.project.name}, {owner})</span> <button onclick={onedit}>Edit</button></li>
