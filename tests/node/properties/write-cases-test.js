// Cases that the random test of writes has found. `writes/database.js` has the rows that each begins with.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setupWorld } from './writes/script.js';

for (const place of ['store', 'draft']) {
  test(`a graph's move in the ${place} waits for a save that lists the record where it was`, async (t) => {
    const { world, database, out, [place]: user } = setupWorld(t, { style: 'listed' });
    await user.save('p2');
    user.set('t3.project', 'p1');
    await user.save();
    assert.deepEqual(out(), ['PUT /projects/2']);

    await world.drain();
    assert.deepEqual([database.get('t3.project'), user.find('t3').hasChanges], ['p1', false]);
  });

  test(`a record that the ${place} moves while it is created joins its next owner first`, async (t) => {
    const { world, database, [place]: user } = setupWorld(t, { style: 'listed' });
    user.create('t4', 'Mow', 'p2');
    await user.save();
    user.set('t4.project', 'p1');
    await user.save();
    await world.drain();

    assert.deepEqual([database.get('t4.project'), user.shows('t4.project')], ['p1', 'p1']);
  });

  test(`a fragment in the ${place} that names a record which the same save deletes ends up empty`, async (t) => {
    const { world, database, [place]: user } = setupWorld(t);
    user.set('p1.contact', 'u1');
    user.delete('u1');
    await user.save();
    await world.drain();

    assert.deepEqual([database.get('p1.contact'), user.find('p1').hasChanges], [null, false]);
  });

  test(`an edit that the ${place} takes back during a save does not hide what the server says`, async (t) => {
    const { world, [place]: user } = setupWorld(t, { changedOnly: true });
    await user.save('u1');
    user.find('u1').note = 'Typed';
    user.find('u1').rollback();
    world.server.asOther(() => world.database.set('u1.note', 'Theirs'));
    await world.drain();

    assert.deepEqual([user.shows('u1.note'), user.find('u1').hasChanges], ['Theirs', false]);
  });
}

test('an embedded record is deleted by the owner that the server has it in', async (t) => {
  const { world, database, store, draft } = setupWorld(t, { style: 'embedded' });
  store.set('t3.project', 'p1');
  draft.delete('t3');
  await draft.save();
  await world.drain();

  assert.deepEqual([database.has('t3'), store.find('t3')], [false, undefined]);
});

test('a nested child that gets the id of a deleted member takes none of its edits', async (t) => {
  const { world, database, store } = setupWorld(t, { style: 'nested', reusesIds: true });
  world.server.asOther(() => database.delete(database.rows.get('t3')));
  store.create('t4', 'Mow', 'p2');
  await store.save('p2');
  store.set('t3.name', 'Call twice');
  await world.drain();

  assert.deepEqual([store.find('t4').id, store.shows('t4.name'), store.find('t4').hasChanges], ['3', 'Mow', false]);
});

test("such a child is not taken for someone else's new member", async (t) => {
  const { world, database, store } = setupWorld(t, { style: 'nested', reusesIds: true });
  world.server.asOther(() => database.set(`${database.insert('t9').key}.project`, 'p1'));
  store.delete('t1');
  store.create('t4', 'Mow', 'p1');
  const call = await store.save();
  await world.drain();

  assert.deepEqual([call.outcome.error, store.find('t4').id, store.find('t9').id], [undefined, '1', '4']);
});

test("a draft's list of fragments stays as it is when a read shows that its lost save was done", async (t) => {
  const { world, database, draft, answer } = setupWorld(t);
  const { links } = draft.find('p1');
  links.createFragment({ url: 'c' });
  links.removeFragment(links[0]);
  draft.wish('p1.links', 'b,c');
  await draft.save();
  await answer('done, but its answer lost');
  world.server.pushRows(database.all());

  assert.equal(draft.shows('p1.links'), 'b,c');
});

test("a draft gives up a list's new member when that is unloaded, if no request could carry it", async (t) => {
  const { world, store, draft } = setupWorld(t);
  draft.find('p1').tasks.push(draft.find('t3'));
  store.find('t3').unloadRecord();

  assert.equal(world.draft.hasChanges, false);
});

test("a draft keeps a move that another record's answer has overtaken", async (t) => {
  const { world, draft } = setupWorld(t, { style: 'embedded' });
  draft.set('t3.project', 'p1');
  await draft.save();
  draft.set('t1.project', 'p2');
  await draft.save('t1');
  await world.drain();

  assert.equal(draft.shows('t1.project'), 'p2');
});

test("a move stays an edit while a crossing save's order is unknown, though the next save of that list ends", async (t) => {
  const { world, database, store } = setupWorld(t, { style: 'listed' });
  await store.save('p1');
  store.set('t1.project', 'p2');
  await store.save('p2');
  await store.save('p1');
  await world.drain();

  assert.deepEqual([database.get('t1.project'), store.shows('t1.project')], [null, 'p2']);
  assert.equal(store.find('t1').hasChanges, true);
});

test("saveAll sends an edit that takes back what a draft's save is sending", async (t) => {
  const { world, database, store, draft } = setupWorld(t);
  store.set('t1.project', 'p2');
  await draft.save('t1');
  store.set('t1.project', 'p1');
  await store.save();
  await world.drain();

  assert.deepEqual([database.get('t1.project'), store.find('t1').hasChanges], ['p1', false]);
});

test("a draft applies a fragment that names one of the store's new records", (t) => {
  const { world, store, draft } = setupWorld(t);
  const user = world.store.createRecord('user', { name: 'Cy' });
  draft.find('p1').address.contact = world.draft.edit(user);
  world.draft.apply();

  assert.ok(store.find('p1').address.contact === user);
});
