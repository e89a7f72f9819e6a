// Stores what the server has answered to a read.
import { type AdapterError, NotFoundError } from '../core/adapters/errors.ts';
import type { Question } from '../core/reads/intercept.ts';
import type { Answer } from '../core/requests/operation.ts';
import { exportAnswer } from '../stored/answers.ts';
import { nameOf, RESTORED_AGE } from '../stored/form.ts';
import { dropGhost, dropUnlisted } from './ghosts.ts';
import { storedFields } from './provenance.ts';
import { answerKey, type AnswerRow, parseAnswer } from './rows.ts';
import type { Session } from './session.ts';
import { isWholeAll } from './stored-answer.ts';

function rowOf({ writer, codec }: Session, { links }: Question, answer: Answer): AnswerRow {
  const listed = new Set(answer.states);
  const included = [...new Set(writer.brought.get(answer.stamp))]
    .filter((state) => !listed.has(state) && !codec.omissions.hasType(state.type))
    .map((state) => nameOf(state.current));
  // A relationship's members are in its owner's row, where writes keep them up to date.
  const states = links ? [] : answer.states.filter(({ type }) => !codec.omissions.hasType(type));
  return { time: answer.stamp.time, ...exportAnswer({ ...answer, states }), included };
}

function store(session: Session, question: Question, key: string, answer: Answer): void {
  const { type, id, links } = question;
  const [first] = answer.states;
  session.writer.later(async (transaction) => {
    const row = rowOf(session, question, answer);
    const text = JSON.stringify(row);
    const [old] = await transaction.get([key]);
    // Most finds need no answer beside their record's row.
    if (!row.included.length && (links || (id && first?.id === id && first.type === type))) {
      if (old) transaction.delete(key);
      return;
    }
    const time = old === undefined ? 0 : parseAnswer(key, old).time;
    const isRepeated = time >= session.renewBefore && JSON.stringify({ ...row, time }) === old;
    if (!isRepeated && (time <= row.time || time > Date.now())) transaction.put(key, text);
  });
}

export function keepAnswer(
  session: Session,
  question: Question,
  key: string | undefined,
  answering: Promise<Answer>,
): void {
  const { type, id, links, requestType } = question;
  const { writer } = session;
  const asked = type.cache.timeline.stamp();
  answering.then(
    (answer) => {
      if (session.isStopped) return;
      // Each find of a coalesced group would take the others for what it included.
      if (requestType === 'findMany') writer.brought.delete(answer.stamp);
      if (links?.state.isLoaded) {
        storedFields.peek(links.state)?.delete(links.field);
        writer.note(links.state, { stamp: answer.stamp, field: links.field });
      }
      const isUnlisted = requestType === 'findAll' && answer.length === undefined;
      if (key && !isUnlisted) store(session, question, answerKey(key), answer);
      if (isWholeAll(question, answer) && answer.stamp.age > RESTORED_AGE) dropUnlisted(session, type, answer);
    },
    (error: AdapterError | undefined) => {
      const isAbsent = error instanceof NotFoundError || error?.status === 404 || error?.status === 410;
      if (session.isStopped || !isAbsent) return;
      if (key) writer.later(async (transaction) => transaction.delete(answerKey(key)));
      if (!id) return;
      writer.removed(type, id, asked, false);
      const state = type.peek(id);
      if (state) dropGhost(session, state, asked);
    },
  );
}
