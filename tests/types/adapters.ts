// Overrides as apps write them.
import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import RESTAdapter from 'ember-larder/adapter/rest';
import type { ModelClass, Snapshot } from 'ember-larder/model';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import RESTSerializer, { EmbeddedRecordsMixin } from 'ember-larder/serializer/rest';
import Transform from 'ember-larder/serializer/transform';
import type Store from 'ember-larder/store';
import { expect } from './expect';

export class ApplicationAdapter extends JSONAPIAdapter {
  namespace = 'api';
  retries = 2;

  get headers() {
    return { Authorization: 'Bearer token' };
  }

  urlForFindRecord(id: string, modelName: string, snapshot: Snapshot) {
    return `${super.urlForFindRecord(id, modelName, snapshot)}/full`;
  }

  query(store: Store, type: ModelClass, query: Record<string, unknown>) {
    return super.query(store, type, query);
  }
}

export const Classic = RESTAdapter.extend({
  namespace: 'v1',
  pathForType(modelName: string) {
    expect(this.urlPrefix()).is<string>();
    return String(this._super(modelName));
  },
});

export class PostSerializer extends RESTSerializer.extend(EmbeddedRecordsMixin) {
  primaryKey = 'uuid';
  attrs = { comments: { embedded: 'always' }, title: 'headline' };
}

export class ApplicationSerializer extends JSONAPISerializer {
  keyForAttribute(key: string) {
    return key;
  }
}

export class ListTransform extends Transform {
  deserialize(text: string) {
    return text.split(',');
  }

  serialize(items: string[]) {
    return items.join();
  }
}
