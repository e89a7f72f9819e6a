import { enableAdvice } from './development.ts';
import { plainObjects } from './object/plain-objects.ts';
import { host } from './support/host.ts';

export * from './production.ts';

// Inside an Ember app, its own build decides.
if (host.objects === plainObjects) enableAdvice();
