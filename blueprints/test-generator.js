'use strict';

const { existsSync } = require('node:fs');
const { join } = require('node:path');
const generator = require('./generator.js');

/** Apps made by ember-cli 4.3 or later wrap ember-qunit's set-up functions. */
function helpersOf(project) {
  const isWrapped = ['js', 'ts'].some((extension) =>
    existsSync(join(project.root, `tests/helpers/index.${extension}`)),
  );
  return isWrapped ? `${project.config().modulePrefix}/tests/helpers` : 'ember-qunit';
}

module.exports = (kind) =>
  generator(kind, {
    description: `Generates a unit test for ${kind === 'adapter' ? 'an' : 'a'} ${kind}.`,
    locals: ({ project }) => ({ helpers: helpersOf(project) }),
  });
