import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { range } from '../documents.js';

const EDITS = 20;

let renders = 0;

export const rows = (size) => range(size).map((id) => ({ id: String(id), title: `Task ${id}` }));

/** What each subject's row renders. */
export function item(title) {
  renders++;
  return createElement('li', null, title);
}

/**
 * Times one edit until it is in the DOM, as the mean of many, or counts the rows that it renders. A subject gives its
 * `List` component, and the way to `edit` a task.
 */
export function exposeRows(create) {
  let subject;
  let edits = 0;
  const list = document.createElement('ul');

  async function mount(size) {
    const { List, edit } = await create(size);
    flushSync(() => createRoot(document.body.appendChild(list)).render(createElement(List)));
    await new Promise((done) => setTimeout(done, 100));
    return { edit, items: new Map([...list.children].map((element) => [element.textContent, element])) };
  }

  globalThis.bench = {
    async time(workload, size) {
      subject ??= await mount(size);
      renders = 0;
      const start = performance.now();
      for (let count = 0; count < EDITS; count++) {
        const index = (++edits * 104729) % size;
        const title = `Edit ${edits}`;
        flushSync(() => subject.edit(String(index), title));
        for (let turn = 0; subject.items.get(`Task ${index}`).textContent !== title; turn++) {
          if (turn > 100) throw new Error('An edit did not show.');
          await undefined;
        }
      }
      const total = workload === 'renders' ? renders : performance.now() - start;
      return { value: total / EDITS, result: edits };
    },
  };
}
