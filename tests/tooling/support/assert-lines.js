import assert from 'node:assert/strict';

/** Asserts that there is a line for each pattern, in order, and no other. */
export function assertLines(lines, ...patterns) {
  assert.equal(lines.length, patterns.length, `Expected ${patterns.length} lines, but got:\n${lines.join('\n')}`);
  patterns.forEach((pattern, index) => assert.match(lines[index], pattern));
}
