export { default } from '../ember/helpers/pluralize.ts';
