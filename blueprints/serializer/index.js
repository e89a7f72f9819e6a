'use strict';

const { readFileSync } = require('node:fs');

module.exports = require('../subclass-generator.js')('serializer', {
  description: 'Generates a serializer.',
  builtIns: {
    'json-api': 'JSONAPISerializer',
    rest: 'RESTSerializer',
    json: 'JSONSerializer',
    'active-model': 'ActiveModelSerializer',
    django: 'DjangoSerializer',
  },

  // The one that the model's adapter was using, so that an empty serializer changes nothing.
  defaultFor(name, layout) {
    const adapters = [name, 'application'].flatMap((adapter) => layout.find('adapter', adapter) ?? []);
    const source = adapters.map((file) => readFileSync(file, 'utf8')).join('\n');
    return /ember-larder\/adapter\/(json-api|rest|active-model|django)\b/.exec(source)?.[1] ?? 'json-api';
  },
});
