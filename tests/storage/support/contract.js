// What every backend must do: by name, a function and what it gives. A page may be sent one, so each stands alone.
export const CONTRACT = {
  'rows are read by key and by range, in order, with the writes of their own transaction': [
    async (backend) => {
      const connection = await backend.open('contract', () => {});
      const read = async ({ get, list }) => [
        (await get(['b:2', 'none', 'a:1'])).map((row) => row ?? 'missing'),
        await get([]),
        await list('b:', 'b;'),
        await list('a:1', 'b:10', 5),
        await list('a', 'z', 1),
      ];
      const during = await connection.transact(
        (transaction) => {
          for (const key of ['b:2', 'b:10', 'a:1', 'b;', 'c:1', 'c:2', 'b:3']) transaction.put(key, `"${key}"`);
          transaction.delete('b:3');
          transaction.deleteRange('c:', 'c:2');
          return read(transaction);
        },
        { isWrite: true },
      );
      const after = await connection.transact(read, {});
      const rest = await connection.transact(({ list }) => list('c', 'd'), {});
      return { isSame: JSON.stringify(during) === JSON.stringify(after), after, rest };
    },
    {
      isSame: true,
      after: [
        ['"b:2"', 'missing', '"a:1"'],
        [],
        [
          ['b:10', '"b:10"'],
          ['b:2', '"b:2"'],
        ],
        [['a:1', '"a:1"']],
        [['a:1', '"a:1"']],
      ],
      rest: [['c:2', '"c:2"']],
    },
  ],

  'a transaction that fails writes nothing': [
    async (backend) => {
      const connection = await backend.open('contract', () => {});
      const failing = async ({ put, get }) => {
        put('a', '1');
        await get(['a']);
        throw new Error('Oops');
      };
      const { message } = await connection.transact(failing, { isWrite: true }).catch((error) => error);
      return [message, await connection.transact(({ list }) => list('a', 'z'), {})];
    },
    ['Oops', []],
  ],

  'writers take turns, across connections': [
    async (backend) => {
      const connections = [await backend.open('contract', () => {}), await backend.open('contract', () => {})];
      const count = async ({ get, put }) => put('n', String(Number((await get(['n']))[0] ?? 0) + 1));
      const options = { isWrite: true, isDurable: true };
      await Promise.all([...connections, ...connections].map((connection) => connection.transact(count, options)));
      return connections[0].transact(({ get }) => get(['n']), {});
    },
    ['4'],
  ],

  'a row keeps its files': [
    async (backend) => {
      const connection = await backend.open('contract', () => {});
      await connection.transact(async ({ put }) => put('a', ['{}', new File(['Hi'], 'a.txt')]), { isWrite: true });
      const [[text, file]] = await connection.transact(({ get }) => get(['a']), {});
      return [text, file.name, await file.text()];
    },
    ['{}', 'a.txt', 'Hi'],
  ],

  'removing a database ends its connections, and no other': [
    async (backend) => {
      const ended = [];
      const open = (name) => backend.open(name, () => ended.push(name));
      const [connection] = [await open('contract'), await open('other')];
      await connection.transact(async ({ put }) => put('a', '1'), { isWrite: true });
      await backend.remove('contract');
      await backend.remove('never-made');
      const outcome = await connection.transact(async () => 'ran', {}).catch(() => 'refused');
      return [ended, outcome, await (await open('contract')).transact(({ list }) => list('a', 'z'), {})];
    },
    [['contract'], 'refused', []],
  ],

  'a message reaches the other channels of its name': [
    async (backend) => {
      const heard = [];
      const sender = backend.channel('contract', () => heard.push('sender'));
      backend.channel('other', () => heard.push('other'));
      backend.channel('contract', () => heard.push('closed')).close();
      await new Promise((resolve) => {
        backend.channel('contract', (message) => resolve(heard.push(message)));
        sender.post('"Hi"');
      });
      return heard;
    },
    ['"Hi"'],
  ],
};
