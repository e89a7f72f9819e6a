import Model, { attr } from 'ember-larder/model';
import { module, test } from 'qunit';
import { setupApp } from '../support/setup-app';
import { startTracker } from '../support/tracker';

class Album extends Model {
  @attr('string') cover;
  @attr() photos;
}

module('adapters | uploads', (hooks) => {
  setupApp(hooks);

  test("a picker's file and its list of files go as a form, and the answer takes their place", async (assert) => {
    const { store, server } = startTracker({ 'model:album': Album });
    server.on('POST /albums', { id: 1, cover: '/a.txt', photos: ['/a.txt', '/b.txt'] });
    const picked = new DataTransfer();
    for (const name of ['a', 'b']) picked.items.add(new File([name], `${name}.txt`));
    const album = await store.createRecord('album', { cover: picked.files[0], photos: picked.files }).save();

    const [{ body, headers }] = server.requests;
    const form = await new Response(body, { headers }).formData();
    assert.deepEqual(
      [...form].map(([key, file]) => `${key}=${file.name}`),
      ['cover=a.txt', 'photos[]=a.txt', 'photos[]=b.txt'],
    );
    assert.deepEqual([album.cover, album.photos.length, album.hasChanges], ['/a.txt', 2, false]);
  });
});
