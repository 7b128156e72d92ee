import { hash } from 'node:crypto';

export function digestOfText(text: string): string {
  return hash('sha1', text, 'base64');
}
