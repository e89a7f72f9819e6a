// Every test in the browser fails if it raises a deprecation. These show that such a failure can happen.
import ObjectProxy from '@ember/object/proxy';
import { deprecate } from '@ember/debug';
import { module, test } from 'qunit';
import { takeDeprecations } from '../support/deprecations';

const raisedIds = () => takeDeprecations().map(({ id }) => id);

module('the deprecation check', () => {
  test('it sees an ordinary deprecation', (assert) => {
    const since = { available: '1.0.0', enabled: '1.0.0' };
    deprecate('Old', false, { id: 'control', for: 'ember-larder', since, until: '99.0.0' });

    assert.deepEqual(raisedIds(), ['control']);
  });

  test('it sees one that Ember has staged and not yet switched on', (assert) => {
    ObjectProxy.create({ content: {} });

    assert.true(raisedIds().includes('deprecate-object-proxy'));
  });
});
