import Model, { attr } from 'ember-larder/model';

export default class PersonModel extends Model {
  @attr('string') name;
}
