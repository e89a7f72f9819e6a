import { BroccoliNode, type Tree } from './broccoli-node.ts';
import { BuildCheck } from './check/build-check.ts';
import { formatForPage, type Problem } from './check/problem.ts';

export interface CheckModelsOptions {
  /** The folder with the app's package.json. By default, the working directory. */
  root?: string;
  /** Takes each warning. By default, `console.warn`. */
  warn?: (text: string) => void;
}

/** Fails the build if the models in an app's tree are wrong. Its own output is empty. */
export default class CheckModels extends BroccoliNode {
  #check: BuildCheck;

  constructor(app: Tree | Tree[], { root = process.cwd(), warn = console.warn }: CheckModelsOptions = {}) {
    super([app].flat(), 'CheckModels', 'ember-larder');
    this.#check = new BuildCheck(root, warn);
  }

  override build(): void {
    const errors = this.#check.run(this.inputPaths);
    if (errors.length) throw toBuildError(errors);
  }
}

// Makes the class itself the result of `require`.
export { CheckModels as 'module.exports' };

function toBuildError(errors: Problem[]): Error {
  const { message, path: file, line, column } = errors[0]!;
  const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : '';
  return Object.assign(new Error(message + more), {
    type: 'Model Error',
    // The error page shows this and not the message, so it has to tell everything.
    codeFrame: errors.map(formatForPage).join('\n'),
    location: { file, line, column },
    // Broccoli makes its own `location` of these, and counts columns from 0.
    file,
    line,
    column: column - 1,
  });
}
