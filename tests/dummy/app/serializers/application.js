import JSONSerializer from 'ember-larder/serializer/json';

export default class ApplicationSerializer extends JSONSerializer {
  changedOnly = true;

  keyForRelationship(key, kind) {
    return kind === 'belongsTo' ? `${key}Id` : key;
  }
}
