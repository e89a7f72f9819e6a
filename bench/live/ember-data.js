// What an app on Ember Data writes: a getter that filters and sorts.
import { exposeEdits } from './edits.js';
import { bootTasks } from './tasks.js';

exposeEdits(async (size) => {
  const { store, edit } = await bootTasks(size);
  const open = () =>
    store
      .peekAll('task')
      .filter((task) => !task.done)
      .sort((a, b) => a.rank - b.rank);
  return { edit, first: () => open()[0].id };
});
