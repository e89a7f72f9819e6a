// Shows what other tabs have stored. A notice only names a record, and the rows, which all tabs merge into, say the rest.
import { removeDeleted, unload } from '../core/cache/removal.ts';
import { setSavedEdge } from '../core/cache/server-edges.ts';
import { stateAsOf } from '../core/cache/state-lookup.ts';
import type { Stamp, Timeline } from '../core/cache/timeline.ts';
import { write } from '../core/cache/write.ts';
import { invalidate } from '../core/reads/freshness.ts';
import type { Resource } from '../core/schema/documents.ts';
import { entryOf } from '../core/support/values.ts';
import { type Name, peekNamed } from '../stored/form.ts';
import { dropGhost } from './ghosts.ts';
import { importRow, load, restoreRows } from './load.ts';
import { relayed } from './provenance.ts';
import { RecordRows } from './record-rows.ts';
import { namesIn, recordKey, type RecordRow, timeOf } from './rows.ts';
import type { Session } from './session.ts';

/** The server has spoken of a record, at `time` or later. If it was not by a read, every tab shows it. */
export type Notice = [name: Name, time: number, isNews: boolean];

/** For what was current at an earlier time: it is older than the requests that have left since. */
function earlierStamp(timeline: Timeline, time: number): Stamp {
  const later = [...timeline.requests.keys()].find((request) => request.time > time);
  return { age: later ? later.age - 0.5 : timeline.stamp().age, time };
}

/** Takes the fields of which the server has spoken since `since`, as if they had come in a payload. */
function refresh({ cache, codec }: Session, row: RecordRow, since: number, stampAt: (time: number) => Stamp): void {
  const record = importRow(cache, row, codec);
  const state = peekNamed(cache, row);
  if (!record || !state || state.isNew) return;
  const byTime = new Map<number, Resource>();
  const resourceFor = (name: string) =>
    entryOf(byTime, timeOf(row, name), () => ({ type: row.type, id: row.id, attributes: {}, relationships: {} }));

  for (const [name, value] of Object.entries(record.attributes)) resourceFor(name).attributes![name] = value;
  for (const [field, side] of record.sides) {
    const { data, links, meta, next, partial, stale } = side;
    const given = { data: partial || stale ? undefined : data, links: next ? { ...links, next } : links, meta };
    resourceFor(field.name).relationships![field.name] = given;
    if (!partial || timeOf(row, field.name) < since) continue;
    const stamp = stampAt(timeOf(row, field.name));
    for (const { type, id } of namesIn(side)) {
      const other = stateAsOf(field.typeNamed(type), id, stamp);
      if (other) setSavedEdge(state, field, other, true, stamp);
    }
  }
  byTime.forEach((data, time) => {
    if (time >= since) write(cache, { data }, stampAt(time), { idless: state, isSparse: () => !!row.sparse });
  });
}

function remove(session: Session, row: RecordRow, stamp: Stamp): void {
  const state = peekNamed(session.cache, row);
  if (row.gone !== 'deleted') return state && dropGhost(session, state, stamp);
  if (row.id) removeDeleted(session.cache.type(row.type), row.id, stamp);
  else if (state) unload(state);
}

export class Follower {
  #notices = new Map<string, Notice>();
  #following: Promise<void> | undefined;

  constructor(private readonly session: Session) {}

  /** Resolves once all that has been heard so far is shown. */
  async caughtUp(): Promise<void> {
    await this.#following;
  }

  hear(notices: Notice[]): void {
    for (const notice of notices) this.#add(notice);
    if (this.#notices.size) this.#following ??= this.#follow();
  }

  #add([name, time, isNews]: Notice): void {
    const { cache, codec } = this.session;
    const type = cache.find(name.type);
    if (!type || codec.omissions.hasType(type) || !(isNews || peekNamed(cache, name))) return;
    const [, earlier = time, wasNews = false] = this.#notices.get(recordKey(name)) ?? [];
    this.#notices.set(recordKey(name), [name, Math.min(time, earlier), isNews || wasNews]);
  }

  async #follow(): Promise<void> {
    const { session } = this;
    const { cache, writer } = session;
    while (this.#notices.size) {
      const notices = this.#notices;
      this.#notices = new Map();
      // The rows must hold all that this tab has heard, or they could be older than what it shows.
      const heard = (writer.heard = new Set());
      await writer.flush();
      await session.load(
        async (transaction) => {
          const rows = new RecordRows(transaction);
          const names = Array.from(notices.values(), ([name]) => name);
          const isFetched = (row: RecordRow) => !!notices.get(recordKey(row))?.[2];
          const loaded = await load(cache, rows, names, { since: session.expiredBefore, isFetched });
          return { loaded, gone: names.flatMap((name) => (rows.of(name)?.gone ? rows.of(name)! : [])) };
        },
        ({ loaded, gone }) => this.#show(notices, [...loaded, ...gone], heard),
      );
      writer.heard = undefined;
    }
    this.#following = undefined;
  }

  #show(notices: Map<string, Notice>, all: RecordRow[], heard: Set<string>): void {
    const { session } = this;
    const { cache } = session;
    const stamps = new Map<number, Stamp>();
    const stampAt = (time: number) => {
      const stamp = entryOf(stamps, time, () => earlierStamp(cache.timeline, time));
      relayed.add(stamp);
      return stamp;
    };
    for (const key of heard) if (notices.has(key)) this.#add(notices.get(key)!);
    const rows = all.filter((row) => !heard.has(recordKey(row)));
    const stale = new Set(Array.from(notices.values(), ([{ type }, , isNews]) => isNews && type));

    cache.batch(() => {
      restoreRows(
        cache,
        rows.filter(({ gone }) => !gone),
        session.codec,
      );
      for (const row of rows.sort((a, b) => a.time - b.time)) {
        const notice = notices.get(recordKey(row));
        if (row.gone) remove(session, row, stampAt(row.time));
        else if (notice) refresh(session, row, notice[1], stampAt);
      }
      for (const name of stale) if (name) invalidate(cache.type(name));
    });
  }
}
