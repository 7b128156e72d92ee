/** The rules of a macro by example, compiled from its definition. A malformed definition is a result, not an exception. */
import { addToGroup } from '../base/groups.js';
import { T } from '../syntax/codes.js';
import type { Name } from '../syntax/names.js';
import { Kind, type TokenCode, type TokenRange, type Tokens } from '../syntax/tokens.js';
import { isFragmentSpecifier, isMistakenSpecifier, type FragmentSpecifier } from './fragments.js';

export type RepetitionOperator = '*' | '+' | '?';

/** One state of a matcher, which is a flat list of them. All kinds have all fields, to keep the matcher's loop fast. */
export interface MatcherStep {
  readonly kind: 'token' | 'metavariable' | 'repetition' | 'repeat' | 'end';
  /** The token to match; on `repeat`, the separator or 0. */
  readonly code: TokenCode;
  /** On `metavariable`, its number. */
  readonly variable: number;
  /** On `repetition` and `repeat`. */
  readonly repetition: Repetition | undefined;
}

export interface Repetition {
  readonly operator: RepetitionOperator;
  /** Its first step, and the step after it. */
  readonly first: number;
  after: number;
  /** The metavariables inside it are numbered from `firstVariable` up to `endVariable`. */
  readonly firstVariable: number;
  endVariable: number;
  /** How many repetitions are around it. */
  readonly depth: number;
}

export interface Metavariable {
  readonly name: Name;
  readonly specifier: FragmentSpecifier;
  /** How many repetitions are around it. */
  readonly depth: number;
  /** Its name's token. */
  readonly index: number;
}

export interface MacroRule {
  /** Both without their outer delimiters. */
  readonly matcher: TokenRange;
  readonly transcriber: TokenRange;
  readonly steps: readonly MatcherStep[];
  readonly metavariables: readonly Metavariable[];
  /** Their numbers. A generated macro may bind one name under two marks. */
  readonly numbersByName: ReadonlyMap<Name, readonly number[]>;
}

export interface RuleFault {
  readonly cause: string;
  /** The offending token. */
  readonly index: number;
  /** A newer compiler may accept it, so it is no finding. The macro is not expanded all the same. */
  readonly mayBeNewer: boolean;
}

export interface MacroRules {
  readonly rules: readonly MacroRule[];
  /** What else it is, by nightly's `attr(..)` and `derive()` rules. */
  readonly otherKinds: readonly ('attribute' | 'derive')[];
  readonly fault: RuleFault | undefined;
}

/** `body` is the last group of the definition. A `macro name(..) {..}` item has its only matcher just before it. */
export function compileRules(tokens: Tokens, nameIndex: number, body: number, isMacroItem: boolean): MacroRules {
  const compiler = new RuleCompiler(tokens);
  if (isMacroItem && nameIndex + 1 < body) compiler.rule(nameIndex + 1, body);
  else compiler.ruleList(body, isMacroItem ? T.comma : T.semicolon);
  return { rules: compiler.rules, otherKinds: compiler.otherKinds, fault: compiler.fault };
}

/** What follows the group of `$(..)`, which ends before `index`. */
export function readRepetitionSuffix(
  tokens: Tokens,
  index: number,
): { separator: number | undefined; operator: RepetitionOperator; end: number } | undefined {
  const first = operatorOf(tokens.code(index));
  if (first) return { separator: undefined, operator: first, end: index + 1 };
  const kind = tokens.kind(index);
  const second = kind === Kind.Open || kind === Kind.Close ? undefined : operatorOf(tokens.code(index + 1));
  return second && { separator: index, operator: second, end: index + 2 };
}

function operatorOf(code: TokenCode): RepetitionOperator | undefined {
  return code === T.star ? '*' : code === T.plus ? '+' : code === T.question ? '?' : undefined;
}

class RuleCompiler {
  readonly rules: MacroRule[] = [];
  readonly otherKinds: ('attribute' | 'derive')[] = [];
  fault: RuleFault | undefined;
  private steps: MatcherStep[] = [];
  private metavariables: Metavariable[] = [];
  private numbersByName = new Map<Name, number[]>();

  constructor(private readonly tokens: Tokens) {}

  ruleList(body: number, separator: TokenCode): void {
    const { tokens } = this;
    const { start, end } = tokens.inside(body);
    if (start === end) this.fail('a macro needs at least one rule', body - 1);
    for (let index = start; index < end && !this.fault;) {
      // Nightly's `attr(..)` and `derive()` rules answer attributes, never a bang call.
      const prefix = tokens.code(index) === T.unsafe ? index + 1 : index;
      const isAttributeRule =
        tokens.isIdentifier(prefix) &&
        ['attr', 'derive'].includes(tokens.text(prefix)) &&
        tokens.kind(prefix + 1) === Kind.Open;
      const matcher = isAttributeRule ? tokens.next(prefix + 1) : index;
      if (tokens.kind(matcher) !== Kind.Open)
        return this.fail('a rule must start with its matcher, in brackets', matcher);
      const arrow = tokens.next(matcher);
      if (tokens.code(arrow) !== T.fatArrow)
        return this.fail('a rule needs `=>` between its matcher and its transcriber', arrow);
      const kind = tokens.kind(arrow + 1);
      if (kind !== Kind.Open && kind !== Kind.Fragment)
        return this.fail('a transcriber must be in brackets', arrow + 1);
      if (isAttributeRule) this.otherKinds.push(tokens.code(prefix) === T.derive ? 'derive' : 'attribute');
      else this.rule(matcher, arrow + 1);
      index = tokens.next(arrow + 1);
      if (index < end && tokens.code(index++) !== separator) {
        this.fail(`rules must be separated by \`${separator === T.comma ? ',' : ';'}\``, index - 1);
      }
    }
  }

  rule(matcherGroup: number, transcriberGroup: number): void {
    const matcher = this.tokens.inside(matcherGroup);
    const transcriber = this.tokens.inside(transcriberGroup);
    this.steps = [];
    this.metavariables = [];
    this.numbersByName = new Map();
    this.sequence(matcher.start, matcher.end, 0);
    this.push('end');
    this.checkRepetitions(transcriber);
    const { steps, metavariables, numbersByName } = this;
    this.rules.push({ matcher, transcriber, steps, metavariables, numbersByName });
  }

  private sequence(start: number, end: number, depth: number): void {
    const { tokens } = this;
    for (let index = start; index < end && !this.fault;) {
      const code = tokens.code(index);
      const kind = tokens.kind(index);
      if (code === T.dollar && tokens.code(index + 1) === T.openParenthesis) index = this.repetition(index + 1, depth);
      else if (code === T.dollar && tokens.isIdentifier(index + 1) && tokens.code(index + 1) !== T.crate)
        index = this.metavariable(index + 1, depth);
      else if (kind === Kind.OuterDoc || kind === Kind.InnerDoc) index++;
      else {
        this.push('token', code);
        index++;
      }
    }
  }

  private repetition(group: number, depth: number): number {
    const { tokens } = this;
    const after = tokens.next(group);
    const suffix = readRepetitionSuffix(tokens, after);
    if (!suffix) {
      this.fail('a repetition must end in `*`, `+` or `?`', after);
      return after;
    }
    const firstVariable = this.metavariables.length;
    const repetition = {
      operator: suffix.operator,
      first: this.steps.length + 1,
      after: 0,
      firstVariable,
      endVariable: 0,
      depth,
    };
    this.push('repetition', 0, 0, repetition);
    this.sequence(group + 1, after - 1, depth + 1);
    if (suffix.separator === undefined && this.canBeEmpty(repetition.first))
      this.fail('this repetition matches an empty token tree', group);
    this.push('repeat', suffix.separator === undefined ? 0 : tokens.code(suffix.separator), 0, repetition);
    repetition.after = this.steps.length;
    repetition.endVariable = this.metavariables.length;
    return suffix.end;
  }

  /** Whether the steps from `first` on can match nothing, which would repeat for ever. */
  private canBeEmpty(first: number): boolean {
    for (let at = first; at < this.steps.length;) {
      const { kind, repetition, variable } = this.steps[at];
      if (kind === 'repetition' && repetition && repetition.operator !== '+') at = repetition.after;
      else if (kind === 'metavariable' && this.metavariables[variable].specifier === 'vis') at++;
      else return false;
    }
    return true;
  }

  private metavariable(index: number, depth: number): number {
    const { tokens } = this;
    const name = tokens.name(index);
    const specifier =
      tokens.code(index + 1) === T.colon && tokens.isIdentifier(index + 2) ? tokens.text(index + 2) : undefined;
    if (specifier === undefined)
      this.fail(`\`$${tokens.text(index)}\` needs a fragment specifier, such as \`:expr\``, index);
    else if (!isFragmentSpecifier(specifier))
      this.fail(`\`${specifier}\` is not a fragment specifier`, index + 2, !isMistakenSpecifier(specifier));
    else if (
      this.numbersByName.get(name)?.some(other => tokens.mark(this.metavariables[other].index) === tokens.mark(index))
    ) {
      this.fail(`the matcher binds \`$${tokens.text(index)}\` twice`, index);
    } else {
      this.push('metavariable', 0, this.metavariables.length);
      addToGroup(this.numbersByName, name, this.metavariables.length);
      this.metavariables.push({ name, specifier, depth, index });
    }
    return index + 3;
  }

  private checkRepetitions({ tokens, start, end }: TokenRange): void {
    for (let index = start; index < end; index++) {
      if (tokens.code(index) !== T.dollar) continue;
      if (tokens.code(++index) === T.openParenthesis && !readRepetitionSuffix(tokens, tokens.next(index))) {
        this.fail('a repetition must end in `*`, `+` or `?`', tokens.next(index));
      }
    }
  }

  private push(kind: MatcherStep['kind'], code: TokenCode = 0, variable = 0, repetition?: Repetition): void {
    this.steps.push({ kind, code, variable, repetition });
  }

  private fail(cause: string, index: number, mayBeNewer = false): void {
    this.fault ??= { cause, index, mayBeNewer };
  }
}
