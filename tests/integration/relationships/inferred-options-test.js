import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';
import { module, test } from 'qunit';
import { ids } from '../support/documents';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

module('relationships declared without options', (hooks) => {
  setupApp(hooks);

  test('with no options, a relationship is async and finds its type and its inverse', async (assert) => {
    const Team = Model.extend({ name: attr(), members: hasMany() });
    const Member = Model.extend({ team: belongsTo() });
    const { server, load } = startTracker({ 'model:team': Team, 'model:member': Member });
    server.on('GET /teams/1', { id: 1, name: 'Red' });

    const team = await load('member', { id: 5, team: 1 }).get('team');

    assert.strictEqual(team.name, 'Red');
    assert.deepEqual(ids(await team.members), ['5']);
  });

  test('an inverse that could be either of two fields is an error that names both', (assert) => {
    const Team = Model.extend({ members: hasMany('member') });
    const Member = Model.extend({ homeTeam: belongsTo('team'), awayTeam: belongsTo('team') });
    const { load } = startTracker({ 'model:team': Team, 'model:member': Member });

    assert.throws(() => load('team', { id: 1, members: [5] }), /homeTeam.*awayTeam/s);
  });
});
