// What the stand-ins for Ember Data's packages re-export. See docs/addons.md.
import './ember-data/private-members.ts';

export { DS as default, DS } from './ember-data/namespace.ts';
export * from './ember-data/members.ts';
export { FragmentArray } from './ember-data/kinds.ts';
