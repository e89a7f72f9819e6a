import Model from '@ember-data/model';
import { fragment, fragmentArray } from 'ember-data-model-fragments/attributes';

export default class Poem extends Model {
  @fragment('verse') refrain;
  @fragmentArray('verse') verses;
}
