import { ENTRY_POINTS, FRAGMENTS } from '../../home-of.ts';

/** Each stand-in's modules by their paths, with what is the default export there. The empty path is the package. */
export const STAND_IN_MODULES: Record<string, Record<string, string | undefined>> = {
  '@ember-data/adapter': { '': 'Adapter', error: 'AdapterError', 'json-api': 'JSONAPIAdapter', rest: 'RESTAdapter' },
  '@ember-data/model': { '': 'Model', '-private': undefined },
  '@ember-data/serializer': {
    '': 'Serializer',
    '-private': undefined,
    json: 'JSONSerializer',
    'json-api': 'JSONAPISerializer',
    rest: 'RESTSerializer',
    transform: 'Transform',
  },
  '@ember-data/store': { '': 'Store', '-private': undefined },
  'ember-data': {
    '': 'DS',
    '-private': undefined,
    adapter: 'Adapter',
    'adapters/errors': undefined,
    'adapters/json-api': 'JSONAPIAdapter',
    'adapters/rest': 'RESTAdapter',
    attr: 'attr',
    model: 'Model',
    relationships: undefined,
    serializer: 'Serializer',
    'serializers/embedded-records-mixin': 'EmbeddedRecordsMixin',
    'serializers/json': 'JSONSerializer',
    'serializers/json-api': 'JSONAPISerializer',
    'serializers/rest': 'RESTSerializer',
    store: 'Store',
    transform: 'Transform',
    version: 'VERSION',
  },
  'active-model-adapter': { '': 'ActiveModelAdapter' },
  [FRAGMENTS]: { '': 'MF', 'array/fragment': 'FragmentArray', attributes: undefined, fragment: 'Fragment' },
};

/** The named exports of `ember-larder/ember-data`, which every module of a stand-in passes on. */
export const STAND_IN_NAMES = new Set([
  ...Object.entries(ENTRY_POINTS)
    .filter(([path]) => /^(?:store|model|adapter|serializer)/.test(path) && !path.endsWith('active-model'))
    .flatMap(([, entry]) => [entry.default ?? [], entry.values?.split(/\s+/) ?? []].flat())
    .filter((name) => name !== 'DateOnlyTransform'),
  ...['DS', 'Errors', 'Snapshot', 'normalizeModelName', 'PromiseArray', 'PromiseObject', 'PromiseManyArray'],
  ...['ManyArray', 'RecordArray', 'AdapterPopulatedRecordArray', 'FragmentArray'],
]);

export const packageOf = (module: string): string => /^(?:@[^/]+\/)?[^/]+/.exec(module)?.[0] ?? module;

export function hasStandIn(module: string): boolean {
  const name = packageOf(module);
  const path = module.slice(name.length + 1).replace(/(?:^|\/)index(?:\.js)?$|\.js$/, '');
  return Object.hasOwn(STAND_IN_MODULES, name) && Object.hasOwn(STAND_IN_MODULES[name]!, path);
}

export function givesName(module: string, name: string): boolean {
  if (packageOf(module) === FRAGMENTS) return ENTRY_POINTS.fragments!.values!.split(' ').includes(name);
  if (packageOf(module) === 'active-model-adapter') return /^ActiveModel(?:Adapter|Serializer)$/.test(name);
  return STAND_IN_NAMES.has(name);
}
