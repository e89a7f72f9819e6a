import Model, { attr } from 'ember-larder/model';
import Transform, { DateTransform } from 'ember-larder/serializer/transform';
import { module, test } from 'qunit';
import { setupApp } from '../support/setup-app';
import { jsonApp } from '../support/wire';

/** `read` gives the attribute that a wire value becomes; `write`, the wire value that an attribute becomes. */
function attribute(type, options = {}, modules = {}) {
  const args = type ? [type, options] : [];
  class Sample extends Model {
    @attr(...args) value;
  }
  const { store } = jsonApp({ 'model:sample': Sample, ...modules });
  let id = 0;
  return {
    read: (value) => store.push(store.normalize('sample', { id: ++id, value })).value,
    write: (value) => store.createRecord('sample', { value }).serialize().value,
  };
}

module('transforms', (hooks) => {
  setupApp(hooks);

  test('string makes text, and keeps null and the empty string', (assert) => {
    const { read, write } = attribute('string');

    assert.deepEqual(['a', 12, '', null].map(read), ['a', '12', '', null]);
    assert.deepEqual(['a', 12, '', null, undefined].map(write), ['a', '12', '', null, null]);
  });

  test('number parses numeric text, and treats the empty string as null', (assert) => {
    const { read, write } = attribute('number');

    assert.deepEqual([3, '1.5', 0, '', null].map(read), [3, 1.5, 0, null, null]);
    assert.deepEqual([3, '1.5', 0, '', null].map(write), [3, 1.5, 0, null, null]);
  });

  test('boolean understands common spellings, and makes null false', (assert) => {
    const { read, write } = attribute('boolean');

    assert.deepEqual([true, 'true', 't', '1', 1].map(read), [true, true, true, true, true]);
    assert.deepEqual([false, 'false', '0', 0, null].map(read), [false, false, false, false, false]);
    assert.deepEqual([true, false, null].map(write), [true, false, false]);
  });

  test('boolean with allowNull keeps null', (assert) => {
    const { read, write } = attribute('boolean', { allowNull: true });

    assert.deepEqual([true, false, null].map(read), [true, false, null]);
    assert.deepEqual([true, false, null].map(write), [true, false, null]);
  });

  test('date reads ISO 8601 text and milliseconds, and writes ISO 8601 in UTC', (assert) => {
    const { read, write } = attribute('date');
    const noon = new Date(Date.UTC(2021, 2, 4, 12));

    assert.deepEqual(['2021-03-04T12:00:00Z', '2021-03-04T14:00:00+02:00', noon.getTime(), null].map(read), [
      noon,
      noon,
      noon,
      null,
    ]);
    assert.deepEqual([noon, null].map(write), ['2021-03-04T12:00:00.000Z', null]);
  });

  test('an attribute without a type passes through untouched', (assert) => {
    const { read, write } = attribute();
    const values = ['1', 1, false, null, { a: [1] }];

    assert.deepEqual(values.map(read), values);
    assert.deepEqual(values.map(write), values);
  });

  test("a custom transform runs in both directions with the attribute's options", (assert) => {
    class List extends Transform {
      deserialize(text, options) {
        return text.split(options.separator);
      }
      serialize(items, options) {
        return items.join(options.separator);
      }
    }
    const { read, write } = attribute('list', { separator: '|' }, { 'transform:list': List });

    assert.deepEqual(read('a|b'), ['a', 'b']);
    assert.strictEqual(write(['c', 'd']), 'c|d');
  });

  test("an app's transform replaces, and may extend, the built-in one of the same name", (assert) => {
    class Seconds extends DateTransform {
      deserialize(seconds) {
        return super.deserialize(seconds * 1000);
      }
      serialize(date) {
        return date.getTime() / 1000;
      }
    }
    const { read, write } = attribute('date', {}, { 'transform:date': Seconds });

    assert.deepEqual(read(60), new Date(60000));
    assert.strictEqual(write(new Date(120000)), 120);
  });
});
