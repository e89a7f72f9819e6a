// Validation errors, between a list of error objects and the messages by field that Rails, Django and `record.errors` use.
import type { ErrorObject } from '../schema/documents.ts';
import { Problem } from '../support/problem.ts';
import { entryOf, type Hash, isHash, isPlain, isText, same, textOf, toArray } from '../support/values.ts';

export type MessagesByField = Record<string, string[]>;

/** Django's two, express-validator's, and ASP.NET's two. */
const WHOLE_RECORD = /^(non_field_errors|__all__|_error|\$|)$/;
/** With a list of messages, each of these is a field's name like any other. */
const SUMMARY = /^(error|detail|message)$/;
/** Where an error object may have its message, best first. */
const MESSAGE_KEYS = ['detail', 'title', 'message', 'msg', 'defaultMessage', 'reason', 'error', 'code'];
/** Where a body with no `errors` may have its error objects. */
const LIST_KEYS = ['detail', 'details', 'invalid-params', 'invalid_params', 'violations', 'fieldErrors', 'issues'];
/** Some servers point to a related record's field with no `attributes` before it. */
const NOT_OF_LINKAGE = /^\/(?!(?:l?id|type|meta|links|attributes)(?:\/|$))(.+)/;
/** A path is repeated for each message under it, so nesting is followed only this far. */
const MAX_PATH_LENGTH = 200;

const hasMessage = (error: unknown): error is Hash => isHash(error) && MESSAGE_KEYS.some((key) => isText(error[key]));

function messageOf(error: unknown): string {
  if (!isHash(error)) return textOf(error);
  const given = MESSAGE_KEYS.map((key) => error[key]).find((value) => value != null);
  return textOf(given ?? (error.source || keyOf(error) ? 'is invalid' : error));
}

/** `/relationships/tasks/data/1/attributes/title` is `tasks/1/title`. An error of the linkage is the relationship's. */
function keyInResource(pointer: string): string | undefined {
  const [, attribute, relationship, index = '', rest] =
    /^\/(?:attributes\/(.+)|relationships\/([^/]+)(?:\/data\b)?(\/\d+)?(.*))/.exec(pointer) ?? [];
  const inner = rest && (keyInResource(rest.slice(0, MAX_PATH_LENGTH)) ?? NOT_OF_LINKAGE.exec(rest)?.[1]);
  return attribute ?? (inner ? `${relationship}${index}/${inner}` : relationship);
}

function keyInPointer(pointer: string): string | undefined {
  const inResource = keyInResource(/^\/?data(.*)/.exec(pointer)?.[1] ?? '');
  return inResource ?? /^\/?(?!\/|(?:data|included|meta)(?:\/|$))(.+)/.exec(pointer)?.[1];
}

/** RFC 9457 writes a pointer as a URL's fragment. */
function fromFragment(pointer: string): string {
  try {
    return pointer[0] === '#' ? decodeURIComponent(pointer.slice(1)) : pointer;
  } catch {
    return pointer.slice(1);
  }
}

/** The key or the path that an error object is about. */
function keyOf(error: Hash): string | undefined {
  const { loc, path } = error;
  const pointer = (error.source as Hash | undefined)?.pointer ?? error.pointer;
  if (isText(pointer)) return keyInPointer(fromFragment(pointer));
  // FastAPI starts with the part of the request.
  if (Array.isArray(loc))
    return (/^(body|query|path|header|cookie)$/.test(textOf(loc[0])) ? loc.slice(1) : loc).map(textOf).join('.');
  if (Array.isArray(path)) return path.map(textOf).join('.');
  // With a slash first, `path` is the request's. With no `reason`, `name` is the error's class.
  const names = [
    error.field,
    error.attr,
    error.property,
    error.propertyPath,
    error.param,
    isText(path) && path[0] !== '/' && path,
    !!error.reason && error.name,
  ];
  return names.find(isText);
}

/** Nested messages by their dotted path: `address.city`, `items.1.name`. */
function flatten(key: string, value: unknown): [string, unknown][] {
  if (!isPlain(value) || hasMessage(value)) return value == null ? [] : [[key, value]];
  if (key.length > MAX_PATH_LENGTH) return [[key, 'is invalid']];
  return Object.entries(value).flatMap(([inner, item]) => {
    const isOwn = Array.isArray(value) && (!isPlain(item) || hasMessage(item));
    return flatten(isOwn ? key : `${key}.${inner}`, item);
  });
}

export function errorsHashToArray(messages: Hash | null | undefined): ErrorObject[] {
  return Object.entries(messages ?? {}).flatMap(([key, list]) =>
    toArray(list).map((message) => ({
      title: key === 'base' ? 'Invalid Document' : 'Invalid Attribute',
      detail: messageOf(message),
      source: { pointer: key === 'base' ? '/data' : `/data/attributes/${key}` },
    })),
  );
}

export function errorsArrayToHash(errors: ErrorObject[] | null | undefined): MessagesByField {
  const messages = new Map<string, string[]>();
  for (const error of toArray(errors)) {
    const key = (isHash(error) && keyOf(error)) || '';
    entryOf(messages, WHOLE_RECORD.test(key) ? 'base' : key, () => []).push(messageOf(error));
  }
  return Object.fromEntries(messages);
}

/** Whether a body has the form of RFC 9457. Its `title` and `type` are then not a record's. */
export const isProblemDetails = ({ title, status, type }: Hash): boolean =>
  isText(title) && (typeof status === 'number' || /^(\w+:|\/)\S+$/.test(textOf(type)));

/** The part of a body that has its errors. */
function errorsPartOf(body: Hash): unknown {
  const named = body.errors ?? body.ModelState;
  if (named != null) return named;
  const isErrorObject = (item: unknown) => hasMessage(item) && keyOf(item) !== undefined;
  const list = LIST_KEYS.map((key) => body[key]).find((value) => Array.isArray(value) && value.some(isErrorObject));
  return list ?? (isProblemDetails(body) ? { base: body.detail ?? body.title } : body);
}

type FieldTest = (key: string) => unknown;

/** The errors of a refused write's body, whatever its shape. */
export function validationErrorsIn(body: unknown, isField?: FieldTest): ErrorObject[] {
  const errors = isHash(body) ? errorsPartOf(body) : body;
  if (!isHash(errors)) {
    // A page of HTML is no message for a user.
    const list = isText(errors) && /^\s*(<|$)/.test(errors) ? [] : toArray(errors);
    return list.map((error) => (isHash(error) ? error : { detail: textOf(error) }));
  }
  const entries = Object.entries(errors);
  // A model may have a field of a summary's name. Beside a status or a code it is still a summary, as is Django's `detail`.
  const isByField =
    errors !== body || entries.every(([key, value]) => Array.isArray(value) || (key !== 'detail' && isField?.(key)));
  // NestJS lists its messages under `message`, beside a `statusCode`.
  const summary = entries.find(
    ([key, value]) =>
      SUMMARY.test(key) && value && (!Array.isArray(value) || errors.statusCode) && !(isByField && isField?.(key)),
  );
  return entries.flatMap(([key, list]) => {
    if (key === summary?.[0] || WHOLE_RECORD.test(key)) return errorsHashToArray({ base: list });
    // A number, or a word beside a summary, is a status or a code.
    const isMessage = typeof list === 'object' || (isText(list) && !(summary && errors === body));
    return isMessage ? flatten(key, list).flatMap(([path, message]) => errorsHashToArray({ [path]: message })) : [];
  });
}

/** Takes an adapter's error, or messages that are already by field. */
export function messagesByField(error: object, isField?: FieldTest): MessagesByField {
  const { errors, body, isAdapterError } = error as Hash;
  // The adapter read the body without knowing the model. It is read again, unless a hook has had its own say.
  const isAsRead =
    isField && body && ['error', 'detail', 'message'].some(isField) && same(errors, validationErrorsIn(body), true);
  const given = isAsRead ? body : { errors: errors ?? (isPlain(error) && !isAdapterError ? error : []) };
  return errorsArrayToHash(validationErrorsIn(given, isField));
}

/** Some servers report a failure with a status of 200. */
export function refuseErrors(payload: unknown): void {
  const errors = isHash(payload) && payload.errors ? validationErrorsIn(payload) : [];
  if (errors.length) throw Object.assign(new Problem('It holds errors, not data'), { errors });
}
