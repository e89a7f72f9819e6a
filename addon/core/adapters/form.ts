// A body that holds a file goes as a form, which has only text and files: no `null`, and no empty list.
import type { FieldMeta } from '../schema/metas.ts';
import { fieldsWrittenIn } from '../serializers/written-fields.ts';
import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { isBlob, isObject } from '../support/values.ts';

/** A list, or an object with its members, and the kind of the record's field that it stands for. */
export interface FormPart {
  key: string;
  value: object;
  kind?: FieldMeta['kind'];
  add(key: string, value: unknown): void;
  /** Adds an object's members, each under the key that `keyOf` gives. */
  addMembers(keyOf: (name: string) => string): void;
}

/** How one kind of server reads a form. */
export interface FormStyle {
  /** Adds a list or an object, and tells whether a form can hold it. */
  write(part: FormPart): boolean;
  /** The method of an update, if a form needs another. */
  updateMethod?: string;
}

export const isLeaf = (value: unknown): boolean => !isObject(value) || isBlob(value) || 'toJSON' in value;

const isEmpty = (value: unknown): boolean => !isLeaf(value) && !Object.keys(value as object).length;

export const holdsFile = (data: unknown): boolean =>
  isLeaf(data) ? isBlob(data) : Object.values(data as object).some(holdsFile);

/** That of Rails, PHP and Express: `task[tag_ids][]`, `task[steps_attributes][0][title]`. */
export const BRACKETS: FormStyle = {
  write({ key, value, kind, add, addMembers }) {
    if (!Array.isArray(value)) addMembers((name) => `${key}[${name}]`);
    else if (!value.every(isLeaf)) value.forEach((item, index) => add(`${key}[${index}]`, item));
    // Rails passes over a blank id.
    else for (const item of value.length ? value : ['']) add(`${key}[]`, item);
    return kind === 'hasMany' || !(isEmpty(value) || /[[\]]/.test(Object.keys(value).join()));
  },
};

export function formOf(data: object, style: FormStyle): FormData {
  const form = new FormData();

  function addMembers(hash: object, keyOf: (name: string) => string): void {
    const fieldAt = fieldsWrittenIn(hash);
    for (const [name, value] of Object.entries(hash) as [string, unknown][]) {
      const { kind, isNew, isUpdate, isUntouched } = fieldAt?.(name) ?? {};
      // A form would alter these, line breaks included, so those that the server has already stay out.
      const isAltered = kind === 'attribute' && (isObject(value) || /[\r\n]/.test(value as string));
      const isNeedless = isEmpty(value)
        ? isNew || isUntouched
        : isUntouched && (value === null || (isUpdate && isAltered));
      if (!isNeedless) add(keyOf(name), value, kind);
    }
  }

  function add(key: string, given: unknown, kind?: FieldMeta['kind']): void {
    const json = isLeaf(given) && !holdsFile(given) && isObject(given) ? (given as Date).toJSON() : given;
    if (json === undefined) return;
    if (isLeaf(json)) return form.append(key, (json ?? '') as string);
    // An input's `files` is a list, but no array.
    const value = Symbol.iterator in (json as object) ? [...(json as [])] : (json as object);
    if (!style.write({ key, value, kind, add, addMembers: (keyOf) => addMembers(value, keyOf) }))
      throw new Problem(
        `'${key}' cannot go in the same request as a file, since a form cannot hold its value`,
        hints.form,
      );
  }

  addMembers(data, String);
  return form;
}
