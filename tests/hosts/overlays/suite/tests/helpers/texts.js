import { findAll } from '@ember/test-helpers';

export const texts = (selector) => findAll(selector).map((element) => element.textContent.trim());
