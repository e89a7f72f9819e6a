// npm start [-- <Vite's options, such as --port 4300>]
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { prepare } from './support/prepare.mjs';
import { binOf, root } from './support/run.mjs';

prepare();

// Embroider looks for the app in the working directory. Vite runs in this process, so signals reach it.
process.chdir(join(root, 'tests/dummy'));
await import(pathToFileURL(binOf('vite')));
