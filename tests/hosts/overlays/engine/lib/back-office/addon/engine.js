import Engine from '@ember/engine';
import Resolver from 'ember-resolver';

export default class BackOffice extends Engine {
  modulePrefix = 'back-office';
  Resolver = Resolver;
  dependencies = { services: ['store'] };
}
