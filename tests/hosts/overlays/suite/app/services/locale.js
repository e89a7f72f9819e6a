import Service from '@ember/service';
import { tracked } from '@glimmer/tracking';

export default class LocaleService extends Service {
  @tracked language = 'en';
}
