'use strict';

/** A mistake on the command line. ember-cli prints such an error with no stack and writes no log for it. */
module.exports = class Refusal extends Error {
  name = 'SilentError';
  isSilentError = true;
  suppressedStacktrace = true;
};
