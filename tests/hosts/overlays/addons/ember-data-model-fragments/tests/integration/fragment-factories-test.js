import FactoryGuy, { build, make, makeList, setupFactoryGuy } from 'ember-data-factory-guy';
import { setupTest } from 'ember-qunit';
import { module, test } from 'qunit';

FactoryGuy.define('verse', { default: { text: 'Plums' } });
FactoryGuy.define('poem', {
  default: {},
  traits: { long: { verses: FactoryGuy.hasMany('verse', 2) }, sung: { refrain: {} } },
});

const texts = (verses) => verses.map(({ text }) => text);

module('ember-data-factory-guy with fragments', function (hooks) {
  setupTest(hooks);
  setupFactoryGuy(hooks);

  test('make gives a fragment, with no id', function (assert) {
    const verse = make('verse');

    assert.true(this.owner.lookup('service:store').isFragment('verse'));
    assert.deepEqual([verse.text, verse.id ?? null], ['Plums', null]);
  });

  test('make fills in the fragments of a record', function (assert) {
    const poem = make('poem', 'long', 'sung');

    assert.deepEqual(texts([poem.refrain, ...poem.verses.slice()]), ['Plums', 'Plums', 'Plums']);
  });

  test("make takes a fragment, or another record's list of them", function (assert) {
    const { verses } = make('poem', 'long');
    const poem = make('poem', { refrain: makeList('verse', 1, { text: 'Jam' })[0], verses });

    assert.deepEqual(texts([poem.refrain, ...poem.verses.slice()]), ['Jam', 'Plums', 'Plums']);
  });

  test('build writes a list of them', function (assert) {
    assert.deepEqual(build('poem', 'long').data.attributes.verses, [{ text: 'Plums' }, { text: 'Plums' }]);
  });
});
