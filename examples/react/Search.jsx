import { useResource } from 'ember-larder/react';
import { useState } from 'react';

export function Search({ store }) {
  const [q, setQ] = useState('');
  const { value, error, isLoading, reload } = useResource(
    ({ signal }) => store.query('task', { q }, { signal }),
    [store, q],
  );

  return (
    <div role="search">
      <label>
        Search <input value={q} onChange={(event) => setQ(event.target.value)} />
      </label>
      <output>{isLoading ? 'Loading…' : value && `${value.length} found`}</output>
      {error && <button onClick={reload}>Try again</button>}
    </div>
  );
}
