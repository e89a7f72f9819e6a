// Joins the core to Ember. Every entry point but `core` imports this first.
import { getOwner, setOwner } from '@ember/application';
import { advisor } from '../core/advice/advisor.ts';
import { type Host, host } from '../core/host.ts';
import { emberObjects } from './objects.ts';
import { reactivity } from './reactivity.ts';
import { waitInTests } from './wait-in-tests.ts';

Object.assign(host, reactivity, {
  objects: emberObjects,
  advisor: process.env.NODE_ENV === 'production' ? undefined : advisor,
  wait: waitInTests,
  storeOf: (object) => getOwner(object)?.lookup('service:store'),
  own(object, from) {
    const owner = getOwner(from);
    if (owner) setOwner(object, owner);
  },
} satisfies Host);
