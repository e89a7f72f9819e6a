import { action, observable } from 'mobx';
import { observer } from 'mobx-react-lite';
import { createElement } from 'react';
import { exposeRows, item, rows } from './rows.js';

const Row = observer(({ task }) => item(task.title));

exposeRows((size) => {
  const tasks = observable.map(rows(size).map((row) => [row.id, row]));
  return {
    List: observer(() => [...tasks.values()].map((task) => createElement(Row, { key: task.id, task }))),
    edit: action((id, title) => void (tasks.get(id).title = title)),
  };
});
