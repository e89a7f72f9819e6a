import { host } from '../../core/support/host.ts';

/** Sets whether `settled()` waits for a call of `adapter.ajax` that the store did not make. Ember Data 5 does not. */
export function waitForDirectAjax(shouldWait: boolean): void {
  host.waitForAjax = shouldWait ? host.wait : undefined;
}
