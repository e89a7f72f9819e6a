// Playwright needs its own build of Firefox. The tests need no driver: they run when their page opens, and print to stdout.
import { execFileSync, spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';

const COMMANDS = ['firefox-esr', 'firefox', '/Applications/Firefox.app/Contents/MacOS/firefox'];

const PREFERENCES = {
  // `dump()` and the page's console go to stdout.
  'browser.dom.window.dump.enabled': true,
  'devtools.console.stdout.content': true,
  // No welcome page may take the foreground, since timers are slowed behind it.
  'browser.aboutwelcome.enabled': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.policy.dataSubmissionEnabled': false,
  // Firefox fetches and sends nothing of its own accord. It knows this address of its remote settings as "none".
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'app.normandy.enabled': false,
  'browser.newtabpage.activity-stream.feeds.system.topsites': false,
  'datareporting.healthreport.uploadEnabled': false,
  'network.connectivity-service.enabled': false,
  'network.captive-portal-service.enabled': false,
  // Whatever else it tries finds no host. The tests' server needs no name.
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
};

function findFirefox({ FIREFOX_BIN, PATH = '' }) {
  const placesOf = (command) => [command, ...PATH.split(delimiter).map((folder) => join(folder, command))];
  const found = (FIREFOX_BIN ? [FIREFOX_BIN] : COMMANDS).flatMap(placesOf).find(existsSync);
  if (found) return found;
  if (FIREFOX_BIN) throw new Error(`FIREFOX_BIN is ${FIREFOX_BIN}, which does not exist.`);
  throw new Error('No Firefox was found. Install it (on Debian, firefox-esr), or set FIREFOX_BIN to its path.');
}

/** A Firefox of one page, with as much of Playwright's browser and page as `runPage` and its caller use. */
class Firefox extends EventEmitter {
  #path = findFirefox(process.env);
  #functions = new Map();
  #profile;
  #process;
  #exit;
  #preferences;

  constructor(preferences) {
    super();
    this.#preferences = { ...PREFERENCES, ...preferences };
  }

  version() {
    return execFileSync(this.#path, ['--version'], { encoding: 'utf8' }).trim().split(' ').at(-1);
  }

  newPage() {
    return this;
  }

  /** The page calls it by printing a line of its name, a space and a JSON value. */
  async exposeFunction(name, callback) {
    this.#functions.set(name, callback);
  }

  async goto(url) {
    this.#profile = mkdtempSync(join(tmpdir(), 'larder-firefox-'));
    const lines = Object.entries(this.#preferences).map(
      ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
    );
    writeFileSync(join(this.#profile, 'user.js'), lines.join('\n'));

    // Without this, a release of Firefox ignores another address for its remote settings.
    const env = { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' };
    this.#process = spawn(this.#path, ['--headless', '--no-remote', '--profile', this.#profile, url], { env });
    this.#exit = once(this.#process, 'exit').then(() => this.emit('crash'));
    for (const input of [this.#process.stdout, this.#process.stderr]) {
      createInterface({ input }).on('line', (line) => this.#read(line));
    }
  }

  #read(line) {
    const [name] = line.split(' ', 1);
    if (this.#functions.has(name)) this.#functions.get(name)(JSON.parse(line.slice(name.length)));
    else this.emit('console', { text: () => line });
  }

  async close() {
    if (!this.#process) return;
    this.#process.kill();
    await this.#exit;
    rmSync(this.#profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

export const launchFirefox = (preferences) => new Firefox(preferences);
