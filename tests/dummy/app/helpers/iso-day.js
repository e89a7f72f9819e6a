const pad = (number, length) => String(number).padStart(length, '0');

/** A day as `<input type="date">` and `<time>` take it. `toISOString` would shift it to UTC. */
export default function isoDay(day) {
  return day ? `${pad(day.getFullYear(), 4)}-${pad(day.getMonth() + 1, 2)}-${pad(day.getDate(), 2)}` : '';
}
