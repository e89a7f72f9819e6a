'use strict';

module.exports = require('../generator.js')('transform', { description: 'Generates a transform.' });
