import { isUtf8 } from 'node:buffer';
import { LIMITS } from './limits.js';

/** Why the bytes cannot be taken as text. Both rustc and cargo read only UTF-8. */
export function whyUndecodable(bytes: Buffer): string | undefined {
  if (bytes.length > LIMITS.fileBytes)
    return `the file is larger than macroscope's limit of ${LIMITS.fileBytes >> 20} MiB`;
  const [first, second] = bytes;
  const isUtf16 = bytes.length >= 2 && (first + second === 0xff + 0xfe || (first === 0) !== (second === 0));
  if (isUtf16) return 'the file is encoded as UTF-16, and must be UTF-8';
  if (isUtf8(bytes)) return undefined;
  const text = bytes.toString('utf8');
  const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length;
  return `the file is not valid UTF-8 (first on line ${line}), which it must be`;
}
