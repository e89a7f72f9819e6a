#!/usr/bin/env node
import { findApp } from './app/find-app.ts';
import { ownVersion } from './app/manifest.ts';

const USAGE = `Usage: larder <command>

Commands:
  check     Find mistakes in an app's models
  migrate   Move an app from Ember Data to Larder

Run it in an Ember app. "larder <command> --help" says more.`;

// Loaded on demand, so that the check does not wait for the migration's modules.
const COMMANDS = {
  check: () => import('./commands/check.ts'),
  migrate: () => import('./commands/migrate.ts'),
};

function print(text: string): number {
  console.log(text);
  return 0;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === '--help' || name === '-h' || name === 'help') return print(USAGE);
  if (name === '--version') return print(ownVersion());
  if (name === undefined) throw new Error(`Name a command.\n\n${USAGE}`);
  if (!Object.hasOwn(COMMANDS, name)) throw new Error(`There is no command "${name}".\n\n${USAGE}`);

  const { usage, flags, run } = await COMMANDS[name as keyof typeof COMMANDS]();
  if (args.includes('--help') || args.includes('-h')) return print(usage);

  const unknown = args.find((arg) => !flags.includes(arg));
  if (unknown !== undefined) throw new Error(`"larder ${name}" does not take "${unknown}".\n\n${usage}`);
  return run(findApp(process.cwd()), args);
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  console.error(`larder: ${(error as Error).message}`);
  process.exitCode = 2;
}
