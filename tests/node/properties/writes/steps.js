// What the user does. Each step is given the world, the place where it happens, and a way to choose.
import { saveAll } from '../../../../dist/save-all/index.js';
import { read, remove, UNREAD, unlessUnread, write } from './app.js';
import { FIELDS, partsOf, targetOf, TARGETS, typeOf, TYPES } from './facts.js';

/** A record that the user has before them. */
function pickRecord({ world, place, pick }, type = pick(world.settings.types)) {
  const key = pick(world.keys(type));
  const record = world.nameless.has(key) ? undefined : world.find(place, key);
  return record?.key === key ? record : undefined;
}

/** One that they can edit or relate to. */
function pickLive(context, type) {
  const record = pickRecord(context, type);
  return record?.isDeleted ? undefined : record;
}

/** A task that has left its owner is out of sight, unless they put it back. */
function pickShown(context, type, from = pickLive) {
  const record = from(context, type);
  return record && !context.world.isOwnerless(context.place, record.key) ? record : undefined;
}

function edit({ world, place, say }, fact, value, change, how = '') {
  say(`${fact} = ${value}${how}`);
  change();
  world.picture.wish(place, fact, value);
  world.editedAt = world.picture.now();
  if (place === 'draft') world.stranded = world.stranded.filter((wish) => wish.fact !== fact);
}

/** A rollback goes back to what a save is sending, or to what one may have saved. Only the store knows which. */
function takeBack({ world, place }, matches) {
  const { picture, calls } = world;
  for (const wish of picture.wishes[place].values()) {
    const { fact } = wish;
    if (!matches(wish)) continue;
    const isUnsettled = calls.some(({ intent }) => intent.has(fact)) || world.doubted.has(fact);
    // A move that is saved is no edit to take back, but a save that crosses it may make it one again.
    const mayBeUndone = calls.length && fact.endsWith('.project') && world.database.get(fact) === wish.value;
    if (isUnsettled || mayBeUndone) picture.open(place, fact);
    else picture.wishes[place].delete(fact);
  }
  world.editedAt = picture.now();
}

export const everything = ({ store }) => TYPES.flatMap((type) => [...store.peekAll(type)]);

export const userSteps = {
  type(context) {
    const record = pickShown(context);
    if (!record) return;
    const field = context.pick(
      ['name', 'name', 'note', 'city'].filter((field) => FIELDS[typeOf(record.key)].includes(field)),
    );
    const fact = `${record.key}.${field}`;
    const former = context.world.picture.historyOf(fact).at(-2);
    const value = context.pick([0, 0, 1]) && former ? former.value : context.text;
    if (read(record, fact) !== value) edit(context, fact, value, () => write(record, fact, value));
  },

  relate(context) {
    const record = pickLive(context);
    if (!record) return;
    const field = context.pick(FIELDS[typeOf(record.key)].filter((field) => field in TARGETS));
    const fact = `${record.key}.${field}`;
    const target = context.pick([1, 1, 1, 0]) ? pickLive(context, TARGETS[field]) : null;
    if (target === undefined || read(record, fact) === (target?.key ?? null)) return;
    const list = field === 'project' && context.pick([0, 1]) && unlessUnread(() => (target ?? record.project).tasks);
    if (!list || list === UNREAD) edit(context, fact, target?.key ?? null, () => write(record, fact, target));
    else
      edit(
        context,
        fact,
        target?.key ?? null,
        () => (target ? list.push(record) : remove(list, record)),
        ', by the list',
      );
    // To take a task out of one list says nothing of an owner that has been unloaded.
    const { picture, database, unloads } = context.world;
    if (list && !target && unloads.some(({ key }) => key === database.get(fact))) picture.open(context.place, fact);
  },

  watch(context) {
    const [task, user] = [pickShown(context, 'task'), pickLive(context, 'user')];
    if (!task || !user) return;
    const fact = `${task.key}.watchers.${user.key}`;
    const shown = read(task, fact);
    if (shown === UNREAD || (shown && !task.watchers.includes(user))) return;
    edit(context, fact, !shown || null, () => (shown ? remove(task.watchers, user) : task.watchers.push(user)));
  },

  link(context) {
    const project = pickLive(context, 'project');
    if (!project) return;
    const link = context.pick([undefined, ...project.links]);
    const urls = project.links.filter((other) => other !== link).map(({ url }) => url);
    const change = () =>
      link ? project.links.removeFragment(link) : project.links.createFragment({ url: context.text });
    const { picture, database } = context.world;
    const fact = `${project.key}.links`;
    const added =
      database.rows.get(project.key)?.isUntold && context.place === 'store' && picture.wishes.draft.get(fact);
    const value = (link ? urls : [...urls, context.text]).join() || null;
    const isUnknown = !urls.length && picture.historyOf(fact).every((event) => event.place !== 'store');
    edit(context, fact, value, change);
    // What the draft adds to a list that is unknown follows the members that the store comes to show.
    if (isUnknown && added?.value && added.at > database.rows.get(project.key).knownAt)
      picture.wish('draft', fact, `${value},${added.value}`);
  },

  create(context) {
    const { world, place, pick, text } = context;
    const type = pick(world.settings.types);
    const key = `${type[0]}${world.keys(type).length + 1}`;
    const project = type === 'task' ? pickLive(context, 'project') : undefined;
    if (type === 'task' && !project) return;
    const rest = { task: { project }, project: { address: { city: null } } }[type];
    const create = () => world.held[place].set(key, world[place].createRecord(type, { key, name: text, ...rest }));
    edit(context, `${key}.exists`, true, create, project ? `, in ${project.key}` : '');
    world.picture.wish(place, `${key}.name`, text);
    if (project) world.picture.wish(place, `${key}.project`, project.key);
    if (type === 'project') world.picture.wish(place, `${key}.city`, null);
  },

  delete(context) {
    const record = pickShown(context);
    if (!record) return;
    const { world, place, pick } = context;
    const isSaved = pick([true, false]);
    edit(context, `${record.key}.exists`, null, () => isSaved || record.deleteRecord(), isSaved ? ', and save' : '');
    if (place === 'draft') world.stranded = world.stranded.filter(({ fallen }) => fallen !== record.key);
    if (isSaved) world.save(place, () => record.destroyRecord());
  },

  rollback(context) {
    const record = pickShown(context, undefined, pickRecord);
    if (!record) return;
    const { world, place } = context;
    const { key } = record;
    context.say(`${key}.rollback()`);
    record.rollback();
    takeBack(context, ({ fact, value }) => partsOf(fact).key === key || (fact.endsWith('.project') && value === key));
    // A task that has left it comes back, if the store had it there.
    const hasHeld = (fact) =>
      fact.endsWith('.project') && world.picture.historyOf(fact).some(({ value }) => value === key);
    world.picture.release(place, ({ fact }) => hasHeld(fact));
    if (place === 'draft') world.stranded = world.stranded.filter(({ fallen }) => fallen !== key);
  },

  save(context) {
    const record = pickShown(context, undefined, pickRecord);
    if (!record) return;
    context.say(`${record.key}.save()`);
    context.world.save(context.place, () => record.save());
  },

  saveGraph(context) {
    const { world, place, pick, say } = context;
    const atomic = world.settings.style === 'json-api' && pick([true, false]);
    const suffix = atomic ? ', atomically' : '';
    if (place === 'draft') {
      say(`save()${suffix}`);
      return void world.save(place, () => world.draft.save({ atomic }), { isGraph: true });
    }
    const project = pick([0, 1]) && pickRecord(context, 'project');
    say(`saveAll of ${project ? `${project.key}, its tasks and owner` : 'everything'}${suffix}`);
    if (project)
      world.save(place, () => saveAll([project], { atomic, include: 'tasks,owner' }), { isPartOfGraph: true });
    else world.save(place, () => saveAll(everything(world), { atomic }), { isGraph: true });
  },

  invoke(context) {
    const record = pickShown(context);
    if (!record || record.isNew) return;
    const { world, place, say, text } = context;
    say(`an action sets ${record.key}.note = ${text}`);
    const options = { data: { note: text }, returns: 'record' };
    world.call(() => record.store.invoke(record, 'stamp', options), { place, intent: new Map() });
  },

  reference(context) {
    const [task, user] = [pickShown(context, 'task'), pickLive(context, 'user')];
    if (!task || !user || task.isNew || user.isNew) return;
    const { picture } = context.world;
    const fact = `${task.key}.watchers.${user.key}`;
    const [method, value] = context.pick([
      ['add', true],
      ['remove', null],
    ]);
    context.say(`${task.key}.hasMany('watchers').${method}([${user.key}])`);
    // Once the server has agreed, it is the user's last word, unless they have spoken since.
    picture.open('store', fact);
    const opened = picture.wishes.store.get(fact);
    const [ofTask, ofUser] = [task, user].map(({ key }) => context.world.find('store', key));
    const isHeld = () =>
      [ofTask, ofUser].every((record) => record && context.world.find('store', record.key) === record);
    const onSuccess = () => picture.wishes.store.get(fact) === opened && isHeld() && picture.wish('store', fact, value);
    const intent = new Map([[fact, [{ fact, value, place: 'store', at: picture.now() }]]]);
    if (context.place === 'draft') picture.open('draft', fact);
    context.world.call(() => task.hasMany('watchers')[method]([user]), { place: 'store', intent, onSuccess });
  },

  reload(context) {
    const record = pickShown(context, undefined, pickRecord);
    if (!record || record.isNew) return;
    context.say(`${record.key}.reload()`);
    void context.world.attempt(record.reload());
  },

  /** To unload a record is to give up its edits, and those that name it. */
  unload(context) {
    const { world } = context;
    const record = pickShown({ ...context, place: 'store' }, undefined, pickRecord);
    if (!record || (record.isNew && world.calls.length)) return;
    const { key } = record;
    world.log.push(`store: ${key}.unloadRecord()`);
    record.unloadRecord();
    world.unloads.push({ key, at: world.picture.now() });
    // During a save, so do those that take a record out of it.
    const names = (fact, { value }) => targetOf(fact, value) === key;
    const involves = ({ fact, value }) =>
      partsOf(fact).key === key ||
      (world.calls.length && !value ? world.picture.historyOf(fact) : [{ value }]).some((event) => names(fact, event));
    for (const place of ['store', 'draft']) world.picture.release(place, involves);
    world.stranded = world.stranded.filter(({ fallen }) => fallen !== key);
    world.editedAt = world.picture.now();
  },

  cancel(context) {
    if (context.place !== 'draft') return;
    context.say('rollback()');
    context.world.draft.rollback();
    context.world.stranded = [];
    takeBack(context, () => true);
  },

  apply({ world, place, say }) {
    const { picture, draft } = world;
    if (place !== 'draft' || world.calls.some((call) => call.place === 'draft')) return;
    say('apply()');
    draft.apply();
    for (const wish of picture.wishes.draft.values()) {
      if (picture.isFirm(wish) && world.database.get(wish.fact) !== wish.value)
        picture.wish('store', wish.fact, wish.value);
      else picture.open('store', wish.fact);
    }
    picture.wishes.draft.clear();
    world.stranded = [];
    world.editedAt = picture.now();
  },

  resolve(context) {
    const { world, place, pick } = context;
    const conflict =
      place === 'draft' && pick(world.draft.conflicts.filter(({ field }) => field === 'name' || field === 'note'));
    if (!conflict || conflict.record.isDeleted || world.find(place, conflict.record.key) !== conflict.record) return;
    const value = pick([conflict.mine, conflict.theirs ?? null, context.text]);
    if (world.draft.resolve)
      edit(
        context,
        `${conflict.record.key}.${conflict.field}`,
        value,
        () => world.draft.resolve(conflict, value),
        ', by resolve()',
      );
  },

  /** No write that was waiting may leave after this. The next user reads everything. */
  signOut({ world }) {
    world.log.push('store: unloadAll()');
    world.store.unloadAll();
    for (const place of ['store', 'draft']) world.picture.wishes[place].clear();
    Object.assign(world, { calls: [], stranded: [], editedAt: world.picture.now() });
    return world.drain().then(() => world.server.pushRows(world.database.all()));
  },
};
