export const titleOf = (index) => `Task ${index}`;

export function setOnline(isOnline) {
  Object.defineProperty(navigator, 'onLine', { value: isOnline, configurable: true });
}

/** Gives the time that `run` takes, and what it returns. */
export async function timed(run) {
  const start = performance.now();
  const result = await run();
  return { time: performance.now() - start, result };
}

/** Runs `step` for each index below `count`, one after another. */
export const timeEach = (count, step) =>
  timed(async () => {
    for (let index = 0; index < count; index++) await step(index);
  });
