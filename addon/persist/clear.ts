import { Problem } from '../core/support/problem.ts';
import { noop } from '../core/support/values.ts';
import { ChangeTable, OUTBOX } from './change-table.ts';
import { removed } from './database.ts';
import { checkHeader, HEADER } from './header.ts';
import { unlessHung } from './patience.ts';
import type { Session } from './session.ts';

/**
 * Empties the database, unless it holds unsent changes. With no header it takes no further write, from any tab, so no
 * change can slip in before it is deleted. Returns whether there is a database at all.
 */
async function empty({ settings }: Session, discardUnsent: boolean): Promise<boolean> {
  // Its own connection, since the session's may have closed.
  const connection = await settings.backend.open(settings.name, noop).catch((error: unknown) => {
    if (error instanceof Problem && !discardUnsent) throw error;
  });
  try {
    await connection?.transact(
      async (transaction) => {
        if (!discardUnsent) {
          const [header] = await transaction.get([HEADER]);
          // A newer format may keep changes where this release would not look.
          if (header !== undefined) checkHeader(header, { ...settings, version: Infinity });
          if (!(await new ChangeTable(OUTBOX).isEmpty(transaction)))
            throw new Problem('The outbox holds unsent changes. Send them, or call clear({ discardUnsent: true })');
        }
        transaction.deleteRange('', '\uffff');
      },
      { isWrite: true, isDurable: true },
    );
  } finally {
    connection?.close();
  }
  return !!connection;
}

export async function clear(session: Session, discardUnsent: boolean): Promise<void> {
  const { backend, name } = session.settings;
  await Promise.all([session.preparations[0], session.ended, session.writer.idle]);
  const isThere = await unlessHung(() => empty(session, discardUnsent));
  session.database.close();
  session.stop(removed());
  const channel = isThere ? backend.channel?.(name, noop) : undefined;
  channel?.post(JSON.stringify(['clear', Date.now()]));
  channel?.close();
  // It is empty by now, so a tab that blocks this can only put off the end of the file.
  await unlessHung(async () => backend.remove(name)).catch(noop);
}
