import { attr, Model, Store } from 'ember-larder/core';
import { useTracked } from 'ember-larder/react';
import { createElement, memo } from 'react';
import { exposeRows, item, rows } from './rows.js';

const Row = memo(({ task }) => item(useTracked(() => task.title, [task])));

exposeRows((size) => {
  const store = new Store({ models: { task: Model.extend({ title: attr('string') }) } });
  store.push({ data: rows(size).map(({ id, ...attributes }) => ({ type: 'task', id, attributes })) });
  return {
    List: () => useTracked(() => store.peekAll('task'), []).map((task) => createElement(Row, { key: task.id, task })),
    edit: (id, title) => void (store.peekRecord('task', id).title = title),
  };
});
