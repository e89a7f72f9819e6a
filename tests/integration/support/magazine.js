// An app with routes but no route files.
import { getContext } from '@ember/test-helpers';
import RESTAdapter from 'ember-larder/adapter/rest';
import Model, { attr } from 'ember-larder/model';
import JSONSerializer from 'ember-larder/serializer/json';
import { startApp } from './setup-app';

class Author extends Model {
  @attr('string') name;
}

class BlogPost extends Model {
  @attr('string') title;
}

/** Options for `setupApp` and `createApplication`. */
export const magazine = {
  modules: {
    'adapter:application': RESTAdapter,
    'serializer:application': JSONSerializer,
    'model:author': Author,
    'model:blog-post': BlogPost,
  },
  routes() {
    this.route('post', { path: '/posts/:blog_post_id' });
    this.route('author', { path: '/authors/:author_id' }, function () {
      this.route('post', { path: '/posts/:blog_post_id' });
    });
    this.route('byline', { path: '/by/:author_id/:blog_post_id' });
    this.route('order', { path: '/orders/:order_id' });
    this.route('search');
  },
};

export function startMagazine(modules) {
  const app = startApp(modules);
  app.server.on('GET /authors/2', { id: 2, name: 'Ada' });
  app.server.on('GET /blogPosts/7', { id: 7, title: 'Seventh' });
  return app;
}

export const currentModel = (owner = getContext().owner) => owner.lookup('service:router').currentRoute.attributes;
