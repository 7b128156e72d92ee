import { createHash } from 'node:crypto';

/** 132 bits of SHA-256, in letters that any file name may hold. */
export function digestOf(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('base64url').slice(0, 22);
}
