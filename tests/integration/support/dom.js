import { findAll, getRootElement, settled } from '@ember/test-helpers';

const textOf = (element) => element.textContent.replace(/\s+/g, ' ').trim();

/** The text of each element that matches. */
export const texts = (selector) => findAll(selector).map(textOf);

/** The text of the first element that matches, or of all that is rendered. */
export const text = (selector) => (selector ? texts(selector)[0] : textOf(getRootElement()));

/** All the text, once everything has settled. */
export const shown = () => settled().then(() => text());
