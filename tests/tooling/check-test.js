import { describe, test } from 'node:test';
import { Checker } from '../../dist/tooling/check/checker.js';
import { assertLines } from './support/assert-lines.js';
import { makeApp, manifest, model } from './support/make-app.js';

/** Asserts all that the check says of an app. A key with no slash names a model, and its value is the class's body. */
function assertProblems(files, ...patterns) {
  const entries = Object.entries(files).map(([key, value]) =>
    /[/.]/.test(key) ? [key, value] : [`app/models/${key}.js`, model(value)],
  );
  const { problems } = new Checker(makeApp(Object.fromEntries(entries)).root).check();
  const lines = problems.map((it) => `${it.path}:${it.line}:${it.column} ${it.severity}: ${it.message}`);
  assertLines(lines, ...patterns);
}

const subclassOf = (parent, body) => model(body, 'Parent', ` import Parent from '${parent}';`);
const addon = (meta, rest) => JSON.stringify({ keywords: ['ember-addon'], 'ember-addon': meta, ...rest });

describe('related models', () => {
  test('a model that does not exist, with the near name', () => {
    assertProblems(
      { user: '', post: "@belongsTo('usre') author;\n  @hasMany('invoice') bills;" },
      /^app\/models\/post.js:4:14 error: post.author relates to the model "usre".* Did you mean "user"\?$/,
      /^app\/models\/post.js:5:12 error: .* Create app\/models\/invoice.js/,
    );
  });

  test('a type that is left out comes from the key', () => {
    assertProblems({ 'blog-post': '', person: '', site: '@belongsTo blogPost; @hasMany({ async: false }) people;' });
    assertProblems({ post: '@hasMany() comments;' }, /post.comments has no type, so it relates to the model "comment"/);
  });

  test("a type may be in any case, and a hasMany's in the plural", () => {
    assertProblems({
      'blog-post': '',
      'app/models/admin/user.js': model(),
      site: `@belongsTo('blogPost') a; @belongsTo('blog_post') b; @hasMany('blogPosts') c; @belongsTo('admin/user') d;`,
    });
  });

  test("the app's own inflections are respected, for the words that they are about", () => {
    assertProblems(
      {
        cow: '',
        farm: '@hasMany kine; @hasMany barns;',
        'app/rules.js': "import { irregular } from 'ember-larder/inflector'; irregular('cow', 'kine');",
      },
      /farm.barns/,
    );
  });

  test('a polymorphic type needs no file', () => {
    assertProblems({
      comment: "@belongsTo('commentable', { polymorphic: true, inverse: 'comments' }) subject;",
      post: "@hasMany('comment', { as: 'commentable', inverse: 'subject' }) comments;",
    });
    assertProblems({ comment: "@belongsTo('commentable', { polymorphic: false }) subject;" }, /"commentable"/);
  });
});

describe('inverses', () => {
  const post = "@hasMany('comment', { inverse: 'post' }) comments;";

  test('sound ones, named on both sides, on one or on none', () => {
    assertProblems({ post, comment: "@belongsTo('post', { inverse: 'comments' }) post;" });
    assertProblems({ post, comment: "@belongsTo('post') post;" });
    assertProblems({ post: '@hasMany comments;', comment: '@belongsTo post;' });
    assertProblems({ user: "@hasMany('user', { inverse: 'friends' }) friends;" });
  });

  test('a missing one, with the near name or else the only one that points back', () => {
    assertProblems(
      { post, comment: "@belongsTo('post') posts;" },
      /post.js:4:34 .*no such relationship. Did you mean "posts"/,
    );
    assertProblems({ post, comment: "@belongsTo('post') article;" }, /Did you mean "article"/);
    assertProblems({ post, comment: '' }, /Add it, or say inverse: null/);
  });

  test('a slip on one side is not blamed on the other', () => {
    assertProblems({ post, comment: "@belongsTo('post', { inverse: 'coments' }) post;" }, /^app\/models\/comment.js/);
  });

  test('one that is no relationship', () => {
    assertProblems({ post, comment: '@attr post;' }, /comment.post is not a relationship/);
  });

  test('one that does not point back', () => {
    assertProblems({ post, user: '', comment: "@belongsTo('user') post;" }, /relates to "user", not to "post"/);
    assertProblems({ post, comment: "@belongsTo('post', { inverse: null }) post;" }, /it has inverse: null/);
    assertProblems(
      { post: `${post} @hasMany('comment') spam;`, comment: "@belongsTo('post', { inverse: 'spam' }) post;" },
      /post.comments has the inverse "post", but comment.post does not point back: its own inverse is "spam"/,
    );
  });

  test('an ambiguous one', () => {
    assertProblems(
      { user: '@hasMany posts;', post: "@belongsTo('user') author; @belongsTo('user') editor;" },
      /user.js:4:12 error: The inverse of user.posts is ambiguous: it could be post.author or post.editor/,
    );
  });

  test('the other side settles it by naming this field, another or none', () => {
    const postWith = (inverse) => `@belongsTo('user') author; @belongsTo('user', { inverse: ${inverse} }) editor;`;
    assertProblems({ user: '@hasMany posts;', post: postWith("'posts'") });
    assertProblems({ user: '@hasMany posts;', post: postWith('null') });
    assertProblems({
      user: "@hasMany posts; @hasMany('post', { inverse: 'editor' }) drafts;",
      post: postWith("'drafts'"),
    });
  });
});

describe('attributes and names', () => {
  test('an unknown transform', () => {
    assertProblems(
      {
        'app/transforms/money-amount.ts': 'export default class {}',
        post: `@attr('strng') a; @attr('money-amont') b; @attr('json') c;
          @attr('moneyAmount') d; @attr('date-only') e; @attr f; @attr({ deep: true }) g; @attr(null) h;`,
      },
      /post.js:4:9 error: post.a uses the transform "strng".* Did you mean "string"/,
      /Did you mean "money-amount"/,
      /Create app\/transforms\/json.js/,
    );
  });

  test('a reserved name, and none of those that only Ember Data reserves', () => {
    assertProblems(
      {
        store: '',
        post: '@attr id; @belongsTo store; @attr __proto__; @attr errors; @attr isNew; @attr type; @attr meta;',
      },
      /post.id has a reserved name. Every record has an id/,
      /post.store has a reserved name. Rename/,
      /post.__proto__ has a reserved name/,
    );
    assertProblems({
      'app/models/post.js': model('@service store;', 'Model', "import { service } from '@ember/service';"),
    });
  });
});

describe('ways to declare a model', () => {
  const sources = {
    'post.js': "import Model, { attr } from 'ember-larder/model'; export default Model.extend({ a: attr('nope') });",
    'post.ts': `import M, { attr as field } from 'ember-larder/model';
      class Post extends M { @field('nope' as const) declare a: string } export { Post as default };`,
    'post.gts': model("b = '😀'; <template>{{this.a}} }</template> @attr('nope') accessor a!: string;"),
    'post/index.js': model('@attr(TYPE) a;', 'Model', 'const TYPE = `nope`;'),
    'old.js': "import DS from 'ember-data'; const { attr } = DS; export default DS.Model.extend({ a: attr('nope') });",
    'star.js':
      "import * as L from 'ember-larder/model'; export default class extends L.default { @L.attr('nope') 'a'; }",
  };
  for (const [file, source] of Object.entries(sources)) {
    test(file, () => assertProblems({ [`app/models/${file}`]: source }, /\.a uses the transform "nope"/));
  }

  test("in an addon's own folder", () => {
    assertProblems(
      {
        'package.json': addon({}, { name: '@shop/common' }),
        'app/models/post.js': "export { default } from '@shop/common/models/post';",
        'addon/models/post.js': model("@attr('nope') a;"),
      },
      /^addon\/models\/post.js:4:9 error/,
    );
  });

  test('a service or a component that is named like a file of a pod is none', () => {
    assertProblems({ 'app/services/adapter.js': 'export default class {}', 'app/components/serializer.js': 'f();' });
  });

  test('pods', () => {
    assertProblems(
      {
        'config/environment.js': "module.exports = () => ({ podModulePrefix: 'shop/pods' });",
        'app/pods/user/model.js': model(),
        'app/pods/user/adapter.js': 'export default class {}',
        'app/pods/money/transform.js': 'export default class {}',
        'app/pods/post/model.js': model("@belongsTo user; @attr('money') price; @belongsTo tag;"),
      },
      /^app\/pods\/post\/model.js.* post.tag/,
    );
  });
});

describe('inheritance', () => {
  test("an inverse may be inherited, through the app's module prefix too", () => {
    const files = {
      'config/environment.js': "module.exports = () => ({ modulePrefix: 'store-front' });",
      animal: "@belongsTo('owner') owner;",
      'app/models/cat.js': subclassOf('store-front/models/animal'),
    };
    assertProblems({ ...files, owner: "@hasMany('cat', { inverse: 'owner' }) cats;" });
    assertProblems({ ...files, owner: "@hasMany('cat', { inverse: 'ownr' }) cats;" }, /Did you mean "owner"/);
  });

  test('an inverse may point to an ancestor', () => {
    assertProblems({
      animal: '',
      'app/models/cat.js': subclassOf('./animal', "@belongsTo('owner', { inverse: 'pets' }) owner;"),
      owner: "@hasMany('animal') pets;",
    });
  });

  test('a mistake in a base class or a mixin is reported once, where it is', () => {
    assertProblems(
      {
        'app/mixins/dated.js': `import Mixin from '@ember/object/mixin'; import { attr } from 'ember-larder/model';
          export default Mixin.create({ at: attr('dat') });`,
        'app/models/animal.js': model(
          "@attr('strin') name;",
          'Model.extend(Dated)',
          "import Dated from '../mixins/dated';",
        ),
        'app/models/cat.js': subclassOf('./animal'),
      },
      /^app\/mixins\/dated.js:2:\d+ error: animal.at/,
      /^app\/models\/animal.js:4:9 error: animal.name/,
    );
  });

  test('a circle of imports ends', () => {
    assertProblems({
      'app/models/a.js': subclassOf('./b'),
      'app/models/b.js': subclassOf('./a'),
      'app/models/c.js': "export { default } from './c';",
    });
  });
});

describe('what it cannot know', () => {
  const post = "@hasMany('comment', { inverse: 'post' }) comments;";
  const comments = {
    're-exported from an addon': "export { default } from 'blog/models/comment';",
    "extending an addon's class": subclassOf('blog/models/comment'),
    "with an addon's mixin": model('', 'Model.extend(Owned)', "import Owned from 'blog/owned';"),
    'made by a function': model('', 'withPost(Model)', "import withPost from '../utils/with-post';"),
    'with a class decorator': "import Model from 'ember-larder/model'; @owned export default class extends Model {}",
    'with a spread': "import Model from 'ember-larder/model'; export default Model.extend({ ...fields });",
    'with a decorator of its own': model('@parent post;', 'Model', "import parent from '../utils/parent';"),
    'that does not parse': 'export default class {',
  };
  for (const [name, source] of Object.entries(comments)) {
    test(`a model ${name}`, () => assertProblems({ post, 'app/models/comment.js': source }));
  }

  test('a model that is reopened', () => {
    assertProblems({ post, comment: '', 'app/more.js': "import Comment from './models/comment'; Comment.reopen({});" });
  });

  test('computed types and options', () => {
    assertProblems({
      user: '@hasMany posts;',
      post: `@belongsTo(typeOf('x')) a; @attr(\`\${kind}-amount\`) b; @belongsTo('ghost', options()) c;
        @belongsTo('user', { inverse: name() }) d; @belongsTo('user') e; @belongsTo('user') f;
        @belongsTo('user', { inverse: 'nope', ...rest }) g;`,
    });
  });

  test('a package of the same monorepo that is not installed yet', () => {
    const files = { 'package.json': manifest({ common: 'workspace:*' }), post: '@belongsTo ghost;' };
    assertProblems(files);
    assertProblems({ ...files, 'node_modules/common/package.json': addon({}) }, /post.ghost/);
  });

  test("another library's attr", () => {
    assertProblems({ 'app/models/a.js': "import { attr } from 'orbit'; export default class { @attr('nope') id; }" });
  });

  test('models and transforms of addons, and those that are registered', () => {
    assertProblems(
      {
        'package.json': manifest({ v1: '*', v2: '*' }, { 'ember-addon': { paths: ['lib/own'] } }),
        'node_modules/v1/package.json': addon({}, { dependencies: { nested: '*' } }),
        'node_modules/v1/app/models/tag.js': '',
        'node_modules/v1/addon/initializers/v1.js': "app.register('transform:fragment', Fragment);",
        'node_modules/nested/package.json': addon({}),
        'node_modules/nested/app/transforms/money.js': '',
        'node_modules/v2/package.json': addon({ 'app-js': { './models/user.js': './dist/user.js' } }),
        'lib/own/package.json': addon({}),
        'lib/own/app/models/site.js': '',
        'app/initializers/more.js': "app.register('model:page', Page); app.register(`model:cms-${name}`, Cms);",
        'app/adapters/tag.js': 'export default class {}',
        post: `@hasMany tags; @belongsTo user; @belongsTo site; @belongsTo page; @belongsTo cmsBlock;
          @attr('money') a; @attr('fragment') b; @belongsTo ghost;`,
      },
      /post.ghost/,
    );
  });
});

test('an adapter or serializer that is named for no model is a warning, unless something uses it', () => {
  const empty = 'export default class {}';
  assertProblems(
    {
      'ssh-key': '',
      post: '',
      'app/adapters/application.js': "export { default } from './base';",
      'app/adapters/base.js': empty,
      'app/adapters/search.js': empty,
      'app/routes/search.js': "store.adapterFor('search');",
      'app/adapters/posts.js': `\n${empty}`,
      'app/serializers/ssh_key.js': empty,
      'app/serializers/.eslintrc.js': 'module.exports = {};',
      'app/serializers/base.js': empty,
    },
    /^app\/adapters\/posts.js:2:1 warning: The adapter "posts" is named for no model.* Did you mean "post"/,
    /^app\/serializers\/base.js:1:1 warning/,
  );
});
