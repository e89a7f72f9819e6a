import { BRACKETS, type FormStyle, isLeaf } from './form.ts';

/** As Rack reads a form. It makes a hash of `steps[0][title]`, which only nested attributes take for a list. */
export const RAILS_FORM: FormStyle = {
  write(part) {
    const { key, value, kind, add } = part;
    const isRecords = kind === 'hasMany' || key.endsWith('_attributes]');
    if (isRecords || !Array.isArray(value) || value.every(isLeaf)) return BRACKETS.write(part);
    for (const item of value) add(`${key}[]`, item);
    // In `points[][x]`, an item begins where a key is repeated.
    const firsts = value.map((item) => (isLeaf(item) || Array.isArray(item) ? [] : Object.entries(item as object)[0]));
    return firsts.every((first) => first?.[1] !== undefined && isLeaf(first[1]) && first[0] === firsts[0]![0]);
  },
};
