// The limit: a Map of plain objects. No reactivity, inverses, transforms or dirty state.
import { boot } from '../harness/app.js';
import { expose } from '../workloads.js';

expose(async () => {
  const types = { post: new Map(), comment: new Map(), author: new Map() };
  function recordFor({ type, id }) {
    let record = types[type].get(id);
    if (!record) types[type].set(id, (record = { id }));
    return record;
  }
  function load(resource) {
    const record = Object.assign(recordFor(resource), resource.attributes);
    for (const name in resource.relationships) {
      const { data } = resource.relationships[name];
      record[name] = Array.isArray(data) ? data.map(recordFor) : recordFor(data);
    }
    return record;
  }
  function push({ data, included }) {
    included?.forEach(load);
    return data.map(load);
  }
  const query = async () => push(await (await fetch('/posts')).json());
  return { ...(await boot()), store: { push, query } };
});
