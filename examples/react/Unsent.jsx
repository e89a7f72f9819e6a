import { useTracked } from 'ember-larder/react';
import { useEffect, useState } from 'react';
import { openOutbox } from '../shared/outbox.js';

export function Unsent({ store }) {
  const [outbox, setOutbox] = useState(null);
  // Only after hydration, since what was stored would make the page differ from the server's.
  useEffect(() => setOutbox(openOutbox(store)), [store]);
  const lines = useTracked(
    () => outbox?.entries.map(({ operation, status }) => `${operation}: ${status}`) ?? [],
    [outbox],
  );

  return (
    <ul id="unsent">
      {lines.map((line, index) => (
        <li key={index}>{line}</li>
      ))}
    </ul>
  );
}
