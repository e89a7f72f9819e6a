// The models of a small blog, on JSON:API.
import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import { startApp } from './setup-app';

export class Post extends Model {
  @attr('string') title;
  @attr('string') body;
  @attr('date') publishedAt;
  @belongsTo('author', { async: true, inverse: 'posts' }) author;
  @belongsTo('author', { async: false, inverse: null }) editor;
  @belongsTo('category', { async: false, inverse: 'posts' }) category;
  @hasMany('comment', { async: true, inverse: 'post' }) comments;
  @hasMany('tag', { async: false, inverse: 'posts' }) tags;
  @hasMany('attachment', { async: false, inverse: 'post', polymorphic: true }) attachments;
}

export class Author extends Model {
  @attr('string') name;
  @belongsTo('profile', { async: false, inverse: 'author' }) profile;
  @hasMany('post', { async: true, inverse: 'author' }) posts;
}

export class Profile extends Model {
  @attr('string') bio;
  @belongsTo('author', { async: false, inverse: 'profile' }) author;
}

export class Comment extends Model {
  @attr('string') text;
  @belongsTo('post', { async: true, inverse: 'comments' }) post;
}

export class Tag extends Model {
  @attr('string') label;
  @hasMany('post', { async: false, inverse: 'tags' }) posts;
}

export class Category extends Model {
  @attr('string') name;
  @belongsTo('category', { async: false, inverse: 'children' }) parent;
  @hasMany('category', { async: false, inverse: 'parent' }) children;
  @hasMany('post', { async: false, inverse: 'category' }) posts;
}

export class Attachment extends Model {
  @attr('string') caption;
  @belongsTo('post', { async: false, inverse: 'attachments', as: 'attachment' }) post;
}

export class Photo extends Attachment {
  @attr('number') width;
}

export class Video extends Attachment {
  @attr('number') seconds;
}

/** Starts the blog. `modules` adds registrations or replaces them. */
export function startBlog(modules) {
  return startApp({
    'adapter:application': JSONAPIAdapter,
    'serializer:application': JSONAPISerializer,
    'model:attachment': Attachment,
    'model:author': Author,
    'model:category': Category,
    'model:comment': Comment,
    'model:photo': Photo,
    'model:post': Post,
    'model:profile': Profile,
    'model:tag': Tag,
    'model:video': Video,
    ...modules,
  });
}
