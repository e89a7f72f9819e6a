export { default } from 'ember-larder/serializer/json';
