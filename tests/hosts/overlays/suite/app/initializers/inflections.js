import Inflector from 'ember-inflector';

export default {
  name: 'inflections',
  initialize() {
    Inflector.inflector.irregular('person', 'persons');
  },
};
