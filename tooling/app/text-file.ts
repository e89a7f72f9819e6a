import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';

const BOM = Buffer.from('\uFEFF');

export interface TextFile {
  /** Without its byte-order mark. */
  text: string;
  /** The bytes of a new text for this file, in the encoding that it had. */
  encode(text: string): Buffer;
}

export function readTextFile(path: string): TextFile {
  const bytes = readFileSync(path);
  const mark = bytes.subarray(0, bytes.subarray(0, BOM.length).equals(BOM) ? BOM.length : 0);
  // Whatever the encoding really is, Latin-1 gives every byte back as it was.
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  return {
    text: bytes.toString(encoding, mark.length),
    encode: (text) => Buffer.concat([mark, Buffer.from(text, encoding)]),
  };
}
