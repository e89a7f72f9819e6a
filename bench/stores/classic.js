// Runs as ember-larder and as Ember Data: the code is the same.
import JSONAPIAdapter from 'ember-larder/adapter/json-api';
import Model, { attr, belongsTo, hasMany } from 'ember-larder/model';
import JSONAPISerializer from 'ember-larder/serializer/json-api';
import { boot } from '../harness/app.js';
import { expose } from '../workloads.js';

class Post extends Model {
  @attr('string') title;
  @attr('string') slug;
  @attr('string') body;
  @attr('string') status;
  @attr('number') views;
  @attr('number') rating;
  @attr('boolean') featured;
  @attr('string') locale;
  @belongsTo('author', { async: false, inverse: 'posts' }) author;
  @hasMany('comment', { async: false, inverse: 'post' }) comments;
}

class Comment extends Model {
  @attr('string') text;
  @attr('number') likes;
  @belongsTo('post', { async: false, inverse: 'comments' }) post;
}

class Author extends Model {
  @attr('string') name;
  @hasMany('post', { async: false, inverse: 'author' }) posts;
}

expose(() =>
  boot({
    'model:post': Post,
    'model:comment': Comment,
    'model:author': Author,
    'adapter:application': JSONAPIAdapter,
    'serializer:application': JSONAPISerializer,
  }),
);
