// What happens around the user: the server and the network take their time, and a second writer is at work.
import { FIELDS, TARGETS } from './facts.js';

/** By name: a change that the second writer may make to a row. */
const CHANGES = {
  edit({ database, row, pick, text, style }) {
    const field = pick(FIELDS[row.type].filter((field) => field !== 'links'));
    const value = field in TARGETS ? (pick([...database.all(TARGETS[field]), undefined])?.key ?? null) : text;
    if (value || field !== 'project' || style !== 'embedded') database.set(`${row.key}.${field}`, value);
  },
  watch({ database, pick }) {
    const [task, user] = ['task', 'user'].map((type) => pick(database.all(type)));
    const fact = task && user && `${task.key}.watchers.${user.key}`;
    if (fact) database.set(fact, !database.get(fact) || null);
  },
  create({ database, pick, text }) {
    const project = pick(database.all('project'));
    if (project) database.set(`${database.insert(`t${text}`).key}.project`, project.key);
  },
  delete: ({ database, row }) => database.delete(row),
};

const unserved = ({ network }) => network.pending.filter(({ answer }) => !answer);

export const surroundingSteps = {
  /** The server deals with a request. Its answer is still on its way. */
  serve({ world, pick }) {
    const request = pick(unserved(world));
    if (request) world.serve(request, pick(['answered', ...world.settings.fates]), 'later');
  },

  answer({ world, pick }) {
    const request = pick(world.network.pending);
    if (!request) return;
    if (request.answer) world.log.push(`network: ${request.method} ${request.path} ends`);
    else world.serve(request, pick(['answered', ...world.settings.fates]));
    world.deliver(request);
  },

  otherWrites({ world, pick, text }) {
    const { database, server, settings } = world;
    const row = pick(database.all(pick(settings.types)));
    if (!row || !settings.hasSecondWriter) return;
    const change = CHANGES[pick(['edit', 'edit', 'edit', 'watch', 'create', 'delete'])];
    // The app would rightly send a child again whose id it was never told, and a key is given out only once.
    if (change === CHANGES.delete && world.nameless.has(row.key)) return;
    const changes = server.asOther(() => change({ database, row, pick, text, style: settings.style }));
    const isPushed = pick([true, false]);
    const told = changes.filter(({ how }) => how !== 'effect').map(({ fact, value }) => `${fact} = ${value}`);
    if (told.length) world.log.push(`other: ${told.join(', ')}${isPushed ? ', pushed' : ''}`);
    if (isPushed) server.push(changes);
  },

  push({ world, pick }) {
    const row = world.database.rows.get(pick(world.keys(pick(world.settings.types))));
    if (!row) return;
    world.log.push(`socket: ${row.key}`);
    world.server.pushRows([row]);
  },
};
