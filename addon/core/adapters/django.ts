import { pluralize } from '../inflector/index.ts';
import type { ErrorObject } from '../schema/documents.ts';
import { DjangoSerializer } from '../serializers/django.ts';
import { dasherize } from '../support/strings.ts';
import { isHash, isPlain, isText } from '../support/values.ts';
import type { AjaxOptions, RequestOptions } from './ajax-adapter.ts';
import { DJANGO_FORM } from './django-form.ts';
import type { Headers } from './headers.ts';
import { RESTAdapter } from './rest.ts';

export interface DjangoAdapter {
  /** Set it to `false` for a router with `trailing_slash=False`. */
  trailingSlash?: boolean;
}

/** For Django REST framework: dasherized paths that end in a slash, and bare payloads. */
export class DjangoAdapter extends RESTAdapter {
  /** @internal */
  override defaultAccept = 'application/json';
  /** @internal */
  override matchingSerializer: RESTAdapter['matchingSerializer'] = DjangoSerializer;
  /** @internal */
  override formStyle: RESTAdapter['formStyle'] = DJANGO_FORM;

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

  override normalizeErrorResponse(status: number, headers: Headers, payload: unknown): ErrorObject[] {
    const detail = isHash(payload) && !payload.title && payload.detail;
    return super.normalizeErrorResponse(status, headers, isText(detail) ? detail : payload);
  }
}
