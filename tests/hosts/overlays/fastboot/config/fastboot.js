'use strict';

module.exports = () => ({
  buildSandboxGlobals: (globals) => ({
    ...globals,
    AbortController,
    Headers,
    TextDecoder,
    URL,
    URLSearchParams,
    fetch,
  }),
});
