import QUnit from 'qunit';

// `npm test` provides this function. It is absent when a person opens the page.
const report = globalThis.reportToRunner;

function describe({ message, actual, expected, stack }) {
  const compared = actual !== undefined || expected !== undefined;
  const values = compared ? [`actual: ${QUnit.dump.parse(actual)}`, `expected: ${QUnit.dump.parse(expected)}`] : [];
  return [message, ...values, stack?.split('\n').slice(0, 6).join('\n')].filter(Boolean).join('\n');
}

if (report) {
  // Records lead to the whole store.
  QUnit.config.maxDepth = QUnit.dump.maxDepth = 4;

  QUnit.on('testEnd', ({ fullName, status, errors }) =>
    report({ name: fullName.join(' > '), passed: status === 'passed', problems: errors.map(describe) }),
  );
  QUnit.on('error', (error) => report({ name: 'outside any test', problems: [error?.stack ?? String(error)] }));
  QUnit.on('runEnd', () => report({ done: true }));
}
