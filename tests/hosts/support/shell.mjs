import { spawn } from 'node:child_process';
import { once } from 'node:events';

const TIMEOUT = 15 * 60_000;

// Under `npm run`, these would point a host's npm at this repository.
const isInherited = (name) => !/^npm_(?:package_|lifecycle_|config_(?:local_)?prefix$)|^INIT_CWD$/.test(name);
const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => isInherited(name)));

/** Runs a command and gives its output, or fails with the end of it. */
export async function shell(cwd, [command, ...args]) {
  const child = spawn(command, args, {
    cwd,
    env: { ...inherited, NO_COLOR: '1', npm_config_prefer_offline: 'true', npm_config_audit: 'false' },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: TIMEOUT,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));

  const [code, signal] = await once(child, 'close');
  if (code === 0) return output;
  const tail = output.split('\n').slice(-80).join('\n');
  throw new Error(`\`${[command, ...args].join(' ')}\` ended with ${code ?? signal} in ${cwd}\n${tail}`);
}
