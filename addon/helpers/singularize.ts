export { default } from '../ember/helpers/singularize.ts';
