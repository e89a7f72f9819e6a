import Model, { attr } from 'ember-larder/model';

export default class User extends Model {
  @attr('string') name;
  @attr('string') email;
}
