// Models and set-ups shared by the adapter, serializer and transform tests.
import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import RESTAdapter from 'ember-larder/adapter/rest';
import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';
import JSONSerializer from 'ember-larder/serializer/json';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import RESTSerializer from 'ember-larder/serializer/rest';
import { startApp } from './setup-app';

class Author extends Model {
  @attr('string') firstName;
  @hasMany('post', { async: true, inverse: 'author' }) posts;
}

class Post extends Model {
  @attr('string') title;
  @attr('number') wordCount;
  @belongsTo('author', { async: true, inverse: 'posts' }) author;
  @hasMany('comment', { async: true, inverse: 'post' }) comments;
}

class Comment extends Model {
  @attr('string') body;
  @belongsTo('post', { async: true, inverse: 'comments' }) post;
}

class Tag extends Model {
  @attr('string') label;
}

class ReadingList extends Model {
  @attr('string') listName;
  @belongsTo('author', { async: false, inverse: null }) mainAuthor;
  @hasMany('tag', { async: false, inverse: null }) topTags;
}

class Asset extends Model {
  @attr('string') caption;
}

class Photo extends Asset {}

class VideoClip extends Asset {
  @attr('number') seconds;
}

class Gallery extends Model {
  @belongsTo('asset', { async: false, inverse: null, polymorphic: true }) cover;
  @hasMany('asset', { async: false, inverse: null, polymorphic: true }) items;
}

const models = {
  'model:asset': Asset,
  'model:author': Author,
  'model:comment': Comment,
  'model:gallery': Gallery,
  'model:photo': Photo,
  'model:post': Post,
  'model:reading-list': ReadingList,
  'model:tag': Tag,
  'model:video-clip': VideoClip,
};

const app = (Adapter, Serializer) => (modules) =>
  startApp({ ...models, 'adapter:application': Adapter, 'serializer:application': Serializer, ...modules });

/** Payloads with a root key: `{ post: { id, title } }`. */
export const restApp = app(RESTAdapter, RESTSerializer);

/** Bare payloads: `{ id, title }`. */
export const jsonApp = app(RESTAdapter, JSONSerializer);

/** JSON:API documents: `{ data: { type, id, attributes } }`. */
export const jsonApiApp = app(JSONAPIAdapter, JSONAPISerializer);
