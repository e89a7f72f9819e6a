import { computed } from '@ember/object';
import Mixin from '@ember/object/mixin';
import { attr } from 'ember-larder/model';

export default Mixin.create({
  net: attr('number'),

  gross: computed('net', function () {
    return this.net * 1.5;
  }),

  describe() {
    return `costs ${this.gross}`;
  },
});
