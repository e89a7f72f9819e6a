'use strict';

module.exports = require('../test-generator.js')('adapter');
