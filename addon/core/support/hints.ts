/** How to mend each kind of problem. */
const HINTS = {
  adapterMethod: 'Add that method to the adapter, or extend one of the built-in adapters.',
  await: 'Await the relationship first.',
  barePayload: "Name it: store.pushPayload('post', payload).",
  charset: 'Have the server send UTF-8, or name its charset in the Content-Type header.',
  construct: "Use store.createRecord('post', { ... }) or store.push().",
  draftsRecord: 'Give it draft.original() of that record, or edit both in the draft.',
  duplicateId: 'Get that record with store.peekRecord(), or unload it first.',
  embeddedCycle: "Embed one side only, and give the other serialize: 'ids' or false in its serializer's attrs.",
  file: "Send it with adapter.ajax(url, 'POST', { data: file }), or give this model a REST adapter.",
  findId: 'Pass a non-empty string or a number. For a resource with no id, use store.findSingular().',
  form: 'Save that change before or after the file.',
  nameInverse: "On both sides, name the other field with { inverse: 'name' }, or use { inverse: null } for none.",
  jsonApi: 'If the server does not speak JSON:API, use RESTSerializer for root keys, or JSONSerializer for bare JSON.',
  list: "If the list is inside an envelope, unwrap it in the serializer's normalizeArrayResponse(). For one record, use queryRecord().",
  liveOptions: 'The options are where, sortBy, limit (0 or more) and saved.',
  network:
    "Check that the server is up and allows this origin, and that the adapter's headers are valid. Outside a browser, the adapter needs a host.",
  noId: "If the id has another key, set the serializer's primaryKey. If the record is under a root key, use RESTSerializer. If it has no id, use findSingular() or set singular = true on its adapter.",
  notJson: "Check the adapter's host and namespace, and whether the user is still signed in.",
  addPolymorphic: 'Add { polymorphic: true } to the relationship, or have that model extend the one that it names.',
  push: "It looks like { data: { type, id, attributes } }. For the server's own format, use store.pushPayload().",
  pushPayload: 'Add one, or use store.push(store.normalize(modelName, payload)).',
  query: "For example, store.query('post', { page: 1 }). Pass {} for no parameters.",
  readOnlyList: 'Only the store adds and removes its items. Change a copy: list.slice().',
  records: 'Get the record from the store first, with peekRecord() or an awaited findRecord().',
  redirect: 'Nothing may have been saved. Check for a missing trailing slash, and whether the user is still signed in.',
  reserved: "Give the field another name, and map it to its key with the serializer's attrs.",
  returns: "It can return 'record' or 'records'. Leave it out for the raw JSON.",
  rootKey: "Map the server's key in modelNameFromPayloadKey(), or use JSONSerializer if payloads have no root key.",
  segment:
    'Give it in the query or in adapterOptions, or set the field of that name on the record, to a saved record or an id.',
  shape: "Check that the model's serializer matches what the server sends.",
  single:
    "If the record is inside an envelope, unwrap it in the serializer's normalizeSingleResponse(). For a list, use query().",
  size: "Ask for less at a time, or raise the adapter's maxResponseSize.",
  storeOptions: 'Use new Store({ models: { user: User }, adapters: { application: RESTAdapter } }).',
  transform:
    "The built-in ones are string, number, boolean, date and date-only. Add your own in app/transforms, or to the store's transforms.",
  unknownField: "Check its spelling against the model's attr, belongsTo and hasMany fields.",
  unknownModel:
    "Check its spelling, and that app/models (or the store's models) has it, extending Model from 'ember-larder/model'.",
} as const;

export type Hint = (typeof HINTS)[keyof typeof HINTS];

/** Filled in development only, so that a production build drops the text. */
export const hints: Partial<typeof HINTS> = {};

export function enableHints(): void {
  Object.assign(hints, HINTS);
}
