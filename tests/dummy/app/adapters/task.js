import ApplicationAdapter from './application';

export default class TaskAdapter extends ApplicationAdapter {
  // A page goes on from the last title. By number, it would skip a task for each that has been deleted meanwhile.
  queryForNextPage(query, { meta, length }) {
    if (length !== query._limit) return null;
    const { lastTitle, idsWithIt } = meta;
    const earlier = query.title_gte === lastTitle ? query.id_ne : [];
    return { ...query, title_gte: lastTitle, id_ne: [...earlier, ...idsWithIt] };
  }
}
