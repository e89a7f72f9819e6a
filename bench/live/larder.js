import { exposeEdits } from './edits.js';
import { bootTasks } from './tasks.js';

exposeEdits(async (size) => {
  const { store, edit } = await bootTasks(size);
  const open = store.live('task', { where: { done: false }, sortBy: 'rank' });
  return { edit, first: () => open[0].id };
});
