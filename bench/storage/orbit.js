// Orbit's memory source, with its IndexedDB source as the backup. Records pass between their caches in bulk.
import { IndexedDBSource } from '@orbit/indexeddb';
import { MemorySource } from '@orbit/memory';
import { RecordSchema } from '@orbit/records';
import { range, ref } from '../documents.js';
import { expose } from './measures.js';

const titlesOf = (records) => records.map(({ attributes }) => attributes.title);

expose({
  async open(name) {
    const schema = new RecordSchema({ models: { post: {} } });
    const { cache } = new MemorySource({ schema, autoValidate: false });
    const backup = name && new IndexedDBSource({ schema, namespace: name, autoValidate: false });
    await backup?.activated;
    const writes = [];
    function take(records) {
      cache.setRecordsSync(records);
      if (backup) writes.push(backup.cache.setRecordsAsync(records));
      return titlesOf(records);
    }
    // It keeps no answers of queries, so it is told which records this one had.
    const page = (start, count) => range(count).map((index) => ref('post', start + index));
    return {
      query: async () => take((await (await fetch('/posts')).json()).data),
      async restore(start, count) {
        cache.setRecordsSync(await backup.cache.getRecordsAsync('post'));
        return titlesOf(cache.getRecordsSync(page(start, count)));
      },
      byId: async (start, count) => titlesOf(await backup.cache.getRecordsAsync(page(start, count))),
      edit(id, title) {
        const post = cache.getRecordSync(ref('post', id));
        take([{ ...post, attributes: { ...post.attributes, title } }]);
      },
      flush: () => Promise.all(writes),
    };
  },
});
