'use strict';

module.exports = () => ({
  buildSandboxGlobals: (globals) => ({
    ...globals,
    AbortController,
    Headers,
    URL,
    URLSearchParams,
    fetch,
    queueMicrotask,
    structuredClone,
  }),
});
