'use strict';

const generator = require('./generator.js');
const Layout = require('./layout.js');
const { classNameOf, moduleNameOf } = require('./names.js');
const Refusal = require('./refusal.js');

/**
 * A blueprint whose class extends `--base-class`, else the app's `application` one, else a built-in one.
 * `builtIns` maps the end of an entry point to the name of its class.
 */
module.exports = function subclassGenerator(kind, { description, builtIns, defaultFor }) {
  const choices = Object.keys(builtIns).join(', ');

  function baseOf(name, asked, layout) {
    const own = asked ? moduleNameOf(asked, 'base class') : 'application';
    if (own !== name && layout.find(kind, own)) {
      return { base: classNameOf(own, kind), from: layout.importPath(kind, name, own) };
    }

    const builtIn = asked ? own : defaultFor(name, layout);
    if (Object.hasOwn(builtIns, builtIn)) return { base: builtIns[builtIn], from: `ember-larder/${kind}/${builtIn}` };
    throw new Refusal(`The base class "${asked}" is neither another ${kind} of this app nor one of: ${choices}.`);
  }

  return generator(kind, {
    description,
    availableOptions: [{ name: 'base-class', type: String, description: `One of the app's own, or: ${choices}.` }],

    locals(options, { name, className }) {
      const { base, from } = baseOf(name, options.baseClass, new Layout(options));
      return { base: base === className ? `Base${base}` : base, from };
    },
  });
};
