import { RESTSerializer } from '../serializers/rest.ts';
import { fieldsWrittenIn } from '../serializers/written-fields.ts';
import type { AjaxOptions } from './ajax-adapter.ts';
import { BRACKETS, formOf, type FormStyle } from './form.ts';
import { finalHeaders } from './headers.ts';
import { HTTPAdapter } from './http-adapter.ts';

/** For a backend with camelCase paths, that updates by PUT. */
export class RESTAdapter extends HTTPAdapter {
  /** @internal */
  declare formStyle: FormStyle;

  /** @internal */
  override asMultipart(options: AjaxOptions): AjaxOptions {
    const data = options.data as object;
    const isUpdate = options.method === 'PUT' && fieldsWrittenIn(data);
    return {
      ...options,
      method: (isUpdate && this.formStyle.updateMethod) || options.method,
      body: formOf(data, this.formStyle),
      // The browser names the form's type itself, with its boundary.
      headers: finalHeaders({ ...finalHeaders(options.headers), 'content-type': null }),
    };
  }
}

RESTAdapter.prototype.matchingSerializer = RESTSerializer;
RESTAdapter.prototype.formStyle = BRACKETS;
