'use strict';

const { buildEngine } = require('ember-engines/lib/engine-addon');

module.exports = buildEngine({ name: 'back-office', lazyLoading: { enabled: false } });
