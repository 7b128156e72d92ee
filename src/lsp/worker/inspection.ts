/** Hover, and going to a macro's definitions. */
import type { Hover, Location, Position } from 'vscode-languageserver';
import { distinct } from '../../base/groups.js';
import type { Span } from '../../base/source-file.js';
import type { Target } from '../../cargo/types.js';
import { createAnalyser } from '../../engine/project.js';
import { compiledUnder } from '../../inspect/compiled-under.js';
import { explainSubjects } from '../../inspect/explanation.js';
import { explainPaths } from '../../inspect/paths.js';
import { subjectsIn, type Subject } from '../../inspect/place.js';
import { lookUp } from '../../inspect/reference.js';
import { explanationText } from '../../report/views/explanation.js';
import { pathsText } from '../../report/views/paths.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { Translator } from './translator.js';
import { targetsLoading, type WarmPackage, type WarmProject } from './warm-project.js';

/** One file, analysed as `explain` does it. It serves until something that it has read changes. */
export class Inspection {
  private readonly analysis: PackageAnalysis;
  private readonly subjects: readonly Subject[];

  constructor(
    private readonly warm: WarmProject,
    private readonly owner: WarmPackage,
    readonly path: string,
    private readonly translator: Translator,
  ) {
    this.analysis = this.analyse(targetsLoading(owner, path));
    this.subjects = subjectsIn(this.analysis, path);
  }

  hover(position: Position, cwd: string): Hover | undefined {
    const subjects = this.named(this.subjects, position);
    if (subjects.length === 0) return this.pathAt(position, cwd) ?? this.conditionAt(position);
    const text = explanationText(this.explain(subjects, position), cwd);
    return this.hoverOf(subjects[0].span, verbatim(text));
  }

  /** Those of every configuration. A call that reaches none leads to the crate's macros of that name. */
  definitions(position: Position): Location[] {
    const macros = this.named(this.subjects, position).flatMap(subject =>
      subject.type === 'definition' ? subject.instances : subject.instances.flatMap(macrosMeantBy),
    );
    const spans = macros.map(({ crate, ident }) => crate.spanOf(ident));
    return distinct(spans, ({ file, start }) => `${start} ${file.path}`).map(span => this.translator.location(span));
  }

  private analyse(targets: readonly Target[] | undefined): PackageAnalysis {
    const { project, files } = this.warm;
    return createAnalyser({ ...project, configuration: undefined }, files)(this.owner.member, targets, this.path);
  }

  private explain(subjects: readonly Subject[], position: Position): ReturnType<typeof explainSubjects> {
    const { warm, owner, path } = this;
    // A definition's callers may be in any target.
    const needsAll = subjects.some(({ type }) => type === 'definition') && targetsLoading(owner, path);
    const analysis = needsAll ? this.analyse(undefined) : this.analysis;
    const explained = needsAll ? this.named(subjectsIn(analysis, path), position) : subjects;
    return explainSubjects(warm.project, owner.member, analysis, explained, []);
  }

  /** Of a name that exists in every configuration, rust-analyzer says all that there is to say. */
  private pathAt(position: Position, cwd: string): Hover | undefined {
    const { file } = this.analysis.session.sources.load(this.path);
    const place = { path: this.path, ...file.locate(this.translator.offset(file, position)) };
    const paths = explainPaths(this.analysis, place).filter(({ readings }) =>
      readings.some(({ exists, missing }) => exists?.cfg !== undefined || missing?.command !== undefined),
    );
    return paths.length > 0 ? this.hoverOf(undefined, verbatim(pathsText(paths, cwd))) : undefined;
  }

  /** Says nothing of code that every configuration compiles, since it would say so at every word. */
  private conditionAt(position: Position): Hover | undefined {
    const { sources } = this.analysis.session;
    const { file, base, tokens } = sources.load(this.path);
    const offset = this.translator.offset(file, position);
    let index = -1;
    while (index + 1 < tokens.length && tokens.position(index + 1) <= base + offset) index++;
    const span = tokens.isIdentifier(index) ? sources.tokenSpan(tokens, index) : undefined;
    if (!span || offset >= span.end) return undefined;
    const compilations = compiledUnder(this.analysis, tokens.position(index));
    if (compilations.every(({ cfg }) => cfg === undefined)) return undefined;
    const lines = compilations.map(({ cfg = 'every configuration', targets }) => {
      const where = compilations.length > 1 ? ` in ${targets.join(', ')}` : '';
      return `Compiled under ${cfg.startsWith('cfg(') ? `\`${cfg}\`` : cfg}${where}.`;
    });
    return this.hoverOf(span, lines.join('\n\n'));
  }

  private named(subjects: readonly Subject[], position: Position): Subject[] {
    if (subjects.length === 0) return [];
    const offset = this.translator.offset(subjects[0].span.file, position);
    // The end counts too: it is the `!`, or where the cursor rests after typing the name.
    return subjects.filter(({ span }) => span.start <= offset && offset <= span.end);
  }

  private hoverOf(span: Span | undefined, value: string): Hover {
    return { range: span && this.translator.range(span), contents: { kind: 'markdown', value } };
  }
}

function verbatim(text: string): string {
  return `\`\`\`text\n${text}\`\`\``;
}

function macrosMeantBy(instance: Parameters<typeof lookUp>[0]): readonly MacroDefinition[] {
  const { query, bindings } = lookUp(instance);
  if (bindings.length > 0) return bindings.flatMap(({ entity }) => (entity.type === 'macro' ? entity : []));
  return query.site.context.scope.crate.definitionsByName.get(nameOf(lastIdent(query.path).code)) ?? [];
}
