/** Rust as an ESLint language. A bad manifest or config file is returned as a parse error, so other files are still linted. */
import { resolve } from 'node:path';
import type { Language } from '@eslint/core';
import { InputError } from '../base/input-error.js';
import { SourceFile } from '../base/source-file.js';
import { checkSettings } from '../engine/config/config-table.js';
import { nodesOf } from './analyses.js';
import { Root, RustSourceCode, type LanguageOptions, type Node } from './source-code.js';

type RustLanguage = Language<{ LangOptions: LanguageOptions; Code: RustSourceCode; RootNode: Root; Node: Node }>;

export function createLanguage(ruleNames: readonly string[]): RustLanguage {
  return {
    fileType: 'text',
    lineStart: 1,
    columnStart: 1,
    nodeTypeKey: 'type',
    visitorKeys: {},

    validateLanguageOptions({ model, platforms, preset }) {
      checkSettings({ model, platforms, preset }, ruleNames);
    },

    parse(input, context) {
      const { model, platforms } = context.languageOptions ?? {};
      const file = new SourceFile(
        resolve(input.path),
        typeof input.body === 'string' ? input.body : new TextDecoder().decode(input.body),
      );
      try {
        const nodes = nodesOf(file, { model, platforms }, ruleNames);
        if (nodes === 'stray') process.emitWarning(`${file.path} belongs to no crate, so macroscope did not check it`);
        return { ok: true, ast: new Root(file, typeof nodes === 'string' ? undefined : nodes) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { ok: false, errors: [{ message: error.message, line: 1, column: 1 }] };
      }
    },

    createSourceCode: (_input, { ast }) => new RustSourceCode(ast, ruleNames),
  };
}
