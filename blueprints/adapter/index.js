'use strict';

module.exports = require('../subclass-generator.js')('adapter', {
  description: 'Generates an adapter.',
  builtIns: {
    'json-api': 'JSONAPIAdapter',
    rest: 'RESTAdapter',
    'active-model': 'ActiveModelAdapter',
    django: 'DjangoAdapter',
    memory: 'MemoryAdapter',
  },
  defaultFor: () => 'json-api',
});
