export { default } from 'ember-larder/store';
