/** `#[macro_use]`, `#[macro_export]` and their historical spellings: what each means, and where it is out of place. */
import { NEVER } from '../../cfg/bdd.js';
import { attributeList, listsWord, type Attribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { stringValue } from '../../syntax/literals.js';
import { intern } from '../../syntax/names.js';
import type { OutlineNode } from '../../syntax/outline.js';
import { identAt } from '../../syntax/paths.js';
import { Kind, spell, type TokenCode } from '../../syntax/tokens.js';
import { allowsLint } from '../contexts.js';
import type { Crate } from '../crate.js';
import type { AttributeProblem, ListedMacro, WalkContext } from '../types.js';

export type AttributeRole = 'use' | 'export' | 'reexport';
type Subject = 'module' | 'extern-crate' | 'macro-rules' | 'other';

interface Spelling {
  readonly role: AttributeRole;
  readonly subjects: readonly Subject[];
  readonly isHistorical: boolean;
}

const historical = (text: string, role: AttributeRole, ...subjects: Subject[]): [TokenCode, Spelling] => [
  spell(Kind.Identifier, text),
  { role, subjects, isHistorical: true },
];

const SPELLINGS = new Map<TokenCode, Spelling>([
  [T.macro_use, { role: 'use', subjects: ['module', 'extern-crate'], isHistorical: false }],
  [T.macro_export, { role: 'export', subjects: ['macro-rules'], isHistorical: false }],
  historical('macro_escape', 'use', 'module', 'extern-crate'),
  historical('use_macros', 'use', 'module', 'extern-crate'),
  historical('phase', 'use', 'extern-crate'),
  historical('export', 'export', 'macro-rules'),
  historical('macro_reexport', 'reexport', 'extern-crate'),
  historical('reexport_macros', 'reexport', 'extern-crate'),
]);

/** `export` and `phase` are ordinary names too, which an attribute macro or a derive's helper may have. */
export function isMacroAttribute(attribute: Attribute, node: OutlineNode | undefined): boolean {
  const spelling = SPELLINGS.get(attribute.code);
  return spelling !== undefined && (!spelling.isHistorical || spelling.subjects.includes(subjectOf(node)));
}

/**
 * The attributes of a node that play the role. A historical spelling is honoured under every model, so that one
 * finding on the attribute is not followed by another at each call.
 */
export function attributesWithRole(attributes: readonly Attribute[], role: AttributeRole): Attribute[] {
  return attributes.filter(
    attribute => SPELLINGS.get(attribute.code)?.role === role && (!isPhase(attribute) || loadsMacros(attribute)),
  );
}

/** The list of `#[macro_use(a, b = "c")]`; `undefined` when it has none. */
export function listedMacros(attribute: Attribute): ListedMacro[] | undefined {
  if (isPhase(attribute)) return undefined;
  return attributeList(attribute)?.map(({ tokens, start, end }) => {
    const renamed = stringValue({ tokens, start: start + 2, end });
    return { ident: identAt(tokens, start), as: renamed === undefined ? tokens.name(start) : intern(renamed) };
  });
}

export function checkMacroAttribute(
  crate: Crate,
  attribute: Attribute,
  node: OutlineNode | undefined,
  context: WalkContext,
): void {
  const problem = crate.isLinted ? problemOf(crate, attribute, node, context) : undefined;
  const failing = crate.conditionOf(attribute, context.condition);
  if (problem && failing !== NEVER)
    crate.faults.push({ kind: 'attribute', context, failing, attribute, node, problem });
}

function problemOf(
  { model, root }: Crate,
  attribute: Attribute,
  node: OutlineNode | undefined,
  context: WalkContext,
): AttributeProblem | undefined {
  const { role, subjects, isHistorical } = SPELLINGS.get(attribute.code) as Spelling;
  const subject = subjectOf(node);
  const list = role === 'use' ? attributeList(attribute) : undefined;
  const renames = list?.some(part => part.end > part.start + 1) ?? false;
  const isOldList = list !== undefined && (subject === 'module' || subject === 'macro-rules' || renames);
  if (isHistorical || isOldList) return model.acceptsPre1Attributes ? undefined : 'historical';
  if (!subjects.includes(subject)) return 'no-effect';
  if (!model.hasTextualScope) return 'unsupported';
  if (role === 'export') return hasBadArgument(attribute, context) ? 'bad-argument' : undefined;
  if (subject !== 'extern-crate' || node?.type !== 'item') return undefined;
  if (node.tokens.code(node.shape.head) === T.self) return 'on-self';
  return context.scope === root || model.acceptsPre1Attributes ? undefined : 'below-root';
}

/** `#[macro_export]` takes `(local_inner_macros)` or nothing, under a lint that is denied by default. */
function hasBadArgument(attribute: Attribute, context: WalkContext): boolean {
  const list = attributeList(attribute);
  const isRight = list?.length === 1 && list[0].end === list[0].start + 1 && listsWord(attribute, T.local_inner_macros);
  return (
    list !== undefined && !isRight && !allowsLint(context, 'invalid_macro_export_arguments', 'future_incompatible')
  );
}

/** The attributes at the top of a file belong to its module. */
function subjectOf(node: OutlineNode | undefined): Subject {
  const kind = node === undefined ? 'module' : node.type === 'item' ? node.shape.kind : undefined;
  return kind === 'module' || kind === 'extern-crate' || kind === 'macro-rules' ? kind : 'other';
}

function isPhase({ tokens, start }: Attribute): boolean {
  return tokens.text(start) === 'phase';
}

function loadsMacros(attribute: Attribute): boolean {
  return (
    attributeList(attribute)?.some(({ tokens, start }) => ['plugin', 'syntax'].includes(tokens.text(start))) ?? false
  );
}
