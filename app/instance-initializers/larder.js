export { default } from 'ember-larder/instance-initializers/larder';
