// The private methods of Ember Data's serializers and models that addons call. Larder itself never calls them.
import Model from '../model.ts';
import JSONAPISerializer from '../serializer/json-api.ts';
import JSONSerializer from '../serializer/json.ts';

type Serializer = Pick<JSONSerializer, 'attrs'>;

function optionsOf({ attrs }: Serializer, name: string) {
  const options = attrs?.[name];
  return typeof options === 'string' ? { key: options } : options;
}

const methods = {
  _canSerialize(this: Serializer, name: string): boolean {
    return optionsOf(this, name)?.serialize !== false;
  },

  _mustSerialize(this: Serializer, name: string): boolean {
    return optionsOf(this, name)?.serialize === true;
  },

  _getMappedKey(this: Serializer, name: string): string {
    return optionsOf(this, name)?.key || name;
  },
};

for (const { prototype } of [JSONSerializer, JSONAPISerializer]) Object.assign(prototype, methods);

/** As on any class of `EmberObject`: whether `value` is this class, or a subclass of it. */
function detect(this: object, value: unknown): boolean {
  return value === this || Object.prototype.isPrototypeOf.call(this, value as object);
}

Object.defineProperty(Model, 'detect', { value: detect, writable: true, configurable: true });
