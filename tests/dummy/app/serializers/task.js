import ApplicationSerializer from './application';

export default class TaskSerializer extends ApplicationSerializer {
  // Notes where a page ends, for the adapter's `queryForNextPage`. Two projects may have a task of the same title.
  normalizeQueryResponse(store, modelClass, tasks, ...rest) {
    const lastTitle = tasks.at(-1)?.title;
    const idsWithIt = tasks.filter(({ title }) => title === lastTitle).map(({ id }) => id);
    return { ...super.normalizeQueryResponse(store, modelClass, tasks, ...rest), meta: { lastTitle, idsWithIt } };
  }
}
