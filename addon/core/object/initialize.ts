import { host } from '../host.ts';
import type { Hash } from '../support/values.ts';

/** Marks a class whose instances need the framework's own start-up, for its observers and listeners. */
export const MIXED = Symbol();

export function initialize(instance: { init(): void; [MIXED]?: true }, properties?: object): void {
  for (const key in properties) {
    if (key !== '__proto__') (instance as Hash)[key] = (properties as Hash)[key];
  }
  if (instance[MIXED] && host.objects!.initialize) host.objects!.initialize(instance);
  else instance.init();
}
