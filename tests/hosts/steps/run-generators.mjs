import assert from 'node:assert/strict';
import { shell } from '../support/shell.mjs';

const COMMANDS = [
  'transform money',
  'model author name:string born:date-only blog-posts:has-many',
  'model blog-post title:string rating:number is-draft:boolean fee:money notes author:belongs-to',
  "model admin/topic it's:date parent:belongs-to:admin/topic children:has-many:admin/topic posts:has-many:blog-post",
  'adapter blog-post --base-class rest',
  'adapter admin/topic --base-class blog-post',
  'serializer blog-post',
];

/** Generates one of everything, unaided by the app's formatter, and lints it. The suite's run has their tests. */
export async function runGenerators(app) {
  for (const command of COMMANDS) await app.bin('ember', 'generate', ...command.split(' '), '--no-lint-fix');

  const { extension } = app;
  for (const [kind, name] of COMMANDS.map((command) => command.split(' '))) {
    for (const file of [`app/${kind}s/${name}.${extension}`, `tests/unit/${kind}s/${name}-test.${extension}`]) {
      assert.ok(app.has(file), `${file} is generated`);
    }
  }

  const { scripts } = JSON.parse(app.read('package.json'));
  const linters = ['lint:js', 'lint:format'].filter((name) => name in scripts);
  for (const linter of linters) await shell(app.root, ['npm', 'run', linter]);
  if (extension === 'js') return linters.join(', ');

  // Glint comes next, with the manual's examples.
  await app.bin('tsc', '--noEmit');
  return [...linters, 'tsc'].join(', ');
}
