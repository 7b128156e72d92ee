/** The steps by which a macro comes to be visible at a site, from its definition on. */
import { textOf, type Span } from '../base/source-file.js';
import { isGlob } from '../resolve/bindings.js';
import type { Scope } from '../resolve/scope.js';
import { originatingCall } from '../resolve/spans.js';
import type { Binding, Declaration, Import, MacroUse, Site, TextualEntry } from '../resolve/types.js';
import { lastIdent, pathText, identAt, identText, type Ident } from '../syntax/paths.js';

export type RouteKind =
  /** A macro call wrote the definition. */
  | 'generated'
  | 'textual-definition'
  | 'escape'
  /** A module takes over the textual scope in which it is declared. */
  | 'inheritance'
  | 'export'
  | 'scoping-attribute'
  | 'item'
  | 'import'
  | 'glob'
  | 'extern-crate'
  | 'macro-use-crate'
  | 'std-prelude'
  | 'std-member'
  | 'private-helper';

export interface RouteStep {
  readonly kind: RouteKind;
  readonly span: Span | undefined;
  /** The attribute, import or call that takes the step. */
  readonly code: string;
  /** Where it puts the name. */
  readonly into: string;
}

/** `viewer` is where the reader stands, once `site` is an import on the way. */
export function stepsTo(binding: Binding, site: Site, viewer: Site = site): RouteStep[] {
  const { step, source, qualifier, entity } = binding;
  const earlier = source && 'context' in step ? stepsTo(source, step, viewer) : [];
  const origin = !source && entity.type === 'macro' ? originatingCall(entity.ident, entity.context) : undefined;
  const generated = origin
    ? [stepAt('generated', origin, lastIdent(origin.path), `${pathText(origin.path)}!`, '')]
    : [];
  const own = step.type === 'textual' ? textualSteps(step, site.context.scope, viewer) : ownSteps(binding, viewer);
  return [...generated, ...earlier, ...own, ...(qualifier ? qualifierSteps(qualifier, viewer) : [])];
}

/** A module as the site knows it: another crate's starts with that crate's name. */
export function scopeText(scope: Scope, { context }: Site): string {
  const path =
    scope.crate === context.scope.crate ? scope.path : scope.path.replace('crate', scope.crate.target.crateName);
  return scope.kind === 'block' ? `a block in \`${path}\`` : `\`${path}\``;
}

/** Of the segments before the last, only those that an import or an `extern crate` supplies need explaining. */
function qualifierSteps(binding: Binding, site: Site): RouteStep[] {
  const { step, qualifier } = binding;
  const isSupplied = step.type === 'import' || step.type === 'extern-crate';
  return [...(qualifier ? qualifierSteps(qualifier, site) : []), ...(isSupplied ? ownSteps(binding, site) : [])];
}

function ownSteps({ step, entity }: Binding, site: Site): RouteStep[] {
  switch (step.type) {
    case 'macro-use':
      return [attributeStep('macro-use-crate', step, subjectName(step))];
    case 'import':
      return [importStep(step, site)];
    case 'extern-crate': {
      const alias = step.ident === step.crateName ? '' : ` as ${identText(step.ident)}`;
      return [
        declarationStep('extern-crate', step, step.ident, `extern crate ${identText(step.crateName)}${alias}`, site),
      ];
    }
    case 'export': {
      const into = scopeText(step.context.scope.crate.root, site);
      return [stepAt('export', step, step.ident, '#[macro_export]', into)];
    }
    case 'item': {
      const attribute = entity.type === 'macro' ? entity.scopedBy?.attribute : undefined;
      return attribute
        ? [attributeStep('scoping-attribute', { ...step, attribute }, scopeText(step.context.scope, site))]
        : [declarationStep('item', step, step.ident, '', site)];
    }
    case 'std-prelude':
    case 'std-member':
    case 'private-helper':
      return [{ kind: step.type, span: undefined, code: '', into: '' }];
    default:
      return [];
  }
}

function textualSteps({ definition, escapes }: TextualEntry, innermost: Scope, site: Site): RouteStep[] {
  const home = escapes.at(-1)?.context.scope ?? definition.context.scope;
  const inherited: RouteStep[] = [];
  for (let scope: Scope | undefined = innermost; scope && scope !== home; scope = scope.parent) {
    if (scope.kind !== 'module' || !scope.node) continue;
    const ident = identAt(scope.node.tokens, scope.node.shape.head);
    inherited.unshift(stepAt('inheritance', definition, ident, `mod ${identText(ident)}`, scopeText(scope, site)));
  }
  return [
    stepAt('textual-definition', definition, definition.ident, '', scopeText(definition.context.scope, site)),
    ...escapes.map(escape => attributeStep('escape', escape, scopeText(escape.context.scope, site))),
    ...inherited,
  ];
}

function importStep(item: Import, site: Site): RouteStep {
  const { path, binding, start } = item.leaf;
  const alias = binding && binding.code !== lastIdent(path).code ? ` as ${identText(binding)}` : '';
  const code = `use ${pathText(path)}${binding ? alias : '::*'}`;
  const ident = path.segments.at(-1) ?? identAt(item.node.tokens, start);
  return declarationStep(isGlob(item) ? 'glob' : 'import', item, ident, code, site);
}

function declarationStep(kind: RouteKind, declaration: Declaration, ident: Ident, code: string, site: Site): RouteStep {
  return stepAt(kind, declaration, ident, code, scopeText(declaration.context.scope, site));
}

function attributeStep(kind: RouteKind, use: Site & Pick<MacroUse, 'attribute'>, into: string): RouteStep {
  const span = use.context.scope.crate.session.sources.rangeSpan(use.attribute);
  return { kind, span, code: `#[${textOf(span).replace(/\s+/g, ' ')}]`, into };
}

function subjectName({ subject }: MacroUse): string {
  return subject.type === 'extern-crate' ? `\`${identText(subject.crateName)}\`` : `\`${subject.path}\``;
}

function stepAt(kind: RouteKind, { context }: Site, ident: Ident, code: string, into: string): RouteStep {
  return { kind, span: context.scope.crate.spanOf(ident), code, into };
}
