// `Date.parse` guesses, and each browser guesses differently. So every form is first brought to the one that it must read.
const ISO =
  /^((?:[+-]\d\d)?\d{4}-(?:0[1-9]|1[0-2]))(?:-(\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(?:[.,](\d+))?)? ?(?:(Z|UTC|GMT)|([+-]\d\d):?(\d\d)?)?)?)?$/i;
const HTTP = /^(?:[a-z]+, )?(\d\d?)[ -]([a-z]{3})[ -](\d{4}|\d\d) ([\d:]+ (?:GMT|UTC|[+-]\d{4}))$/i;
const ASCTIME = /^[a-z]{3} ([a-z]{3}) +(\d\d?) ([\d:]+) (\d{4})$/i;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

export const pad = (value: number | string, width = 2): string => String(value).padStart(width, '0');

function httpToISO(_: string, day: string, month: string, year: string, time: string): string {
  const century = year.length > 2 ? '' : +year < 70 ? 20 : 19;
  return `${century}${year}-${pad(MONTHS.indexOf(month.toLowerCase()) + 1)}-${pad(day)} ${time}`;
}

function parseText(text: string): number {
  // Other runs of digits could as well be seconds, or a date and time with no separators.
  if (/^(?!(19|20)\d{10}$)-?\d{12,13}$/.test(text)) return +text;
  const parts = ISO.exec(text.replace(ASCTIME, '$2 $1 $4 $3 GMT').replace(HTTP, httpToISO));
  if (!parts) return NaN;
  const [, month, day = '01', time, seconds = ':00', fraction = '', utc, hours, minutes = '00'] = parts;
  const date = `${month}-${day}`;
  // Some browsers take 30 February for a day in March.
  if (new Date(date).getUTCDate() !== +day) return NaN;
  const zone = utc ? 'Z' : hours ? `${hours}:${minutes}` : '';
  return Date.parse(time ? `${date}T${time}${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}${zone}` : date);
}

/** Reads ISO 8601, HTTP dates and epoch milliseconds. Anything else gives `null`. */
export function parseDate(value: unknown): Date | null {
  const isTime = typeof value === 'number' || value instanceof Date;
  const date = new Date(isTime ? +value : typeof value === 'string' ? parseText(value.trim()) : NaN);
  return isNaN(+date) ? null : date;
}
