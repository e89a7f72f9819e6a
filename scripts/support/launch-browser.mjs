import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { fetchBrowser } from './fetch-browser.mjs';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

const HOW_TO_INSTALL = `The browser tests need a Chrome or Chromium that starts. Install one, then run the tests again:

  Debian    sudo apt-get install chromium
  Ubuntu    sudo snap install chromium
  Fedora    sudo dnf install chromium
  Alpine    apk add chromium
  macOS     brew install --cask google-chrome
  Windows   winget install Google.Chrome

If it is in an unusual place, set CHROME_BIN to its path.`;

function usualPlaces(env) {
  const under = (folders, ...files) =>
    folders.filter(Boolean).flatMap((folder) => files.map((file) => join(folder, file)));

  switch (process.platform) {
    case 'darwin':
      return under(
        ['/Applications', env.HOME && join(env.HOME, 'Applications')],
        'Google Chrome.app/Contents/MacOS/Google Chrome',
        'Chromium.app/Contents/MacOS/Chromium',
      );
    case 'win32':
      return under(
        [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA],
        'Google/Chrome/Application/chrome.exe',
        'Chromium/Application/chrome.exe',
      );
    default:
      return under(['/usr/bin', '/usr/local/bin', '/snap/bin', '/opt/google/chrome'], ...COMMANDS);
  }
}

function findBrowser(env) {
  const onPath = (command) => (env.PATH ?? '').split(delimiter).map((folder) => join(folder, command));

  if (env.CHROME_BIN) {
    const named = [env.CHROME_BIN, ...onPath(env.CHROME_BIN)].find(existsSync);
    if (!named) throw new Error(`CHROME_BIN is ${env.CHROME_BIN}, which does not exist.`);
    return { executablePath: named };
  }

  const installed = [...COMMANDS.flatMap(onPath), ...usualPlaces(env)].find(existsSync);
  return installed ? { executablePath: installed } : fetchBrowser();
}

/** Starts the Chrome or Chromium on this machine, or else one from the npm registry. */
export async function launchBrowser() {
  try {
    return await chromium.launch({
      ...findBrowser(process.env),
      // Chromium refuses to start as root with its sandbox on. Everyone else keeps it.
      chromiumSandbox: process.getuid?.() !== 0,
      args: ['--disable-quic'],
    });
  } catch (cause) {
    throw new Error(`${cause.message}\n\n${HOW_TO_INSTALL}`, { cause });
  }
}
