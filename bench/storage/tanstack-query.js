// TanStack Query with the IndexedDB persister of its documentation, which keeps the whole cache as one value.
import { QueryClient } from '@tanstack/query-core';
import { persistQueryClientRestore, persistQueryClientSave } from '@tanstack/query-persist-client-core';
import { createStore, del, get, set } from 'idb-keyval';
import { expose } from './measures.js';

const titlesOf = ({ data }) => data.map(({ attributes }) => attributes.title);
const queryFn = async () => (await fetch('/posts')).json();

expose({
  async open(name) {
    const queryClient = new QueryClient({ defaultOptions: { queries: { gcTime: Infinity } } });
    const table = name && createStore(name, 'cache');
    const persister = {
      persistClient: (client) => set('client', client, table),
      restoreClient: () => get('client', table),
      removeClient: () => del('client', table),
    };
    if (name) await persistQueryClientRestore({ queryClient, persister });
    return {
      query: async (start) => titlesOf(await queryClient.fetchQuery({ queryKey: ['posts', start], queryFn })),
      restore: (start) => titlesOf(queryClient.getQueryData(['posts', start])),
      edit: (id, title) =>
        queryClient.setQueryData(['posts', 0], ({ data }) => ({
          data: data.map((post) => (post.id === id ? { ...post, attributes: { ...post.attributes, title } } : post)),
        })),
      flush: () => name && persistQueryClientSave({ queryClient, persister }),
    };
  },
});
