import { join } from 'node:path';
import { RuleTester } from 'eslint';
import typescript from 'typescript-eslint';
import { describe, it } from 'vitest';
import { layersRule } from '../scripts/lint/layers.js';
import { ROOT } from './support/cases.js';

RuleTester.describe = describe;
RuleTester.it = it;

const at = (path: string, code: string) => ({ name: `${path}: ${code}`, filename: join(ROOT, path), code });
const upward = (path: string, code: string) => ({ ...at(path, code), errors: [{ messageId: 'upward' }] });

new RuleTester({ languageOptions: { parser: typescript.parser } }).run('layers', layersRule, {
  valid: [
    at('src/resolve/faults/a.ts', `import { b } from '../lookup/b.js';`),
    at('src/resolve/lookup/a.ts', `import type { B } from '../faults/b.js';`),
    at('src/resolve/lookup/a.ts', `import { b } from '../b.js';`),
    at('src/resolve/a.ts', `import { b } from './faults/b.js';`),
    at('rules/a.ts', `import { b } from '../src/engine/b.js';`),
  ],
  invalid: [
    upward('src/resolve/lookup/a.ts', `import { b } from '../faults/b.js';`),
    upward('src/report/formats/a.ts', `await import('../views/b.js');`),
    upward('src/syntax/body/a.ts', `import type { B } from '../../resolve/b.js';`),
    upward('src/engine/a.ts', `export { b } from '../../rules/b.js';`),
    { ...at('src/resolve/new/a.ts', ''), errors: [{ messageId: 'unlisted' }] },
  ],
});
