'use strict';

// ember-cli merges this under the host app's own config/environment.js.
module.exports = () => ({
  'ember-larder': { injectStore: true, implicitModels: true, checkModels: true, inflections: 'english' },
});
