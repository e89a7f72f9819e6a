// Validation errors, between JSON:API's list and the messages by field that Rails, Django and `record.errors` use.
import type { ErrorObject } from '../adapters/errors.ts';
import { Problem } from '../support/problem.ts';
import { entryOf, type Hash, isHash, toArray } from '../support/values.ts';

export type MessagesByField = Record<string, string[]>;

const WHOLE_RECORD = /^(non_field_errors|__all__)$/;
/** With a list of messages, each of these is a field's name like any other. */
const SUMMARY = /^(error|detail|message)$/;

const textOf = (error: unknown): string => {
  const text = isHash(error)
    ? (error.detail ??
      error.title ??
      error.message ??
      error.error ??
      error.code ??
      (error.source ? 'is invalid' : error))
    : error;
  return typeof text === 'string' ? text : JSON.stringify(text);
};

export function errorsHashToArray(messages: Hash | null | undefined): ErrorObject[] {
  return Object.entries(messages ?? {}).flatMap(([key, list]) =>
    toArray(list).map((message) => ({
      title: key === 'base' ? 'Invalid Document' : 'Invalid Attribute',
      detail: textOf(message),
      source: { pointer: key === 'base' ? '/data' : `/data/attributes/${key}` },
    })),
  );
}

export function errorsArrayToHash(errors: ErrorObject[] | null | undefined): MessagesByField {
  const messages = new Map<string, string[]>();
  for (const error of toArray(errors)) {
    const [, attribute, relationship] =
      /^\/?data\/(?:attributes\/(.+)|relationships\/([^/]+))/.exec(error?.source?.pointer ?? '') ?? [];
    entryOf(messages, attribute ?? relationship ?? 'base', () => []).push(textOf(error));
  }
  return Object.fromEntries(messages);
}

/** The errors of a refused write's body, whatever its shape. */
export function validationErrorsIn(body: unknown): ErrorObject[] {
  const errors = isHash(body) ? (body.errors ?? body) : body;
  if (!isHash(errors)) {
    // A page of HTML is no message for a user.
    const list = typeof errors === 'string' && /^\s*(<|$)/.test(errors) ? [] : toArray(errors);
    return list.map((error) => (isHash(error) ? error : { detail: textOf(error) }));
  }
  const entries = Object.entries(errors);
  const summary = entries.find(([key, value]) => SUMMARY.test(key) && value && !Array.isArray(value));
  return entries.flatMap(([key, list]) => {
    if (key === summary?.[0] || WHOLE_RECORD.test(key)) return errorsHashToArray({ base: list });
    // A number, or a word beside a summary, is a status or a code.
    const isMessage = typeof list === 'object' || (typeof list === 'string' && !(summary && errors === body));
    return isMessage ? errorsHashToArray({ [key]: list }) : [];
  });
}

export const messagesByField = (error: object): MessagesByField =>
  errorsArrayToHash(validationErrorsIn({ errors: (error as Hash).errors ?? [] }));

/** Some servers report a failure with a status of 200. */
export function refuseErrors(payload: unknown): void {
  const errors = isHash(payload) && payload.errors ? validationErrorsIn(payload) : [];
  if (errors.length) throw Object.assign(new Problem('It holds errors, not data'), { errors });
}
