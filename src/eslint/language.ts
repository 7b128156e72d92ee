/** Rust as an ESLint language. A bad manifest or config file is returned as a parse error, so other files are still linted. */
import { resolve } from 'node:path';
import { InputError } from '../base/input-error.js';
import { SourceFile } from '../base/source-file.js';
import { checkSettings } from '../engine/config/config-table.js';
import type { Settings } from '../engine/config/settings.js';
import { nodesOf } from './analyses.js';
import { RustSourceCode, type Root } from './source-code.js';

type LanguageOptions = Pick<Settings, 'model' | 'platforms'>;

type ParseResult = { ok: true; ast: Root } | { ok: false; errors: { message: string; line: number; column: number }[] };

export function createLanguage(ruleNames: readonly string[]): object {
  return {
    fileType: 'text',
    lineStart: 1,
    columnStart: 1,
    nodeTypeKey: 'type',
    visitorKeys: {},

    validateLanguageOptions({ model, platforms }: LanguageOptions): void {
      checkSettings({ model, platforms }, ruleNames);
    },

    parse(input: { path: string; body: string }, context: { languageOptions?: LanguageOptions }): ParseResult {
      const { model, platforms } = context.languageOptions ?? {};
      const file = new SourceFile(resolve(input.path), input.body);
      try {
        const nodes = nodesOf(file, { model, platforms }, ruleNames);
        if (nodes === 'stray') process.emitWarning(`${file.path} belongs to no crate, so macroscope did not check it`);
        const span = { file, start: 0, end: file.text.length };
        return { ok: true, ast: { type: 'Program', span, nodes: typeof nodes === 'string' ? undefined : nodes } };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { ok: false, errors: [{ message: error.message, line: 1, column: 1 }] };
      }
    },

    createSourceCode: (_input: unknown, { ast }: { ast: Root }) => new RustSourceCode(ast, ruleNames),
  };
}
