'use strict';

const generator = require('../generator.js');
const Layout = require('../layout.js');
const { classNameOf, keyOf, quote } = require('../names.js');
const parseFields = require('./parse-fields.js');

// Prettier's default, which a new app keeps.
const LINE_WIDTH = 80;
const RELATIONSHIP_TYPES = { belongsTo: 'AsyncBelongsTo', hasMany: 'AsyncHasMany' };
const VALUE_TYPES = new Map([
  ['string', 'string | null'],
  ['number', 'number | null'],
  ['boolean', 'boolean | null'],
  ['date', 'Date | null'],
  ['date-only', 'Date | null'],
]);

const distinct = (list) => [...new Set(list)].sort();

function annotationOf({ kind, type }) {
  if (kind === 'attr') return `?: ${VALUE_TYPES.get(type) ?? 'unknown'}`;
  return `: ${RELATIONSHIP_TYPES[kind]}<${classNameOf(type, 'model')}>`;
}

function memberOf(field, typescript) {
  const { kind, name, type, inverse } = field;
  const options = inverse === undefined ? '' : `, { inverse: ${inverse && quote(inverse)} }`;
  const decorator = type ? `@${kind}(${quote(type)}${options})` : `@${kind}`;
  const member = typescript ? `declare ${keyOf(name)}${annotationOf(field)};` : `${keyOf(name)};`;
  return [decorator, member].join(`  ${decorator} ${member}`.length > LINE_WIDTH ? '\n  ' : ' ');
}

function typeImportsOf(relationships, model, layout) {
  if (!relationships.length) return [];
  const types = distinct(relationships.map(({ kind }) => RELATIONSHIP_TYPES[kind]));
  const related = distinct(relationships.map(({ type }) => type)).filter((type) => type !== model);
  return [
    `import type { ${types.join(', ')} } from 'ember-larder/model';`,
    ...related.map(
      (type) => `import type ${classNameOf(type, 'model')} from '${layout.importPath('model', model, type)}';`,
    ),
  ];
}

module.exports = generator('model', {
  description: 'Generates a model. A field is name, name:type, name:belongs-to:model or name:has-many:model.',
  anonymousOptions: ['name', 'fields'],

  locals(options, { name, typescript }) {
    // `entity.options` would drop a repeated field and reorder numeric ones.
    const fields = parseFields(options.args?.slice(2) ?? [], name);
    const decorators = distinct(fields.map(({ kind }) => kind)).join(', ');
    const relationships = fields.filter(({ kind }) => kind !== 'attr');

    return {
      key: keyOf(name),
      members: fields.map((field) => memberOf(field, typescript)),
      imports: [
        `import Model${decorators && `, { ${decorators} }`} from 'ember-larder/model';`,
        ...(typescript ? typeImportsOf(relationships, name, new Layout(options)) : []),
      ],
    };
  },
});
