import { useTracked } from 'ember-larder/react';

function ownerOf({ owner }) {
  if (owner.isPending) return '…';
  return owner.isRejected ? 'unknown' : (owner.name ?? 'nobody');
}

export function TaskRow({ task, onEdit }) {
  const text = useTracked(() => `${task.title} (${task.project.name}, ${ownerOf(task)})`, [task]);

  return (
    <li>
      <span>{text}</span> <button onClick={onEdit}>Edit</button>
    </li>
  );
}
