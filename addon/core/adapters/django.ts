import { pluralize } from '../inflector/index.ts';
import { DjangoSerializer } from '../serializers/django.ts';
import { validationErrorsIn } from '../serializers/validation-errors.ts';
import { dasherize } from '../support/strings.ts';
import { isHash, isPlain } from '../support/values.ts';
import type { AjaxOptions, RequestData, RequestOptions } from './ajax-adapter.ts';
import { type ErrorObject, InvalidError } from './errors.ts';
import type { Headers } from './headers.ts';
import { RESTAdapter } from './rest.ts';

export interface DjangoAdapter {
  /** Set it to `false` for a router with `trailing_slash=False`. */
  trailingSlash?: boolean;
}

/** The messages of nested serializers, by their dotted path: `address.city`, `items.1.name`. */
function flatten(messages: object, prefix = ''): [string, unknown][] {
  return Object.entries(messages).flatMap(([key, value]: [string, unknown]) => {
    const isNested = isPlain(value) && Object.values(value).some(isPlain);
    if (isNested) return flatten(value, `${prefix}${key}.`);
    // An item of a list that has no fault is `{}`.
    return isHash(value) && !Object.keys(value).length ? [] : [[prefix + key, value]];
  });
}

/** For Django REST framework: dasherized paths that end in a slash, and bare payloads. */
export class DjangoAdapter extends RESTAdapter {
  /** @internal */
  override defaultAccept = 'application/json';
  /** @internal */
  override matchingSerializer: RESTAdapter['matchingSerializer'] = DjangoSerializer;

  override pathForType(modelName: string): string {
    return pluralize(dasherize(modelName));
  }

  /** Django redirects a URL that lacks its slash, and a redirected write saves nothing. */
  override buildURL(...args: Parameters<RESTAdapter['buildURL']>): string {
    const url = super.buildURL(...args);
    if (this.trailingSlash === false || !args[0]) return url;
    return url.replace(/^[^?#]*/, (path) => (/(\/|\.json)$/.test(path) ? path : `${path}/`));
  }

  /** Django reads a list as `tag=a&tag=b`, with no brackets. */
  override ajaxOptions(url: string, method: string, options?: RequestOptions): AjaxOptions {
    const result = super.ajaxOptions(url, method, options);
    return result.url === url ? result : { ...result, url: result.url.replaceAll('%5B%5D=', '=') };
  }

  /** A 400 that is not JSON comes from Django itself, and is not about the record. */
  override isInvalid(status: number, headers?: Headers, payload?: unknown): boolean {
    return (status === 400 && isPlain(payload)) || super.isInvalid(status, headers, payload);
  }

  override handleResponse(status: number, headers: Headers, payload: unknown, requestData?: RequestData): unknown {
    const result = super.handleResponse(status, headers, payload, requestData);
    if (result instanceof InvalidError && isHash(payload) && !payload.errors) {
      result.errors = validationErrorsIn(Object.fromEntries(flatten(payload)));
    }
    return result;
  }

  override normalizeErrorResponse(status: number, headers: Headers, payload: unknown): ErrorObject[] {
    const detail = isHash(payload) && payload.detail;
    return super.normalizeErrorResponse(status, headers, typeof detail === 'string' ? detail : payload);
  }
}
