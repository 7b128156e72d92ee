/** The installed package's own files. It is found by its name, which works from the sources and from the bundle. */
import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const load = createRequire(import.meta.url);

export const packageDirectory = dirname(load.resolve('macroscope/package.json'));
export const { version } = load('macroscope/package.json') as { version: string };
