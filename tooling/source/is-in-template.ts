import type { Source } from './source.ts';

/** The words in a template's mustaches, and its tag names. */
const namesIn = (template: string) => (template.match(/\{\{[^]*?\}\}|<[\w$]+/g) ?? []).join().split(/[^\w$]+/);

/** Whether a `<template>` may use a variable. That is always as a value, and is not among the file's nodes. */
export const isInTemplate = (source: Source, name: string) =>
  source.templates.some((template) => namesIn(template).includes(name));
