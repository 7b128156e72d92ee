/** What each of the three models makes of one call or import. The words for a fault are those of the rule that reports it. */
import { rules } from '../../rules/index.js';
import { distinct } from '../base/groups.js';
import type { RelatedPlace, Span } from '../base/source-file.js';
import { NEVER } from '../cfg/bdd.js';
import { runRules } from '../engine/rules/run-rules.js';
import { isMacro } from '../resolve/bindings.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import { findingSpan } from '../resolve/spans.js';
import type { Call, Import } from '../resolve/types.js';
import { explainGaps } from '../resolve/unseen/gaps.js';
import type { ModelName } from '../resolve/visibility-models.js';
import { identityOf, viewOf, type MacroView } from './macros.js';
import { subjectsIn, type DormantCall, type Subject } from './place.js';
import { lookUp } from './reference.js';

export interface ModelVerdict {
  readonly model: ModelName;
  /** `unreached`: under this model the code is never walked, as when the macro around it does not resolve. */
  readonly status: 'resolved' | 'unresolved' | 'unknown' | 'unreached';
  readonly macros: readonly MacroView[];
  readonly faults: readonly Fault[];
}

export interface Fault {
  readonly rule: string;
  readonly message: string;
  readonly help: string | undefined;
  readonly span: Span;
  readonly related: readonly RelatedPlace[];
}

export type ReferenceSubject = Exclude<Subject, { type: 'definition' }>;

/** Judges subjects of one file, which may have come from an analysis under another model. */
export function createJudge(analysis: PackageAnalysis, path: string): (subject: ReferenceSubject) => ModelVerdict {
  const subjects = subjectsIn(analysis, path);
  const allFaults: Fault[] = [];
  const errorRules = rules.filter(rule => rule.meta.docs.level === 'error');
  runRules(analysis, errorRules, (rule, { span, help, related = [] }, message) =>
    allFaults.push({ rule: rule.name, message, help, span, related }),
  );
  return ({ span, type }) => {
    const model = analysis.session.model.name;
    const subject = subjects.find(other => other.span.start === span.start && other.type === type);
    if (!subject || subject.type === 'definition') return { model, status: 'unreached', macros: [], faults: [] };
    const outcomes = subject.instances.map(instance => outcomeOf(analysis, instance));
    const spans = [subject.span, ...outcomes.flatMap(outcome => outcome.spans)];
    const faults = allFaults.filter(fault => spans.some(each => isAt(fault.span, each)));
    const macros = outcomes.flatMap(({ bindings }) => bindings.map(({ entity }) => entity)).filter(isMacro);
    const isUnknown = macros.length === 0 && faults.length === 0 && outcomes.some(outcome => outcome.isUnknown);
    return {
      model,
      status: isUnknown ? 'unknown' : macros.length > 0 ? 'resolved' : 'unresolved',
      macros: distinct(macros, identityOf).map(viewOf),
      faults: distinct(faults, ({ rule, message }) => rule + message),
    };
  };
}

/** `spans` are where its faults would be reported: on its own segments, or on an import that it relies on. */
function outcomeOf(
  analysis: PackageAnalysis,
  instance: Call | Import | DormantCall,
): Pick<ReturnType<typeof lookUp>, 'bindings'> & { spans: Span[]; isUnknown: boolean } {
  const { query, bindings } = lookUp(instance);
  const { context } = query.site;
  const { unknown, failedImports } = explainGaps(context.scope.crate, query, true);
  const spans = [query, ...[...failedImports.keys()].map(item => item.leaf)].flatMap(({ path }) =>
    path.segments.map(ident => findingSpan(ident, context)),
  );
  const isCall = 'type' in instance && instance.type === 'call';
  return { bindings, spans, isUnknown: isCall ? analysis.verdictOf(instance).status === 'unknown' : unknown !== NEVER };
}

function isAt(found: Span, word: Span): boolean {
  return found.file.path === word.file.path && found.start < word.end && word.start < found.end;
}
