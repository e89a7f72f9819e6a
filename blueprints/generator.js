'use strict';

const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { classNameOf, moduleNameOf } = require('./names.js');

function usesTypeScript({ typescript, isTypeScriptProject, project }) {
  return typescript ?? (!!isTypeScriptProject || existsSync(join(project.root, 'app/app.ts')));
}

/**
 * What the blueprints for one kind of module share. Their templates hold both languages, as ember-cli strips types
 * only from 4.3 on, and would leave a model's registry entry half stripped.
 */
module.exports = function generator(kind, { locals, ...blueprint }) {
  return {
    ...blueprint,

    normalizeEntityName: (name) => moduleNameOf(name, kind),

    locals(options) {
      const { name } = options.entity;
      const common = { name, className: classNameOf(name, kind), typescript: usesTypeScript(options) };
      return { ...common, ...locals?.(options, common) };
    },

    fileMapTokens: () => ({ __ext__: ({ locals }) => (locals.typescript ? 'ts' : 'js') }),
  };
};
