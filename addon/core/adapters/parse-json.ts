/** An escape, a quote or a number. Strings are followed by their quotes, since a pattern for a whole one can overflow. */
const TOKEN = /\\.|"|-?\d[\d.eE+-]*/g;

/** Parses JSON, and gives an integer past 2^53 as the string of its digits. */
export function parseJSON(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!/\d{16}/.test(text)) return value;

  let isInString = false;
  const quoted = text.replace(TOKEN, (token) => {
    if (token === '"') isInString = !isInString;
    return !isInString && /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(+token) ? `"${token}"` : token;
  });
  return quoted.length === text.length ? value : JSON.parse(quoted);
}
