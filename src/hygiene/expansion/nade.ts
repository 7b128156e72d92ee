/**
 * The macro that `#[nade]` makes of a function, as rules.
 *
 * It calls `nade_helper!`, which writes a call of the function with the default arguments pasted in. Each of those
 * parts stands here as a rule with an empty matcher, made of the tokens that the user wrote for it.
 */
import type { MacroRule } from '../../expand/rules.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { attributeList, readAttributes, type Attribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { Grammar } from '../../syntax/grammar/grammar.js';
import { lastIdent, pathText } from '../../syntax/paths.js';
import { TokenBuilder } from '../../syntax/token-builder.js';
import { Kind, spell, type Position, type TokenRange } from '../../syntax/tokens.js';
import type { PathUse } from '../types.js';

const HELPER = spell(Kind.Identifier, 'nade_helper');
const builder = new TokenBuilder();

export function nadeRules({ node, ident, scopedBy }: MacroDefinition): MacroRule[] {
  const attribute = scopedBy?.attribute;
  if (!attribute) return [];
  const { position } = lastIdent(attribute.path);
  const helperPath = node.attributes.find(other => pathText(other.path) === 'nade_path');
  const transcribers = [
    call(argumentOf(helperPath, 'nade_helper') ?? dollarCrate(position), [HELPER, T.bang], position),
    call(argumentOf(attribute, 'module_path'), [ident.code], ident.position),
    ...defaultArguments(node),
  ];
  return transcribers.map(transcriber => ({
    matcher: { ...transcriber, end: transcriber.start },
    transcriber,
    steps: [{ kind: 'end', code: 0, variable: 0, repetition: undefined }],
    metavariables: [],
    numbersByName: new Map(),
  }));
}

/** Which of the paths that nade writes this is, if it is one. */
export function nadePart({ author, path }: PathUse): 'helper' | 'function' | undefined {
  if (author.form !== 'function') return undefined;
  const { code, position } = lastIdent(path);
  return code === HELPER ? 'helper' : position === author.ident.position ? 'function' : undefined;
}

/** The value of `name = value` in the attribute's list. */
function argumentOf(attribute: Attribute | undefined, name: string): TokenRange | undefined {
  const part = (attribute && attributeList(attribute))?.find(({ tokens, start }) => tokens.text(start) === name);
  return part && { ...part, start: Math.min(part.start + 2, part.end) };
}

function dollarCrate(position: Position): TokenRange {
  builder.push(T.dollar, position, 0);
  builder.push(T.crate, position, 0);
  return builder.finish().all();
}

function call(prefix: TokenRange | undefined, callee: readonly number[], position: Position): TokenRange {
  if (prefix) {
    builder.copy(prefix.tokens, prefix.start, prefix.end);
    builder.push(T.pathSeparator, position, 0);
  }
  for (const code of callee) builder.push(code, position, 0);
  builder.close(builder.push(T.openParenthesis, position, 0), T.closeParenthesis, position, 0);
  return builder.finish().all();
}

function defaultArguments({ tokens, shape }: MacroDefinition['node']): TokenRange[] {
  const parameters = new Grammar(tokens).angles(shape.head + 1);
  if (tokens.code(parameters) !== T.openParenthesis) return [];
  const attributes: Attribute[] = [];
  for (let { start: index, end } = tokens.inside(parameters); index < end;)
    index = Math.max(readAttributes(tokens, index, false, attributes), tokens.next(index));
  return attributes
    .filter(({ path, input }) => pathText(path) === 'nade' && tokens.kind(input) === Kind.Open)
    .map(({ input }) => tokens.inside(input));
}
