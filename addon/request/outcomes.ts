/** How each finished request has ended, so that its state is known without waiting a turn. */
export const outcomes = new WeakMap<object, PromiseSettledResult<unknown>>();
