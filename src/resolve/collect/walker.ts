/**
 * Walks code in source order: builds the module tree, declares what it meets, and hands each call on.
 *
 * Invariant: nothing is resolved here. The one who hears of a call decides when to expand it, and walks the result
 * through `walk` again.
 */
import { LIMITS } from '../../base/limits.js';
import { ALWAYS, NEVER } from '../../cfg/bdd.js';
import { attributeString, readAttributes, type Attribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { NO_MATCH } from '../../syntax/grammar/type-grammar.js';
import {
  itemContents,
  outline,
  type CodeNode,
  type OutlineSyntax,
  type ItemNode,
  type OutlineNode,
} from '../../syntax/outline.js';
import { pathText, identAt } from '../../syntax/paths.js';
import { Kind, spell, type TokenRange } from '../../syntax/tokens.js';
import { allowsLint, derive, under } from '../contexts.js';
import type { Crate } from '../crate.js';
import { stdModule } from '../externs/std.js';
import { Scope } from '../scope.js';
import type { Call, MacroUse, WalkContext, SourceContext } from '../types.js';
import { laneAt, MAIN_LANE } from '../walk-order.js';
import {
  declareExternCrate,
  declareImports,
  declareItem,
  declarePlainItem,
  readVisibility,
  TYPE_ONLY,
} from './declare-items.js';
import { declareMacroItem, declareMacroRules, declareProceduralMacro } from './declare-macros.js';
import { attributesWithRole, listedMacros } from './macro-attributes.js';
import { inlineModuleSource, moduleHome, openModule, openRoot, pathChoices, type PathChoice } from './module-files.js';
import { applyAttributes, attributeValues, createCall } from './walk-attributes.js';

export interface CallListener {
  onCall(call: Call): void;
  /** The item declares a macro in a way that depends on what the attribute turns out to be. */
  onDefiningAttribute(call: Call, context: WalkContext): void;
}

export class Walker {
  /** How many runs of nodes are being walked inside one another. */
  depth = 0;

  constructor(
    private readonly crate: Crate,
    private readonly listener: CallListener,
  ) {}

  walkCrate(): void {
    const { crate } = this;
    const { bdd, owner, root, session, target } = crate;
    const condition = session.configurations.requiring(owner, target.requiredFeatures);
    const source = openRoot(crate);
    const attributes = fileAttributes(source);
    for (const attribute of attributes) {
      const name = pathText(attribute.path);
      if (name === 'no_std') crate.noStd = bdd.or(crate.noStd, crate.conditionOf(attribute));
      if (name === 'recursion_limit') crate.recursionLimit = Number(attributeString(attribute)) || crate.recursionLimit;
    }
    const outer: WalkContext = {
      scope: root,
      condition,
      tentative: NEVER,
      expansion: undefined,
      lane: MAIN_LANE,
      enclosing: undefined,
      source,
    };
    const context = applyAttributes(crate, undefined, attributes, outer)?.context;
    if (!context) return;
    // A placeholder that is published to reserve a name, and does not parse, lets nothing that depends on it build.
    const { tokens } = source.file;
    if (
      !crate.isLinted &&
      tokens.kind(0) === Kind.Punctuation &&
      tokens.code(0) !== T.pound &&
      tokens.code(0) !== T.pathSeparator
    )
      crate.compileErrorCondition = ALWAYS;
    if (target.edition === 2015) this.injectStd(context);
    this.enterModule(context, attributes, () => this.walkFile(context, 'items'));
  }

  walk(range: TokenRange, syntax: OutlineSyntax, context: WalkContext): void {
    this.nodes(outline(range, syntax), context);
  }

  /** What follows a file's first fault is walked too, but proves nothing. */
  walkFile(context: WalkContext, syntax: OutlineSyntax): void {
    const { file } = context.source;
    const { tokens, fault, base } = file;
    const nodes = outline(tokens.all(), syntax);
    if (!fault) {
      this.nodes(nodes, context);
      return;
    }
    const isSound = (node: OutlineNode): boolean =>
      tokens.position(node.end - 1) - base < (fault.opener ?? fault.start);
    this.crate.faults.push({ kind: 'file', context, failing: context.condition, file });
    this.nodes(nodes.filter(isSound), context);
    this.addUnreadCode(context);
    this.nodes(
      nodes.filter(node => !isSound(node)),
      derive(context, { tentative: ALWAYS }),
    );
  }

  addUnreadCode(context: WalkContext): void {
    context.scope.addOpaqueSource({ type: 'unread-code', context, sequence: this.crate.nextSequence() });
  }

  private nodes(nodes: readonly OutlineNode[], outer: WalkContext): void {
    if (nodes.length === 0) return;
    if (this.depth >= LIMITS.walkDepth) return this.stop(nodes[0], outer, `code nests deeper than ${LIMITS.walkDepth}`);
    this.depth++;
    for (const node of nodes) {
      let context = outer;
      let calls: readonly Call[] = [];
      if (node.attributes.length > 0) {
        const attributed = applyAttributes(this.crate, node, node.attributes, outer);
        if (!attributed) {
          this.crate.noteWalked(node, under(outer, NEVER));
          continue;
        }
        ({ context, calls } = attributed);
        if (node.type !== 'item' || node.shape.kind !== 'module') this.walkAttributeValues(node.attributes, context);
      }
      this.crate.noteWalked(node, context);
      if (node.type === 'item') this.item(node, context, calls);
      else if (node.type === 'call') this.listener.onCall(createCall('bang', node.path, node, undefined, context));
      else this.nodes(node.children, node.type === 'block' ? this.blockContext(node, context) : context);
    }
    this.depth--;
  }

  private stop({ tokens, start }: OutlineNode, context: WalkContext, limit: string): void {
    this.crate.faults.push({ kind: 'limit', context, failing: context.condition, at: identAt(tokens, start), limit });
    this.addUnreadCode(context);
  }

  private blockContext({ children, tokens, start }: CodeNode, context: WalkContext): WalkContext {
    const declares = (node: OutlineNode): boolean =>
      node.type === 'item' ||
      (node.type === 'call' && node.syntax === 'statements') ||
      (node.type === 'code' && node.children.some(declares));
    if (!children.some(declares)) return context;
    const scope = new Scope('block', this.crate, context.scope);
    if (this.crate.isLinted) (context.scope.blocks ??= []).push({ scope, node: { tokens, start } });
    return derive(context, { scope });
  }

  private item(node: ItemNode, context: WalkContext, calls: readonly Call[]): void {
    const { crate, listener } = this;
    const { kind } = node.shape;
    const mayDefine = kind === 'macro-rules' || (kind === 'function' && !node.isMember);
    const defining = mayDefine ? calls.find(call => call.kind === 'attribute') : undefined;
    for (const call of calls) {
      if (call === defining)
        listener.onDefiningAttribute(call, under(context, crate.bdd.and(context.condition, call.context.condition)));
      else listener.onCall(call);
    }
    switch (kind) {
      case 'use':
        return declareImports(node, context);
      case 'extern-crate':
        return declareExternCrate(node, context);
      case 'macro':
        return declareMacroItem(node, context);
      case 'macro-rules': {
        const plain = crate.bdd.without(context.condition, defining?.context.condition ?? NEVER);
        return plain === NEVER ? undefined : declareMacroRules(node, under(context, plain));
      }
      case 'module':
        for (const choice of pathChoices(crate, node, context.condition)) this.module(node, choice, context);
        return;
      default:
        declarePlainItem(node, context);
        if (crate.isLinted && !node.isMember && kind !== 'extern-block')
          (context.scope.items ??= []).push({ node, context });
        if (kind === 'function' && crate.isProcedural && !crate.isLinted) declareProceduralMacro(node, context);
        // Of a dependency's bodies, only an export can matter.
        if (
          crate.isLinted ||
          kind === 'extern-block' ||
          node.tokens.contains(T.macro_export, node.shape.head, node.end)
        )
          this.nodes(itemContents(node), context);
    }
  }

  private module(node: ItemNode, choice: PathChoice, outer: WalkContext): void {
    const { crate } = this;
    const { tokens, shape } = node;

    if (outer.scope.moduleDepth > LIMITS.nesting)
      return this.stop(node, outer, `modules nest deeper than ${LIMITS.nesting}`);
    const scope = new Scope('module', crate, outer.scope, tokens.name(shape.head), node);
    const declare = (context: WalkContext): void =>
      declareItem(node, context, scope, TYPE_ONLY, readVisibility(node.visibility, outer.scope));
    const declared = under(outer, choice.condition);
    if (crate.isLinted || shape.body !== NO_MATCH || attributesWithRole(node.attributes, 'use').length > 0) {
      this.readModule(scope, node, choice, outer, declare);
      return;
    }
    declare(declared);
    const later = derive(outer, { lane: laneAt({ context: outer, sequence: crate.nextSequence() }) });
    const home = moduleHome(outer.source, tokens.text(shape.head), choice.path);
    crate.unread.add(scope, { home, read: () => this.readModule(scope, node, choice, later, undefined) });
  }

  /** `declare` hears of the module's place once its inner attributes are known. */
  private readModule(
    scope: Scope,
    node: ItemNode,
    choice: PathChoice,
    outer: WalkContext,
    declare: ((context: WalkContext) => void) | undefined,
  ): void {
    const { crate } = this;
    const { tokens, shape } = node;
    const name = tokens.text(shape.head);
    const isInline = shape.body !== NO_MATCH;
    const source = isInline
      ? inlineModuleSource(outer.source, name, choice.path)
      : openModule(outer, identAt(tokens, shape.head), name, choice);
    const inner = source && !isInline ? fileAttributes(source) : [];
    const declared = under(outer, choice.condition);
    const gated = inner.length > 0 ? applyAttributes(crate, undefined, inner, declared)?.context : declared;
    if (!gated) return;
    const context = derive(gated, { scope, source });
    const attributes = [...node.attributes, ...inner];
    declare?.(gated);
    if (crate.model.hasTextualScope) this.letEscape(scope, attributes, gated);
    this.enterModule(context, attributes, () => {
      if (isInline) this.walk(tokens.inside(shape.body), 'items', context);
      else if (source) this.walkFile(context, 'items');
      else this.addUnreadCode(context);
    });
  }

  private enterModule(context: WalkContext, attributes: readonly Attribute[], walkContents: () => void): void {
    const { crate } = this;
    const { scope } = context;
    scope.start = { context, sequence: crate.nextSequence() };
    crate.modules.push(scope);
    for (const attribute of attributes) {
      if (attribute.code === T.no_implicit_prelude)
        scope.withoutPrelude = crate.bdd.or(scope.withoutPrelude, crate.conditionOf(attribute));
    }
    // Only where a lint is allowed may a module's own attributes call the macros that it defines.
    const seesContents = crate.isLinted && allowsLint(context, 'out_of_scope_macro_calls', 'future_incompatible');
    if (!seesContents) this.walkAttributeValues(attributes, context);
    walkContents();
    if (seesContents) this.walkAttributeValues(attributes, context);
  }

  private letEscape(module: Scope, attributes: readonly Attribute[], context: WalkContext): void {
    const { crate } = this;
    const uses = attributesWithRole(attributes, 'use').map((attribute): MacroUse => {
      const condition = crate.conditionOf(attribute, context.condition);
      return {
        type: 'macro-use',
        context,
        sequence: crate.nextSequence(),
        attribute,
        condition,
        subject: module,
        names: listedMacros(attribute),
      };
    });
    module.escapes = uses.filter(use => use.condition !== NEVER);
    crate.macroUses.push(...module.escapes);
    if (module.escapes.length > 0) context.scope.escapingChildren = [...context.scope.escapingChildren, module];
  }

  private walkAttributeValues(attributes: readonly Attribute[], context: WalkContext): void {
    if (!this.crate.isLinted) return;
    for (const [value, at] of attributeValues(this.crate, attributes, context)) this.walk(value, 'expression', at);
  }

  /** In edition 2015 the crate root has an `extern crate std` or `core` of the compiler's making. */
  private injectStd(context: WalkContext): void {
    const { bdd, noStd, root } = this.crate;
    const { tokens, base } = context.source.file;
    const nowhere = { tokens, start: 0, end: 0 };
    const node: ItemNode = {
      type: 'item',
      ...nowhere,
      attributes: [],
      shape: { kind: 'extern-crate', head: 0, body: NO_MATCH, end: 0 },
      visibility: nowhere,
      isMember: false,
    };
    for (const [name, condition] of [
      ['std', bdd.not(noStd)],
      ['core', noStd],
    ] as const) {
      const module = stdModule(name);
      if (module && condition !== NEVER)
        declareItem(node, under(context, condition), module, TYPE_ONLY, root, {
          code: spell(Kind.Identifier, name),
          position: base,
          mark: 0,
        });
    }
  }
}

function fileAttributes({ file }: SourceContext): Attribute[] {
  const attributes: Attribute[] = [];
  readAttributes(file.tokens, 0, true, attributes);
  return attributes;
}
