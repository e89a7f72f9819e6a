import formatDay from '../helpers/format-day';

const LABELS = {
  done: 'Done',
  dueOn: 'Due',
  name: 'Name',
  pageSize: 'Tasks on a page',
  project: 'Project',
  showDone: 'Show finished tasks',
  title: 'Title',
  workspace: 'Workspace name',
};

const labelOf = (field) => LABELS[field] ?? field;

function describe(value) {
  if (value instanceof Date) return formatDay(value);
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return value?.name ?? value ?? 'None';
}

/** Both sides of a conflict over one field, be it a draft's or the outbox's. */
<template>
  <dl class="sides">
    <div><dt>{{labelOf @conflict.field}}, mine</dt> <dd>{{describe @conflict.mine}}</dd></div>
    <div><dt>{{labelOf @conflict.field}}, theirs</dt> <dd>{{describe @conflict.theirs}}</dd></div>
  </dl>
</template>
