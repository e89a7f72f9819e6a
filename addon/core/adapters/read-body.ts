import { hints } from '../support/hints.ts';
import { Problem } from '../support/problem.ts';
import { noop } from '../support/values.ts';

async function readBytes(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  checkSize: (size: number) => void,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    checkSize(size);
    chunks.push(part.value);
  }
  if (chunks.length === 1) return chunks[0]!;
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/**
 * JSON starts with an ASCII character, so its first bytes tell UTF-16 from the rest. Then comes UTF-8, even before a
 * declared charset: servers mislabel it often, and other text is hardly ever valid as UTF-8.
 */
function decode(bytes: Uint8Array, contentType: string | null, isStrict: boolean): string {
  const [first, second] = bytes;
  const declared = /charset=["']?([^\s;"']+)/i.exec(contentType ?? '')?.[1];
  const isBigEndian = first === 0 || (first === 0xfe && second === 0xff);
  const isWide = isBigEndian || second === 0 || (first === 0xff && second === 0xfe);
  for (const charset of isWide ? [isBigEndian ? 'utf-16be' : 'utf-16le'] : ['utf-8', declared]) {
    try {
      // Unless it streams, Node reads windows-1252 as Latin-1, and loses the euro sign and curly quotes.
      return new TextDecoder(charset, { fatal: true }).decode(bytes, { stream: charset !== 'utf-8' && !!charset });
    } catch {
      // Not that one.
    }
  }
  if (isStrict) throw new Problem(`its body is not valid ${declared ?? 'UTF-8'}`, hints.charset);
  return new TextDecoder().decode(bytes);
}

/** A response's text. It stops reading past `limit` bytes. */
export async function readBody(response: Response, limit: number): Promise<string> {
  const checkSize = (size: number) => {
    if (size > limit) throw new Problem(`its body is larger than maxResponseSize, ${limit} bytes`, hints.size);
  };
  const { body, headers } = response;
  if (body === null && response.status === 204) return '';
  // A polyfilled fetch has no streams.
  if (!body?.getReader) {
    const text = await response.text();
    checkSize(text.length);
    return text.replace(/^\uFEFF/, '');
  }
  const reader = body.getReader();
  try {
    checkSize(Number(headers.get('content-length')));
    return decode(await readBytes(reader, checkSize), headers.get('content-type'), response.ok);
  } catch (error) {
    // Frees a body that was refused part-way.
    reader.cancel().catch(noop);
    throw error;
  }
}
