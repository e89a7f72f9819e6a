import { type FormStyle, holdsFile, isLeaf } from './form.ts';

/** As Django REST framework reads a form: `tags=1&tags=2`, `address.city`, `steps[0]title`. */
export const DJANGO_FORM: FormStyle = {
  // A PUT of a form sets each boolean that it lacks to false, and empties each many-to-many.
  updateMethod: 'PATCH',

  write({ key, value, kind, add, addMembers }) {
    const isList = Array.isArray(value);
    if (isList && value.every(isLeaf)) {
      // Inside a list's item, only the last of a repeated key is read. A `ListField` takes indexes instead.
      const isIndexed = key.includes('[') && value.length > 1;
      value.forEach((item, index) => add(isIndexed ? `${key}[${index}]` : key, item));
      // A list with no kind is inside an attribute, whose JSON holds it.
      return !kind || (value.length > 0 && !(isIndexed && kind === 'hasMany'));
    }
    // A `JSONField` reads only this, and a nested serializer only the keys below.
    if (kind === 'attribute' && !holdsFile(value)) add(key, JSON.stringify(value));
    if (isList) value.forEach((item, index) => add(`${key}[${index}]`, item));
    else addMembers((name) => (key.endsWith(']') ? key + name : `${key}.${name}`));
    return true;
  },
};
