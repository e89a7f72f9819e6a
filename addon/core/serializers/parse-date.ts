// `Date.parse` guesses, and each browser guesses differently. So every form is first brought to the one that it must read.
import { isText } from '../support/values.ts';

const MAX_LENGTH = 120;
const ISO_DAY = /^((?:[+-]\d\d)?\d{4}-\d\d)(-\d\d)?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)?/;
const CLOCK = /(?:^|[T :,])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\b\.? ?)?/i;
/** A zone's name after an offset adds nothing: `+0100 CET`, `GMT+0100 (CET)`, `+01:00[Europe/Paris]`. */
const ZONE =
  /^(?:(?:GMT|UTC)?([+-])(\d\d?):?(\d\d)?\b(?: ?[([].*| [a-z]{3,5}$)?|(?:Z|UTC?|GMT)\b(?: ?[([].*)?|([ECMP])([SD])T\b)/i;
/** Rails prints the zone's name first: `CET +01:00`, or `+03 +03:00` if it has none. */
const NAME_BEFORE_OFFSET = /^([a-z]{3,5}|[+-]\d+) (?=[+-]\d\d:?\d\d\b)/i;
/** HTTP's oldest form names no zone, and is in GMT. */
const ASCTIME = /^[a-z]{3} [a-z]{3} \d\d? [\d:]{8} \d{4}$/i;
const FILLER = /\b((mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|at|of)\b/gi;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');

export const pad = (value: number | string, width = 2): string => String(value).padStart(width, '0');

const monthNamed = (word: string): number => MONTHS.findIndex((name) => word[2] && name.startsWith(word)) + 1;

/** A day as `2025-03-09`, if the text tells which part is which. Only a full timestamp may shorten its year. */
function dayIn(text: string, isTimestamp: boolean): string | undefined {
  if (ISO_DAY.test(text)) return text;
  const words =
    text
      .replace(FILLER, '')
      .toLowerCase()
      .match(/[^ ,./-]+/g) ?? [];
  const named = words.findIndex(monthNamed);
  if (words.length === 2 && named === 0) words.splice(1, 0, '1');
  if (words.length !== 3 || named === 2) return;
  const parts = words.map((word, index) =>
    index === named ? `${monthNamed(word)}` : word.replace(/(st|nd|rd|th)$/, ''),
  );
  const [first, second, third] = parts as [string, string, string];
  if (first.length === 4) return `${first}-${pad(second)}-${pad(third)}`;

  const isMonthFirst = named === 0 || (named < 0 && +second > 12);
  if (!isMonthFirst && named !== 1 && +first <= 12 && +first !== +second) return;
  const century = third.length === 2 && named === 1 && isTimestamp ? (+third < 70 ? 20 : 19) : '';
  const [month, day] = isMonthFirst ? [first, second] : [second, first];
  return `${century}${third}-${pad(month)}-${pad(day)}`;
}

/** Of the zones' names, only those of e-mail dates are read: `IST` or `BST` could be anywhere. */
function offsetOf([, sign, hours, minutes = '00', region, season]: RegExpExecArray): string {
  if (sign) return `${sign}${pad(hours!)}:${minutes}`;
  return region ? `-0${'ECMP'.indexOf(region.toUpperCase()) + (/s/i.test(season!) ? 5 : 4)}:00` : 'Z';
}

/** The same date in ISO 8601. It has a time, unless it is an ISO date with none: only that is not in local time. */
export function toISO(given: string): string | undefined {
  if (given.length > MAX_LENGTH) return;
  const text = given
    .trim()
    .replace(/\s+/g, ' ')
    .replace(
      COMPACT,
      (_, ...parts: string[]) => `${parts.slice(0, 3).join('-')}T${parts[3]}:${parts[4]}:${parts[5] ?? '00'}`,
    );
  const clock = CLOCK.exec(text);
  if (!clock) return ISO_DAY.test(text) ? text : dayIn(text, false)?.concat('T00:00');

  const [whole, hours, minutes, seconds = '00', fraction = '', half] = clock;
  const rest = text.slice(clock.index + whole.length).replace(NAME_BEFORE_OFFSET, '');
  const zone = ZONE.exec(rest);
  const day = dayIn(`${text.slice(0, clock.index)} ${rest.slice(zone?.[0].length)}`.trim(), !!zone);
  if (!day || (half && +hours! > 12)) return;
  const hour = half ? (+hours! % 12) + (/p/i.test(half) ? 12 : 0) : hours!;
  const offset = zone ? offsetOf(zone) : ASCTIME.test(text) ? 'Z' : '';
  return `${day}T${pad(hour)}:${minutes}:${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}${offset}`;
}

function parseText(text: string): number {
  // Other runs of digits could as well be seconds, or a date and time with no separators.
  if (/^(?!(19|20)\d{10}$)-?\d{12,13}$/.test(text)) return +text;
  const dotNet = /^\/Date\((-?\d+)([+-]\d{4})?\)\/$/.exec(text);
  if (dotNet) return +dotNet[1]!;

  const iso = toISO(text) ?? '';
  const [, month, day = '-01'] = ISO_DAY.exec(iso.split('T')[0]!) ?? [];
  // Some browsers take 30 February for a day in March, and a thirteenth month for a day.
  const exists = month && new Date(`${month}${day}T00:00Z`).getUTCDate() === -day;
  return exists ? Date.parse(iso) : NaN;
}

/** Reads epoch milliseconds, and any spelling of a date that has one meaning. Anything else gives `null`. */
export function parseDate(value: unknown): Date | null {
  const isTime = typeof value === 'number' || value instanceof Date;
  const date = new Date(isTime ? +value : isText(value) ? parseText(value.trim()) : NaN);
  return isNaN(+date) ? null : date;
}
