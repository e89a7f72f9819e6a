export { irregular, pluralize, singularize, uncountable, useInflections } from './core/inflector/index.ts';
