import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before } from 'node:test';
import { fileURLToPath } from 'node:url';

/** Runs a script that prints its port, while the calling suite runs. Its address is `host`. */
export function spawnServer(interpreter, script) {
  const backend = {};
  const cwd = mkdtempSync(join(tmpdir(), 'larder-backend-'));
  let child, closed;

  before(async () => {
    child = spawn(interpreter, [fileURLToPath(script)], {
      cwd,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    closed = once(child, 'close');
    const [port] = await Promise.race([once(child.stdout, 'data'), closed.then(() => [])]);
    if (!port) throw new Error(`${script} ended before it served.`);
    backend.host = `http://127.0.0.1:${parseInt(port)}`;
  });

  after(async () => {
    child.kill('SIGKILL');
    await closed;
    rmSync(cwd, { recursive: true });
  });

  return backend;
}
