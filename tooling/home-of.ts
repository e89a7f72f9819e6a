import type { External } from './source/values.ts';

interface EntryPoint {
  default?: string;
  values?: string;
  types?: string;
}

// Names are unique across Ember Data's packages, but for the builders', so a name alone says where it goes.
export const ENTRY_POINTS: Record<string, EntryPoint> = {
  store: {
    default: 'Store',
    values: 'recordIdentifierFor',
    types: 'QueryResult RecordArray Snapshot SnapshotRecordArray',
  },
  model: {
    default: 'Model',
    values: 'attr belongsTo hasMany',
    types: 'AsyncBelongsTo AsyncHasMany HasMany SyncHasMany ManyArray Errors ModelClass',
  },
  adapter: { default: 'Adapter', values: 'BuildURLMixin' },
  'adapter/rest': { default: 'RESTAdapter' },
  'adapter/json-api': { default: 'JSONAPIAdapter' },
  'adapter/active-model': { default: 'ActiveModelAdapter' },
  'adapter/error': {
    default: 'AdapterError',
    values: `InvalidError TimeoutError AbortError UnauthorizedError ForbiddenError NotFoundError ConflictError
      ServerError errorsHashToArray errorsArrayToHash`,
  },
  serializer: { default: 'Serializer' },
  'serializer/json': { default: 'JSONSerializer' },
  'serializer/rest': { default: 'RESTSerializer', values: 'EmbeddedRecordsMixin' },
  'serializer/json-api': { default: 'JSONAPISerializer' },
  'serializer/active-model': { default: 'ActiveModelSerializer' },
  'serializer/transform': {
    default: 'Transform',
    values: 'BooleanTransform DateOnlyTransform DateTransform NumberTransform StringTransform',
  },
  fragments: {
    values: 'Fragment fragment fragmentArray array fragmentOwner',
    types: 'FragmentArray',
  },
  request: {
    default: 'RequestManager',
    values: 'CacheHandler LegacyNetworkHandler',
    types: 'Future Handler NextFn RequestContext RequestError RequestInfo RequestResult ResponseInfo',
  },
  'request/fetch': { default: 'Fetch' },
  'request/state': { values: 'Await getPromiseState getRequestState', types: 'PromiseState RequestState' },
  'legacy-compat/builders': { values: 'findRecord findAll query queryRecord saveRecord' },
  inflector: { values: 'pluralize singularize irregular uncountable' },
};

/** The default exports of the paths that `ember-data` had before it was split into packages. */
const OLD_PATHS: Record<string, string> = {
  'ember-data/attr': 'attr',
  'ember-data/adapters/rest': 'RESTAdapter',
  'ember-data/adapters/json-api': 'JSONAPIAdapter',
  'ember-data/serializers/json': 'JSONSerializer',
  'ember-data/serializers/rest': 'RESTSerializer',
  'ember-data/serializers/json-api': 'JSONAPISerializer',
  'ember-data/serializers/embedded-records-mixin': 'EmbeddedRecordsMixin',
  'ember-data/transform': 'Transform',
  'ember-data/transforms/transform': 'Transform',
  'ember-data/transforms/boolean': 'BooleanTransform',
  'ember-data/transforms/date': 'DateTransform',
  'ember-data/transforms/number': 'NumberTransform',
  'ember-data/transforms/string': 'StringTransform',
  'active-model-adapter': 'ActiveModelAdapter',
  'active-model-adapter/active-model-adapter': 'ActiveModelAdapter',
  'active-model-adapter/active-model-serializer': 'ActiveModelSerializer',
};

export const FRAGMENTS = 'ember-data-model-fragments';

/** The default exports of that addon's paths. */
const FRAGMENT_PATHS: Record<string, string> = {
  fragment: 'Fragment',
  'array/fragment': 'FragmentArray',
  'attributes/array': 'array',
  'attributes/fragment': 'fragment',
  'attributes/fragment-array': 'fragmentArray',
  'attributes/fragment-owner': 'fragmentOwner',
  store: 'Store',
  serializer: 'JSONSerializer',
  'serializers/fragment': 'JSONSerializer',
  'serializers/rest': 'RESTSerializer',
  'serializers/json-api': 'JSONAPISerializer',
};
for (const [path, title] of Object.entries(FRAGMENT_PATHS)) OLD_PATHS[`${FRAGMENTS}/${path}`] = title;

/** Fragments need no special store or serializer. */
const FRAGMENT_CLASSES = {
  FragmentStore: 'Store',
  FragmentSerializer: 'JSONSerializer',
  FragmentRESTSerializer: 'RESTSerializer',
  FragmentJSONAPISerializer: 'JSONAPISerializer',
};

const BUILDERS = 'ember-larder/legacy-compat/builders';

const RENAMED_TYPES = {
  AdapterPopulatedRecordArray: 'QueryResult',
  ImmutableRequestInfo: 'RequestInfo',
  ModelSchema: 'ModelClass',
  PromiseBelongsTo: 'AsyncBelongsTo',
  PromiseManyArray: 'AsyncHasMany',
  RelatedCollection: 'ManyArray',
  StoreRequestContext: 'RequestContext',
  StructuredDataDocument: 'RequestResult',
  StructuredErrorDocument: 'RequestError',
};

/** Where an export of Ember Data is to be had now. */
export interface Home extends External {
  /** What it is commonly called, which `name` does not say for a default export. */
  title: string;
  isType?: boolean;
}

const HOMES = new Map<string, Home>();
for (const [path, entry] of Object.entries(ENTRY_POINTS)) {
  const from = `ember-larder/${path}`;
  if (entry.default) HOMES.set(entry.default, { from, name: 'default', title: entry.default });
  for (const name of entry.values?.split(/\s+/) ?? []) HOMES.set(name, { from, name, title: name });
  for (const name of entry.types?.split(/\s+/) ?? []) HOMES.set(name, { from, name, title: name, isType: true });
}
for (const [title, name] of Object.entries(RENAMED_TYPES)) HOMES.set(title, { ...HOMES.get(name)!, title: name });
for (const [title, name] of Object.entries(FRAGMENT_CLASSES)) HOMES.set(title, HOMES.get(name)!);
for (const name of ['camelize', 'capitalize', 'dasherize', 'underscore']) {
  HOMES.set(name, { from: '@ember/string', name, title: name });
}

export const isFragments = (module: string) => module === FRAGMENTS || module.startsWith(`${FRAGMENTS}/`);

/** Ember Data's own packages, and the addons that Larder takes the place of. */
export const isEmberData = (module: string) =>
  isFragments(module) ||
  /^(?:@ember-data(?:-types)?\/|@warp-drive(?:-types)?\/|(?:ember-data(?:-types)?|active-model-adapter|eslint-plugin-warp-drive)(?:\/|$))/.test(
    module,
  );

/** The entry point that stands in for a whole module. */
export function counterpartOf(module: string): string | undefined {
  if (module === 'ember-data/relationships') return 'ember-larder/model';
  if (module === `${FRAGMENTS}/attributes`) return 'ember-larder/fragments';
  if (module === '@warp-drive/legacy/compat/builders') return BUILDERS;
  const path = /^(?:@ember-data|ember-data|@warp-drive\/legacy|ember-larder)\/(.+)/.exec(module)?.[1];
  return path && Object.hasOwn(ENTRY_POINTS, path) ? `ember-larder/${path}` : undefined;
}

/** The home of an export of Ember Data, of an inflector or of Larder itself, if it has one. */
export function homeOf({ from, name }: External): Home | undefined {
  if (/^ember-data(?:-model-fragments)?\/types\/registries\/(?:model|fragment)$/.test(from) && name === 'default') {
    return { from: 'ember-larder/registry', name: 'Models', title: 'Models', isType: true };
  }
  if (/^ember-inflector\/helpers\/(?:plural|singular)ize$/.test(from)) {
    return { from: from.replace('ember-inflector', 'ember-larder'), name, title: name };
  }
  if (!isEmberData(from) && from !== 'ember-inflector' && !from.startsWith('ember-larder/')) return undefined;
  if (name !== 'default') {
    const home = HOMES.get(name);
    // The builders that make URLs have the names of those that go through an adapter.
    return home?.from === BUILDERS && counterpartOf(from) !== BUILDERS ? undefined : home;
  }

  const entry = ENTRY_POINTS[counterpartOf(from)?.replace('ember-larder/', '') ?? ''];
  return HOMES.get(OLD_PATHS[from] ?? entry?.default ?? '');
}

const CLASSIC_VALUES =
  /^(?:Errors|Snapshot|(?:Promise)?ManyArray|(?:AdapterPopulated)?RecordArray|Promise(?:Array|Object)|normalizeModelName)$/;

/** As `homeOf`, for code that runs: what the entry points lack, or have only as a type, is with the rest of `DS`. */
export function valueHomeOf(external: External): Home | undefined {
  const { from, name } = external;
  if (isEmberData(from) && CLASSIC_VALUES.test(name)) return { from: 'ember-larder/ember-data', name, title: name };
  const home = homeOf(external);
  return home?.isType ? undefined : home;
}
