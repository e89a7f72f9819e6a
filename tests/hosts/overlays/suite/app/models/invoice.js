import { computed, observer } from '@ember/object';
import { gt } from '@ember/object/computed';
import Model, { attr } from 'ember-larder/model';
import Priced from '../mixins/priced';
import { service } from '../utils/service';

export default Model.extend(Priced, {
  locale: service(),
  number: attr('string'),
  isLarge: gt('gross', 100),

  init() {
    this._super(...arguments);
    this.history = [];
  },

  heading: computed('number', 'gross', function () {
    return `${this.number}: ${this.gross}`;
  }),

  netChanged: observer('net', function () {
    this.history.push(this.net);
  }),

  describe() {
    return `${this.number} ${this._super(...arguments)} (${this.locale.language})`;
  },
});
