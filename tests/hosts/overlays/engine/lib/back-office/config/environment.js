'use strict';

module.exports = (environment) => ({ modulePrefix: 'back-office', environment });
