import type * as t from '@babel/types';
import type { Source } from '../../source/source.ts';
import { accessOf, isCall, keyOf, lastNameOf, stringOf } from '../../source/syntax.ts';
import type { Project } from '../project.ts';
import { storeMemberOf } from '../store-member-of.ts';
import { findingAt, type Finding } from './finding.ts';

const RECORD = 'Use the public API: the state flags, changedAttributes(), belongsTo() and hasMany().';
const STORE = 'Use the public API: push, peekRecord, peekAll and unloadRecord.';
const SERIALIZER = 'Override a public hook, such as normalizeResponse, normalize or keyForAttribute.';
const ADAPTER = 'Override ajax or ajaxOptions.';
const GROUPING = 'Override groupRecordsForFindMany, if the URL without its id does not tell the groups apart.';

const PRIVATE_MEMBERS = new Map(
  Object.entries({
    [RECORD]: `_internalModel _recordData _relationships _belongsToRelationships _hasManyRelationships
      _inFlightAttributes belongsToRelationship hasManyRelationship`,
    [STORE]: `_instanceCache _internalModelForId _internalModelsFor _pushInternalModel _fetchManager _backburner
      recordArrayManager recordDataFor createRecordDataFor identifierCache cacheKeyManager
      recordWasInvalid didSaveRecord getSchemaDefinitionService registerSchemaDefinitionService`,
    [SERIALIZER]: `_normalizeResponse _normalizeArray _normalizeResourceHelper _normalizeDocumentHelper
      _normalizePolymorphicRecord _canSerialize _mustSerialize _getMappedKey _extractType
      _serializeEmbeddedHasMany _serializeEmbeddedBelongsTo _extractEmbeddedRecords`,
    [ADAPTER]: '_ajaxRequest _fetchRequest _najaxRequest _ajaxURL',
    [GROUPING]: '_stripIDFromURL',
  }).flatMap(([advice, names]) => names.split(/\s+/).map((name) => [name, advice])),
);

const WARP_DRIVE_STORE = /^(?:cache|schema|notifications|lifetimes|getRequestStateService)$/;
const RECORD_EVENT = /^(?:did(?:Load|Create|Update|Delete)|became(?:Invalid|Error)|rolledBack)$/;
const STATE_EVENT = /^(?:becomeDirty|(?:pushed|loaded|loading)Data|(?:will|did)Commit|became(?:Invalid|Valid|Error))$/;
const STATE =
  /^(?:root\.)?(?:loaded\.(?:saved|created|updated)|deleted\.(?:saved|uncommitted|inFlight)|(?:created|updated)\.(?:uncommitted|inFlight|invalid))/;

/** What is used, in a word or two, and what to tell of it. */
type Use = [subject: string, message: string];

/** Uses of Ember Data's private API, and of the parts of WarpDrive that Larder leaves out. */
export function* unsupportedApi({ scripts }: Project): Iterable<Finding> {
  for (const source of scripts) {
    for (const { node, message } of unsupportedIn(source)) yield findingAt(source, node, message);
  }
}

export function unsupportedIn(source: Source): { node: t.Node; subject: string; message: string }[] {
  return source.nodes.flatMap((node) => {
    const use = privateUse(source, node) ?? storeUse(source, node) ?? stateMachineUse(node) ?? builtInLookup(node);
    return use ? [{ node: 'property' in node ? node.property : node, subject: use[0], message: use[1] }] : [];
  });
}

function privateUse(source: Source, node: t.Node): Use | undefined {
  // A string is taken for a path only where it is an argument, as in `get('_internalModel.id')`.
  const path = isCall(source.parentOf(node)) ? stringOf(node) : undefined;
  const names = path?.split('.') ?? [accessOf(node)?.name ?? keyOf(node) ?? ''];
  const name = names.find((name) => PRIVATE_MEMBERS.has(name));
  return name ? [name, `${name} is Ember Data's private API. ${PRIVATE_MEMBERS.get(name)}`] : undefined;
}

function storeUse(source: Source, node: t.Node): Use | undefined {
  const name = storeMemberOf(node) ?? '';
  if (!WARP_DRIVE_STORE.test(name)) return undefined;
  if (name === 'schema' && accessOf(source.parentOf(node))?.name === 'fields') return undefined;
  const advice = 'Read records with peekRecord and peekAll, and their fields with modelFor.';
  const undoing = name === 'cache' ? ' Undo edits with record.rollback().' : '';
  return [`store.${name}`, `Larder has no store.${name}. ${advice}${undoing}`];
}

/** `record.send('becomeDirty')`, `record.transitionTo('loaded.saved')` and `record.on('didUpdate')`. */
function stateMachineUse(node: t.Node): Use | undefined {
  if (!isCall(node)) return undefined;
  const [method = '', argument = ''] = [lastNameOf(node.callee), stringOf(node.arguments[0])];
  const call = `${method}('${argument}')`;
  if (/^one?$/.test(method) && RECORD_EVENT.test(argument)) {
    const advice = 'Do this work where the record is loaded or saved.';
    return [call, `Records send no "${argument}" event, nor did those of Ember Data 4. ${advice}`];
  }
  const isTransition =
    method === 'send' ? STATE_EVENT.test(argument) : method === 'transitionTo' && STATE.test(argument);
  return isTransition
    ? [call, `${call} drives Ember Data's private state machine. Use save, rollbackAttributes or store.push.`]
    : undefined;
}

function builtInLookup(node: t.Node): Use | undefined {
  const [name, kind] = /^(adapter|serializer):-[\w-]+$/.exec(stringOf(node) ?? '') ?? [];
  if (!name || name === 'serializer:-fragment') return undefined;
  return [name, `Larder does not register "${name}". Import the class from ember-larder/${kind}/.`];
}
