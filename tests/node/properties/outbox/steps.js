// What the user does, and what happens to them. Each step returns a line for the log, or nothing if it cannot be done.
import { Draft } from '../../../../dist/draft/index.js';
import { saveAll } from '../../../../dist/save-all/index.js';
import { read, remove, unlessUnread, UNREAD, write } from '../writes/app.js';
import { typeOf } from '../writes/facts.js';

const LOCAL = ['disk', 'message'];

const ofType = (page, type) => page.records.filter(({ key }) => typeOf(key) === type);

/** The user edits in a draft or in the store, saves at once, and gives up what is refused. */
function saving(edit) {
  return (world, pick) => {
    const page = pick(world.pages.filter(({ isUsable, saving }) => isUsable && !saving));
    if (!page) return;
    const { style } = world.settings;
    const draft = pick([undefined, new Draft(page.store)]);
    const touched = [];
    const take = (record) => (touched.push(draft?.edit(record) ?? record), touched.at(-1));
    const create = (type, values) => {
      const key = `${type[0]}${10 + world.tick()}`;
      touched.push((draft ?? page.store).createRecord(type, { key, ...values }));
      return touched.at(-1);
    };
    const facts = unlessUnread(() => edit({ page, pick, take, create, value: `v${world.tick()}` }));
    const giveUp = () => (draft ? draft.rollback() : touched.forEach((record) => record.rollback()));
    if (!facts || facts === UNREAD) return giveUp();

    const call = { page, at: world.tick() };
    const atomic = style === 'json-api' && pick([false, true]);
    world.promises.add(call, facts);
    page.saving++;
    const ended = (outcome) => (error) => {
      // The steps of a graph that the page's end cuts short are left for the next page.
      if (page.isDead || (page.isLeaving && outcome === 'rejected')) return;
      // So is a save that another tab's sign-out has cut short.
      if (outcome === 'rejected' && /signed out/.test(page.storage.error?.message)) return void page.saving--;
      Object.assign(call, { outcome, endedAt: world.tick(), isClaimed: !!page.storage.error });
      world.log.push(`  ${page.name}'s save has ${outcome}${outcome === 'rejected' ? `: ${error.message}` : ''}`);
      page.saving--;
      if (outcome === 'rejected') giveUp();
    };
    (draft?.save({ atomic }) ?? saveAll(touched, { atomic })).then(ended('resolved'), ended('rejected'));
    return `${page.name} saves ${facts.map((fact) => fact.join(' = ')).join(', ')}${draft ? ' in a draft' : ''}${atomic ? ', atomic' : ''}`;
  };
}

const created = (record, name) => [
  [`${record.key}.exists`, true],
  [`${record.key}.name`, name],
];

const USER = {
  rename: saving(({ page, pick, take, value }) => {
    const record = pick(page.records);
    const fact = `${record?.key}.${pick(['name', 'note'])}`;
    return record && (write(take(record), fact, value), [[fact, value]]);
  }),
  editFragment: saving(({ page, pick, take, value }) => {
    const project = pick(ofType(page, 'project').filter(({ address }) => address));
    return project && (write(take(project), `${project.key}.city`, value), [[`${project.key}.city`, value]]);
  }),
  createTask: saving(({ page, pick, take, create, value }) => {
    const project = pick(ofType(page, 'project'));
    const task = project && create('task', { name: value, project: take(project) });
    return task && [...created(task, value), [`${task.key}.project`, project.key]];
  }),
  createGraph: saving(({ create, value }) => {
    const user = create('user', { name: `${value}u` });
    const project = create('project', { name: value, owner: user });
    const task = create('task', { name: `${value}t`, project });
    user.favorite = project;
    return [
      ...[user, project, task].flatMap((record) => created(record, record.name)),
      [`${task.key}.project`, project.key],
      [`${project.key}.owner`, user.key],
      [`${user.key}.favorite`, project.key],
    ];
  }),
  move: saving(({ page, pick, take }) => {
    const task = pick(ofType(page, 'task'));
    const project = pick(ofType(page, 'project').filter((other) => task?.project && other !== task.project));
    if (!project) return;
    take(task.project);
    take(task).project = take(project);
    return [[`${task.key}.project`, project.key]];
  }),
  watch: saving(({ page, pick, take }) => {
    const [task, user] = [pick(ofType(page, 'task')), pick(ofType(page, 'user'))];
    if (!task || !user) return;
    const fact = `${task.key}.watchers.${user.key}`;
    const isAdded = !read(task, fact);
    if (isAdded) take(task).watchers.push(take(user));
    else remove(take(task).watchers, take(user));
    return [[fact, isAdded || null]];
  }),
  delete: saving(({ page, pick, take }) => {
    const task = pick(ofType(page, 'task'));
    return task && (take(task).deleteRecord(), [[`${task.key}.exists`, null]]);
  }),
};

/** The user looks at the server before they send an uncertain create again. What a discard takes back, they have given up. */
export async function settle(world, page, entry, isDiscarded) {
  const { promises } = world;
  const isCreated = ({ id, key }) => !id && world.database.has(key);
  const isUncertain = entry.status === 'uncertain';
  // A request that is still on its way would arrive behind the user's back.
  if (isUncertain) await world.drain(['request']);
  const created = isUncertain ? [...page.records, entry.record, ...promises.deletedCreates].filter(isCreated) : [];
  const mayDouble = created.length > 0;
  const line = `${page.name} ${isDiscarded || mayDouble ? 'discards' : 'retries'} the ${entry.status} ${entry.operation} of ${entry.record?.key}`;
  world.log.push(line);
  if (!isDiscarded && !mayDouble) {
    // To keep mine is to ask for it again, though the server may have had it once.
    for (const { record, field } of entry.conflicts) promises.renew(page.keyOf(record), field);
    return void entry.retry().catch((error) => world.log.push(`  ${error.message}`));
  }
  const before = promises.shownIn(page);
  if (entry.operation === 'create') created.push({ key: entry.record?.key });
  // An update of a project creates the tasks that it embeds or nests.
  const isCarried = ({ key }) => world.database.get(`${key}.project`) === entry.record?.key;
  if (['embedded', 'nested'].includes(world.settings.style)) created.push(...promises.deletedCreates.filter(isCarried));
  entry.discard().catch((error) => world.log.push(`  ${error.message}`));
  await world.drain(LOCAL);
  const after = promises.shownIn(page, { isStrict: true });
  // The delete of a record whose create is discarded goes with it, though no page could show the difference.
  const isAboutCreated = ({ fact }) => created.some(({ key }) => fact === `${key}.exists`);
  for (const wish of before) wish.isGivenUp ||= !after.includes(wish) || isAboutCreated(wish);
}

export function setOnline(world, isUp, isTold) {
  world.isUp = isUp;
  navigator.onLine = isUp || !isTold;
  if (isUp || isTold) world.window.dispatchEvent(new Event(isUp ? 'online' : 'offline'));
}

const WORLD = {
  async happen(world, pick, choice) {
    for (let count = 1 + pick([0, 1, 2, 4, 8]); count && world.possible.length; count--) {
      choice = (choice * 48271 + 1) % 0x7fffffff;
      await world.run(world.possible[choice % world.possible.length], choice >> 8);
    }
    return 'a little happens';
  },
  async rest(world, _pick, choice) {
    await world.drain(undefined, choice + 1);
    for (const page of world.pages) if (page.isUsable) world.promises.checkShown(page);
    return 'all happens';
  },
  async wait(world) {
    await world.wait(61_000, world.isUp ? undefined : LOCAL);
    return 'a minute passes';
  },
  network(world, pick) {
    const isTold = pick([true, true, false]);
    setOnline(world, !world.isUp, isTold);
    return world.isUp ? 'the network is back' : `the network goes${isTold ? '' : ' unnoticed'}`;
  },
  reload(world, pick) {
    const page = pick(world.livePages);
    const how = pick(['crashes', 'crashes', 'is closed', 'signs out', 'is upgraded']);
    if (how === 'is closed') page.store.destroy();
    else if (how === 'signs out') page.store.unloadAll();
    else if (how === 'is upgraded') world.version++;
    if (how === 'is closed' || how === 'signs out')
      Object.assign(page, { hasSignedOut: true, isReady: false, isFrozen: false, isLeaving: true });
    else world.crash(page);
    for (const other of world.livePages) if (other.isLeaving && other !== page) world.crash(other);
    world.clock.now++;
    return `${page.name} ${how}, and ${world.open().name} opens`;
  },
  openTab: (world) => world.livePages.length < 3 && `${world.open().name} opens`,
  freeze(world, pick) {
    const page = pick(world.livePages);
    page.isFrozen = !page.isFrozen;
    return `${page.name} ${page.isFrozen ? 'freezes' : 'thaws'}`;
  },
  expire(world) {
    world.token = `token${world.tick()}`;
    return 'the token expires';
  },
  signIn(world) {
    for (const page of world.livePages) page.token = world.token;
    for (const page of world.livePages) if (page.isUsable) void page.outbox.send();
    return 'the user signs in';
  },
  writeAsOther(world, pick) {
    const { database } = world;
    const { key, type } = pick(database.all());
    const field = pick(['name', 'note', 'note', { project: 'city', task: 'project', user: 'note' }[type]]);
    const value = field === 'project' ? pick(database.all('project')).key : `other${world.tick()}`;
    world.promises.noteMet(`${key}.${field}`);
    world.server.asOther(() => database.set(`${key}.${field}`, value));
    world.promises.changedByOther.add(`${key}.${field}`);
    if (field === 'project') world.promises.undo(`${key}.project`);
    return `another user sets ${key}.${field} = ${value}`;
  },
  async decide(world, pick) {
    await world.drain(LOCAL);
    const page = pick(world.pages.filter(({ isUsable, saving }) => isUsable && !saving));
    const entry = pick(page?.outbox.entries.filter(({ status }) => status !== 'sending') ?? []);
    if (entry) await settle(world, page, entry, pick([false, true]));
  },
};

export const STEPS = { ...USER, ...WORLD };

export const WEIGHTS = {
  ...{ rename: 5, editFragment: 1, createTask: 3, createGraph: 2, move: 2, watch: 2, delete: 2 },
  ...{
    happen: 10,
    rest: 8,
    wait: 1,
    network: 3,
    reload: 4,
    openTab: 1,
    freeze: 1,
    expire: 1,
    signIn: 1,
    writeAsOther: 3,
    decide: 2,
  },
};
