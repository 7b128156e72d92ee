/** How a proof reports. */

/** Prints the reason and makes the script exit with 1, once it has finished the rest. */
export function fail(reason: string): void {
  console.log(`FAIL ${reason}`);
  process.exitCode = 1;
}

export function percent(part: number, whole: number): string {
  return `${(whole === 0 ? 0 : (100 * part) / whole).toFixed(2)}%`;
}

/** `3 confirmed, 0 not confirmed`. */
export function summary(counts: Readonly<Record<string, number>>): string {
  return Object.entries(counts)
    .map(([verdict, count]) => `${count} ${verdict}`)
    .join(', ');
}
