'use strict';

module.exports = require('../test-generator.js')('model');
