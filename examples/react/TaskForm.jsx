import { Draft } from 'ember-larder/draft';
import { useTracked } from 'ember-larder/react';
import { use, useState } from 'react';

function Field({ record, name, label }) {
  const { value, errors } = useTracked(
    () => ({ value: record[name], errors: record.errors.errorsFor(name).map(({ message }) => message) }),
    [record, name],
  );

  return (
    <p>
      <label>
        {label} <input value={value} onChange={(event) => record.set(name, event.target.value)} />
      </label>
      {errors.length > 0 && <strong role="alert">{errors.join(', ')}</strong>}
    </p>
  );
}

export function TaskForm({ task, onClose }) {
  const owner = use(task.owner);
  const [draft] = useState(() => new Draft(task.store));
  const [failure, setFailure] = useState(null);
  const copy = draft.edit(task);
  const { project, heading, hasChanges } = useTracked(
    () => ({ project: copy.project, heading: `For ${owner?.name ?? 'anyone'}`, hasChanges: draft.hasChanges }),
    [copy, draft, owner],
  );

  function save(event) {
    event.preventDefault();
    draft.save().then(onClose, setFailure);
  }

  return (
    <form onSubmit={save}>
      <h2>{heading}</h2>
      <Field record={copy} name="title" label="Title" />
      <Field record={project} name="name" label="Project" />
      {failure && <p role="alert">Not saved</p>}
      <button disabled={!hasChanges}>Save</button>
      <button type="button" onClick={onClose}>
        Cancel
      </button>
    </form>
  );
}
