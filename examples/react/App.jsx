import { useTracked } from 'ember-larder/react';
import { Suspense, useState } from 'react';
import { Search } from './Search.jsx';
import { TaskForm } from './TaskForm.jsx';
import { TaskRow } from './TaskRow.jsx';
import { Unsent } from './Unsent.jsx';

export function App({ store, tasks }) {
  const [editing, setEditing] = useState(null);
  const { rows, hasNextPage } = useTracked(() => ({ rows: tasks, hasNextPage: tasks.hasNextPage }), [tasks]);

  return (
    <>
      <ul id="tasks">
        {rows.map((task) => (
          <TaskRow key={task.id} task={task} onEdit={() => setEditing(task)} />
        ))}
      </ul>
      {hasNextPage && <button onClick={() => tasks.loadNextPage()}>More</button>}
      <Suspense fallback="Loading…">
        {editing && <TaskForm key={editing.id} task={editing} onClose={() => setEditing(null)} />}
      </Suspense>
      <Search store={store} />
      <Unsent store={store} />
    </>
  );
}
