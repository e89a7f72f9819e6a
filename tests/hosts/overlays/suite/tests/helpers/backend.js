const control = (command) => fetch(`/control/${command}`, { method: 'POST' }).then((response) => response.json());

/** The json-server behind the page. */
export const backend = {
  /** Answers wait until `release`. */
  hold: () => control('hold'),
  release: () => control('release'),
  requests: () => control('requests'),
  lines: async () => (await control('requests')).map(({ method, url }) => `${method} ${url}`),
  data: () => control('data'),
};

export function setupBackend(hooks) {
  hooks.beforeEach(async function () {
    await control('reset');
  });
}
