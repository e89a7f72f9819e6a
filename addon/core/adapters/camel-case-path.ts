import { pluralize } from '../inflector/index.ts';
import { camelize } from '../support/strings.ts';

/** `blog-post` is at `blogPosts`. */
export const camelCasePath = (modelName: string): string => pluralize(camelize(modelName));
