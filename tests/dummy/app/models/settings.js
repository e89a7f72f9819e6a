import Model, { attr } from 'ember-larder/model';

export default class Settings extends Model {
  @attr('string') workspace;
  @attr('number') pageSize;
  @attr('boolean') showDone;
}
