const SILENCE_SECONDS = 120;

/** Prints what the page reports (see tests/dummy/tests/report-to-runner.js) until its run ends. `quiet` prints only failures. */
export function runPage(page, url, { quiet = false } = {}) {
  const counts = { passed: 0, failed: 0 };
  let consoleLines = [];
  let lastTest;
  let watchdog;

  return new Promise((resolve, reject) => {
    const stop = (why) => reject(new Error([why, ...consoleLines].join('\n')));
    watchdog = setTimeout(
      () => stop(`No result for ${SILENCE_SECONDS} s after ${lastTest ?? 'the start'}.`),
      SILENCE_SECONDS * 1000,
    );

    function report({ done, name, passed, problems }) {
      if (done) return resolve(counts);
      watchdog.refresh();
      lastTest = name;
      counts[passed ? 'passed' : 'failed']++;
      if (!passed || !quiet) console.log(`${passed ? '✔' : '✖'} ${name}`);
      if (!passed) console.log([...problems, ...consoleLines].join('\n').replace(/^/gm, '    '));
      consoleLines = [];
    }

    page.on('console', (message) => consoleLines.push(`console: ${message.text()}`));
    page.on('pageerror', (error) => consoleLines.push(`uncaught: ${error.stack}`));
    page.on('crash', () => stop('The page crashed.'));
    page
      .exposeFunction('reportToRunner', report)
      .then(() => page.goto(url, { timeout: 0 }))
      .catch(reject);
  }).finally(() => clearTimeout(watchdog));
}
