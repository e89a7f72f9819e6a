/**
 * Augment this for typed finders:
 *
 *     declare module 'ember-larder/registry' {
 *       interface Models {
 *         user: User;
 *       }
 *     }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- apps fill it
export interface Models {}
