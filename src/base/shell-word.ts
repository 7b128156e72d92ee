/** A path as one word of a command. Double quotes work in every shell, so single ones are only for what they expand. */
export function shellWord(text: string): string {
  if (/^[\p{L}\p{N}_./:@+-]+$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}
