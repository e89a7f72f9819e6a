'use strict';

const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const CONFIGS = ['mjs', 'js', 'mts', 'ts'].map((extension) => `vite.config.${extension}`);
const EMBROIDER_IMPORT = /^(?:import .*|\}) from (['"])@embroider\/vite\1(;?)(\r?\n)/m;
const EMBER_PLUGIN = /^([ \t]*)ember\(\),(\r?\n)/m;

/** Puts the model check after `ember()` in Vite's plugins. A classic build needs nothing. */
module.exports = function addVitePlugin(root, { ui, dryRun }) {
  const file = CONFIGS.find((config) => existsSync(join(root, config)));
  const config = file && readFileSync(join(root, file), 'utf8');
  if (!config || config.includes('ember-larder/vite')) return;

  if (!EMBROIDER_IMPORT.test(config) || !EMBER_PLUGIN.test(config) || /\bcheckModels\b/.test(config)) {
    ui.writeLine(`To check models in the build, add checkModels() from 'ember-larder/vite' to the plugins in ${file}.`);
    return;
  }

  const changed = config
    .replace(EMBROIDER_IMPORT, '$&import checkModels from $1ember-larder/vite$1$2$3')
    .replace(EMBER_PLUGIN, '$&$1checkModels(),$2');
  if (!dryRun) writeFileSync(join(root, file), changed);
  ui.writeLine(`  update ${file}`);
};
