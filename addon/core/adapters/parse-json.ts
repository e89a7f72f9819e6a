/** An escape, a quote or a number. Strings are followed by their quotes, since a pattern for a whole one can overflow. */
const TOKEN = /\\.|"|-?\d[\d.eE+-]*/g;

/** Parses JSON, and gives an integer past 2^53 as the string of its digits. */
export function parseJSON(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!/\d{16}/.test(text)) return value;

  let isInString = false;
  const quoted = text.replace(TOKEN, (token) => {
    if (token === '"') isInString = !isInString;
    const digits = !isInString && /^(-?\d{16,})(\.0+)?$/.exec(token)?.[1];
    return digits && !Number.isSafeInteger(+digits) ? `"${digits}"` : token;
  });
  return quoted === text ? value : JSON.parse(quoted);
}
