'use strict';

const { existsSync } = require('node:fs');
const { join, posix, resolve } = require('node:path');

/** Where the modules that stand beside a generated one are, with or without pods. */
module.exports = class Layout {
  #root;
  #pods;
  #isPod;

  constructor({ project, pod, inRepoAddon, in: folder, dummy }) {
    const addonRoot = inRepoAddon ? project.findAddonByName(inRepoAddon)?.root : folder;
    const ownFolder = project.isEmberCLIAddon() ? (dummy ? 'tests/dummy/app' : 'addon') : 'app';
    this.#root = addonRoot ? resolve(project.root, addonRoot, 'addon') : join(project.root, ownFolder);
    this.#pods = posix.basename(project.config().podModulePrefix ?? '');
    this.#isPod = pod;
  }

  /** The file of a module that exists. */
  find(kind, name) {
    return this.#placesOf(kind, name)
      .map((place) => this.#fileAt(place))
      .find(Boolean);
  }

  /** How the generated module `from` imports another of its kind, which may not exist yet. */
  importPath(kind, from, to) {
    const places = this.#placesOf(kind, to);
    const target = places.find((place) => this.#fileAt(place)) ?? places[0];
    const path = posix.relative(posix.dirname(this.#placesOf(kind, from)[0]), posix.dirname(target));
    return `${path.startsWith('..') ? path : `./${path}`}/${posix.basename(target)}`.replace('//', '/');
  }

  #placesOf(kind, name) {
    const places = [`/${kind}s/${name}`, posix.join('/', this.#pods, name, kind)];
    return this.#isPod ? places.reverse() : places;
  }

  #fileAt(place) {
    return ['js', 'ts'].map((extension) => join(this.#root, `${place}.${extension}`)).find(existsSync);
  }
};
