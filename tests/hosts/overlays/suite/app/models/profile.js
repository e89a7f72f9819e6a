import Model, { attr } from 'ember-larder/model';

export default class ProfileModel extends Model {
  @attr('string') theme;
}
