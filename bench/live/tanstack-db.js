import { BTreeIndex, createCollection, createLiveQueryCollection, eq, localOnlyCollectionOptions } from '@tanstack/db';
import { exposeEdits, rows } from './edits.js';

exposeEdits(async (size) => {
  const tasks = createCollection(localOnlyCollectionOptions({ getKey: (task) => task.id, initialData: rows(size) }));
  tasks.createIndex((task) => task.rank, { indexType: BTreeIndex });
  const open = createLiveQueryCollection((query) =>
    query
      .from({ task: tasks })
      .where(({ task }) => eq(task.done, false))
      .orderBy(({ task }) => task.rank),
  );
  // With no subscriber, it would be cleaned up between rounds.
  open.subscribeChanges(() => {});
  await open.preload();
  return {
    edit: (id, rank) => void tasks.update(id, (task) => void (task.rank = rank)),
    // Its `toArray` would copy the whole list.
    first: () => open.values().next().value.id,
  };
});
