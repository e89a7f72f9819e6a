// The build bundles addon/inflector.ts to this path, because Node cannot load a host's ember-inflector 4 or 5.
export function pluralize(word: string): string;
export function singularize(word: string): string;
export function useInflections(name: 'english' | 'rails'): void;
