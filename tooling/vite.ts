import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve, sep } from 'node:path';
import type { Plugin, ViteDevServer } from 'vite';
import { CONFIG_FILES, readConfig } from './app/read-config.ts';
import { BuildCheck } from './check/build-check.ts';
import { formatForPage, formatProblem, type Problem } from './check/problem.ts';
import { count } from './count.ts';

const NAME = 'ember-larder';

/** Fails the build if the app's models are wrong, and shows why in the dev server's overlay. */
export default function checkModels(): Plugin {
  let check: BuildCheck | undefined;
  let root: string;
  let isBuild: boolean;

  return {
    name: NAME,

    configResolved({ root: configuredRoot, mode, command, logger }) {
      [root, isBuild] = [configuredRoot, command === 'build'];
      check = isEnabled(root, mode) ? new BuildCheck(root, (text) => logger.warn(text)) : undefined;
    },

    buildStart() {
      const errors = isBuild ? check?.run() : undefined;
      if (errors?.length) this.error(toViteError(root, errors));
    },

    configureServer(server) {
      if (check) watch(server, check);
    },
  };
}

function isEnabled(root: string, mode: string): boolean {
  const path = CONFIG_FILES.map((file) => join(root, file)).find(existsSync);
  if (!path) return readConfig(root).checkModels;

  // Run as ember-cli runs it, since the setting may depend on the environment.
  type Configure = (environment: string) => { [NAME]?: { checkModels?: boolean } };
  const loaded = createRequire(path)(path) as Configure | { default: Configure };
  const configure = typeof loaded === 'function' ? loaded : loaded.default;
  return configure(process.env.EMBER_ENV ?? mode)[NAME]?.checkModels !== false;
}

// A model can be made wrong by a change to another file, so an error is not tied to any module's transform.
function watch({ config, watcher, ws }: ViteDevServer, check: BuildCheck): void {
  let errors: Problem[] = [];
  const showErrors = () => {
    if (errors.length) ws.send({ type: 'error', err: toViteError(config.root, errors) });
  };

  function recheck() {
    const before = errors.map(formatProblem).join('\n');
    try {
      errors = check.run();
    } catch (error) {
      // A folder may vanish while it is read. That must not end the server, and another event will follow.
      return config.logger.warn(`The models could not be checked: ${(error as Error).message}`);
    }
    const after = errors.map(formatProblem).join('\n');
    if (after && after !== before) config.logger.error(after);
    if (before && !after) ws.send({ type: 'full-reload' });
    showErrors();
  }

  recheck();
  ws.on('connection', showErrors);

  let timer: NodeJS.Timeout | undefined;
  watcher.on('all', (_event, path) => {
    if (!resolve(path).startsWith(resolve(config.root, 'app') + sep)) return;
    // Switching branches changes many files at once.
    clearTimeout(timer);
    timer = setTimeout(recheck, 20).unref();
  });
}

function toViteError(root: string, errors: Problem[]) {
  const { message, path, line, column, frame } = errors[0]!;
  const file = join(root, path);
  return {
    plugin: NAME,
    message,
    id: file,
    loc: { file, line, column },
    // The overlay trims this, which would shift a frame's first line.
    frame: [`${count(errors.length, 'error')}:`, `${frame}\n`, ...errors.slice(1).map(formatForPage)].join('\n'),
    stack: '',
  };
}
