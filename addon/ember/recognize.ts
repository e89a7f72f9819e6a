/** Makes `value instanceof Class` true for what passes `test` as well. Subclasses are not affected. */
export function recognize(Class: object, test: (value: object) => boolean): void {
  Object.defineProperty(Class, Symbol.hasInstance, {
    configurable: true,
    value(this: object, value: unknown): boolean {
      if (Function.prototype[Symbol.hasInstance].call(this, value)) return true;
      return this === Class && typeof value === 'object' && value !== null && test(value);
    },
  });
}
