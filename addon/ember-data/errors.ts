import { A } from '@ember/array';
import ArrayProxy from '@ember/array/proxy';
import { get, notifyPropertyChange } from '@ember/object';
import { isErrors } from './kinds.ts';
import { recognize } from '../ember/recognize.ts';

interface ValidationError {
  attribute: string;
  message: string;
}

/** Validation errors for an object that is not a record: `Errors.create()`. */
export class Errors extends ArrayProxy<ValidationError> {
  override init(properties?: object): void {
    // In development, reading a member that is unset calls `unknownProperty`, which needs the content.
    if (!Reflect.has(this, 'content')) this.content = A<ValidationError>();
    super.init(properties);
  }

  get messages(): string[] {
    return A(this.map(({ message }) => message));
  }

  get isEmpty(): boolean {
    return !this.length;
  }

  errorsFor(field: string): ValidationError[] {
    const all = get(this, 'content') as unknown as ValidationError[];
    return A(all.filter(({ attribute }) => attribute === field));
  }

  has(field: string): boolean {
    return this.errorsFor(field).length > 0;
  }

  /** `errors.get('title')`, and `{{errors.title}}`. */
  unknownProperty(field: string): ValidationError[] | undefined {
    return this.has(field) ? this.errorsFor(field) : undefined;
  }

  add(attribute: string, messages: string | string[]): void {
    const known = this.errorsFor(attribute).map(({ message }) => message);
    const added = [...new Set([messages].flat())].filter((message) => !known.includes(message));
    this.pushObjects(added.map((message) => ({ attribute, message })));
    announce(this, attribute);
  }

  remove(field: string): void {
    this.removeObjects(this.errorsFor(field));
    announce(this, field);
  }

  override clear(): this {
    for (const field of new Set(this.map(({ attribute }) => attribute))) this.remove(field);
    return this;
  }
}

function announce(errors: Errors, field: string): void {
  for (const key of [field, 'messages', 'isEmpty']) notifyPropertyChange(errors, key);
}

recognize(Errors, isErrors);
