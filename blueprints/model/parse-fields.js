'use strict';

const { camelize, dasherize, moduleNameOf } = require('../names.js');
const Refusal = require('../refusal.js');

const RESERVED = ['id', 'store', 'constructor', '__proto__'];
const RELATIONSHIPS = new Map([
  ['belongs-to', 'belongsTo'],
  ['has-many', 'hasMany'],
]);

/** What `ember-larder/fragments` declares. */
const NESTED = new Map([
  ['fragment', 'fragment'],
  ['fragment-array', 'fragmentArray'],
  ['array', 'array'],
]);

function parseField(argument) {
  const [given, type = '', related, ...rest] = argument.split(':');
  const name = camelize(given);
  const kind = RELATIONSHIPS.get(dasherize(type)) ?? NESTED.get(dasherize(type));

  if (!name || rest.length || (related !== undefined && !kind)) {
    throw new Refusal(
      `"${argument}" is not a field. Write name, name:type, name:belongs-to:model or name:has-many:model.`,
    );
  }
  if (RESERVED.includes(name)) throw new Refusal(`Every record has its own "${name}", so no field can have that name.`);
  if (!kind) return { kind: 'attr', name, type: type && moduleNameOf(type, `transform of "${name}"`) };
  if (kind === 'array') return { kind, name, type: related && moduleNameOf(related, `transform of "${name}"`) };

  const { singularize } = require('../../dist/tooling/inflector.js');
  const model = related || (kind === 'hasMany' || kind === 'fragmentArray' ? singularize(dasherize(name)) : name);
  return { kind, name, type: moduleNameOf(model, `model of "${name}"`) };
}

const isRelationship = ({ kind }) => kind === 'belongsTo' || kind === 'hasMany';

/** Settles the inverses that the store could not infer, or would infer wrongly. */
function inverseOf(field, fields, model) {
  const others = fields.filter((other) => other !== field && isRelationship(other) && other.type === field.type);
  if (field.type !== model) return others.length ? null : undefined;

  const isParentAndChildren = others.length === 1 && others[0].kind !== field.kind;
  return isParentAndChildren ? others[0].name : null;
}

/** Reads arguments such as `title:string` and `author:belongs-to:user`. */
module.exports = function parseFields(args, model) {
  const fields = args.map((argument) => parseField(String(argument)));

  const repeated = fields.find((field, index) => fields.findIndex(({ name }) => name === field.name) < index);
  if (repeated) throw new Refusal(`The field "${repeated.name}" is given twice.`);

  return fields.map((field) =>
    isRelationship(field) ? { ...field, inverse: inverseOf(field, fields, model) } : field,
  );
};
