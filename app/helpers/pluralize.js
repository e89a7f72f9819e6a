export { default } from 'ember-larder/helpers/pluralize';
