export { default } from 'ember-larder/fastboot';
