export { default } from 'ember-larder/helpers/singularize';
