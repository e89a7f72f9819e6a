import { tracked } from '@glimmer/tracking';
import Model, { attr } from 'ember-larder/model';
import { service } from '../utils/service';

export default class UserModel extends Model {
  @service locale;
  @tracked isAway = false;

  @attr('string') name;

  get greeting() {
    return `${this.locale.language === 'fr' ? 'Bonjour' : 'Hello'}, ${this.name}`;
  }
}
