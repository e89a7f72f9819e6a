import { pluralize } from '../inflector/index.ts';
import { ActiveModelSerializer } from '../serializers/active-model.ts';
import { underscore } from '../support/strings.ts';
import { RAILS_FORM } from './rails-form.ts';
import { RESTAdapter } from './rest.ts';

/** For Rails: snake_case paths, and a root key for each model. */
export class ActiveModelAdapter extends RESTAdapter {
  /** @internal */
  override defaultAccept = 'application/json';
  /** @internal */
  override matchingSerializer: RESTAdapter['matchingSerializer'] = ActiveModelSerializer;
  /** @internal */
  override formStyle: RESTAdapter['formStyle'] = RAILS_FORM;

  override pathForType(modelName: string): string {
    return pluralize(underscore(modelName));
  }
}
