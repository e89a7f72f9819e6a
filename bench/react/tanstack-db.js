import { createCollection, localOnlyCollectionOptions, useLiveQuery } from '@tanstack/react-db';
import { createElement, memo } from 'react';
import { exposeRows, item, rows } from './rows.js';

const Row = memo(({ task }) => item(task.title));

// The list has the live query, and a row renders only when it is given another object.
exposeRows(async (size) => {
  const tasks = createCollection(localOnlyCollectionOptions({ getKey: (task) => task.id, initialData: rows(size) }));
  await tasks.preload();
  return {
    List() {
      const { data } = useLiveQuery((query) => query.from({ task: tasks }));
      return data.map((task) => createElement(Row, { key: task.id, task }));
    },
    edit: (id, title) => void tasks.update(id, (task) => void (task.title = title)),
  };
});
