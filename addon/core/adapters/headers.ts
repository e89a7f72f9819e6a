export type Headers = Record<string, string>;

/** One header to a name, the last one winning, and none without a value. */
export function finalHeaders(headers: object | undefined): Headers {
  const entries = (headers && Symbol.iterator in headers ? [...(headers as [])] : Object.entries(headers ?? {})) as [
    string,
    string,
  ][];
  const byName = new Map(entries.map(([name, value]) => [name.toLowerCase(), [name, value] as const]));
  return Object.fromEntries([...byName.values()].filter(([, value]) => value != null));
}

export const headerOf = (headers: Headers, name: string): string | undefined =>
  Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
