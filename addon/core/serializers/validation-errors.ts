// Validation errors, between JSON:API's list and the messages by field that Rails, Django and `record.errors` use.
import type { ErrorObject } from '../adapters/errors.ts';
import { entryOf, type Hash, isHash, toArray } from '../support/values.ts';

export type MessagesByField = Record<string, string[]>;

const WHOLE_RECORD = /^(base|non_field_errors|__all__|errors?|detail|message)$/;

const textOf = (error: unknown): string => {
  const text = isHash(error)
    ? (error.detail ?? error.title ?? error.message ?? error.error ?? error.code ?? error)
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
  if (!isHash(errors))
    return toArray(errors || null).map((error) => (isHash(error) ? error : { detail: textOf(error) }));
  return Object.entries(errors).flatMap(([key, list]) =>
    // A number beside the messages is a status or a code.
    typeof list === 'number' || typeof list === 'boolean'
      ? []
      : errorsHashToArray({ [WHOLE_RECORD.test(key) ? 'base' : key]: list }),
  );
}

export const messagesByField = (error: object): MessagesByField =>
  errorsArrayToHash(validationErrorsIn((error as Hash).errors));
