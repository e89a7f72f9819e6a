import { collectionAction } from 'ember-api-actions';
import { setupTest } from 'ember-qunit';
import { module, test } from 'qunit';
import { setupServer } from '../helpers/setup-server';

const jsonapi = { version: '1.0' };
const ripe = (id) => ({ type: 'fruits', id, attributes: { 'is-ripe': true } });

module('ember-api-actions', function (hooks) {
  setupTest(hooks);
  setupServer(hooks);

  hooks.beforeEach(function () {
    this.fruit = this.store.push({ data: { type: 'fruit', id: '1', attributes: { isRipe: false } } });
  });

  test("a member action goes to the record's URL, and its answer is pushed", async function (assert) {
    this.answer = () => ({ jsonapi, data: ripe('1') });

    assert.strictEqual(await this.fruit.ripen({ days: 2 }), this.fruit);
    assert.deepEqual(this.requests, [{ line: 'PUT /api/fruits/1/ripen', body: { days: 2 } }]);
    assert.true(this.fruit.isRipe);
  });

  test("a collection action goes to the type's URL", async function (assert) {
    this.answer = () => ({ jsonapi, data: [ripe('2'), ripe('3')] });

    assert.deepEqual(
      (await this.fruit.citrus({ sour: true })).map(({ id }) => id),
      ['2', '3'],
    );
    assert.strictEqual(this.requests[0].line, 'GET /api/fruits/citrus?sour=true');
  });

  const ofRecords = ['findRecord', 'updateRecord', 'deleteRecord', 'findHasMany', 'findBelongsTo'];
  for (const urlType of [undefined, ...ofRecords, 'findAll', 'findMany', 'query', 'queryRecord', 'createRecord']) {
    test(`it does so with ${urlType ?? 'the default'} for its urlType, on a saved or a new record`, async function (assert) {
      this.answer = () => ({ jsonapi, data: [] });
      const action = collectionAction({ path: 'citrus', urlType });
      for (const fruit of [this.fruit, this.store.createRecord('fruit')]) await action.call(fruit);

      assert.deepEqual(
        this.requests.map(({ line }) => line),
        ['PUT /api/fruits/citrus', 'PUT /api/fruits/citrus'],
      );
    });
  }
});
