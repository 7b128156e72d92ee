/** What the name rules find in a package's library. It runs in this process, since a proof lints hundreds of times. */
import { relative, sep } from 'node:path';
import { rules } from '../../rules/index.js';
import { lineOf } from '../../src/base/source-file.js';
import { openProject } from '../../src/engine/project.js';
import { NAME_RULES } from '../../src/engine/rules/name-nodes.js';
import { runRules } from '../../src/engine/rules/run-rules.js';
import { Session } from '../../src/resolve/session.js';
import { flagsInMessage, type Reported } from '../corpus/run-linter.js';

export interface LibraryFinding extends Reported {
  /** Those of the `cargo check` that shows it, without `-p`. */
  readonly flags: readonly string[];
  /** It takes the unit tests. */
  readonly isTest: boolean;
}

/** `others` are more rules to run. */
export async function libraryFindings(directory: string, others: readonly string[] = []): Promise<LibraryFinding[]> {
  const { members, fileSystem, graph } = await openProject(
    { cwd: directory, paths: ['Cargo.toml'], env: process.env },
    rules,
  );
  const [{ package: owner }] = members;
  const analysis = new Session(fileSystem, graph).analyse(owner, owner.library ? [owner.library] : []);
  const wanted = rules.filter(({ name }) => NAME_RULES.includes(name) || others.includes(name));
  const findings = new Map<string, LibraryFinding>();
  runRules(analysis, wanted, ({ name: rule }, { span, occurrence }, message) => {
    const key = `${rule} ${span.file.path} ${span.start}`;
    if (!occurrence || findings.has(key)) return;
    const file = relative(directory, span.file.path).replaceAll(sep, '/');
    const reported = {
      file,
      line: lineOf(span),
      column: span.file.locate(span.start).column,
      rule,
      isError: false,
      message,
    };
    // A message leaves the command out where a plain build shows the fault.
    const flags = flagsInMessage(reported) ?? flagsInMessage({ ...reported, message: `\`${occurrence.command}\`` });
    findings.set(key, { ...reported, flags: flags?.slice(2) ?? [], isTest: occurrence.configuration.isTest });
  });
  return [...findings.values()];
}
