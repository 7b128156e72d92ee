import { test } from 'vitest';
import { casesWithBuilds, proveClaims } from './support/claims.js';

test.each(casesWithBuilds())('%s', (_name, text) => proveClaims(text));
