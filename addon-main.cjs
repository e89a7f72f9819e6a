'use strict';
const { addonV1Shim } = require('@embroider/addon-shim');

module.exports = {
  ...addonV1Shim(__dirname),

  // Puts the model check in a classic build. Its output is empty, and we have no public assets to merge it with.
  treeForPublic() {
    const { app, project, ui } = this;
    if (!app?.trees.app || project.config(app.env)['ember-larder']?.checkModels === false) return undefined;

    const CheckModels = require('./dist/tooling/broccoli.js');
    return new CheckModels(app.trees.app, { root: project.root, warn: (text) => ui.writeWarnLine(text) });
  },

  // An addon that depends on us has an instance with no app, whose empty tree must not stand in for the app's.
  cacheKeyForTree(type) {
    return type === 'public' ? null : `ember-larder/${type}/${__dirname}`;
  },
};
