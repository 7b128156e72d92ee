/** `macroscope explain FILE:LINE`. Every place is `path:line:column`, which editors follow. */
import { distinct } from '../../base/groups.js';
import type { Span } from '../../base/source-file.js';
import type { DefinitionView, TextualRegion } from '../../inspect/definition.js';
import type { Explanation } from '../../inspect/explanation.js';
import type { MacroView } from '../../inspect/macros.js';
import type { ModelVerdict } from '../../inspect/model-verdicts.js';
import type { Meaning, Reading, Setting } from '../../inspect/reference.js';
import type { RouteKind, RouteStep } from '../../inspect/route.js';
import { spelledAs } from '../../wording/phrases.js';
import { count, placeOf, printable } from '../text.js';

/** Of settings, readings and definitions, which one macro's body can have by the hundred. */
const MAX_SHOWN = 5;

const STEPS: Readonly<Record<RouteKind, (step: RouteStep) => string>> = {
  generated: ({ code }) => `the expansion of \`${code}\` writes the definition`,
  'textual-definition': ({ into }) => `the definition puts it in textual scope for the rest of ${into}`,
  escape: ({ code, into }) => `\`${code}\` keeps it in scope for the rest of ${into}`,
  inheritance: ({ code }) => `\`${code}\` comes later, and inherits it`,
  export: ({ code, into }) => `\`${code}\` gives it a public path in the root, ${into}`,
  'scoping-attribute': ({ code, into }) => `\`${code}\` gives it a path in ${into}, and no textual scope`,
  item: ({ into }) => `the definition is an item of ${into}`,
  import: ({ code, into }) => `\`${code}\` names it in ${into}`,
  glob: ({ code, into }) => `the glob \`${code}\` brings it into ${into}`,
  'extern-crate': ({ code, into }) => `\`${code}\` names the crate in ${into}`,
  'macro-use-crate': ({ code, into }) => `\`${code}\` loads it from ${into} for every module`,
  'std-prelude': () => 'the standard prelude has it',
  'std-member': () => 'the standard library has it at that path',
  'private-helper': () => 'the macro being expanded lists it as a helper',
};

const STATUSES: Readonly<Record<ModelVerdict['status'], string>> = {
  resolved: 'resolves',
  unresolved: 'does not resolve',
  unknown: 'unknown: a procedural macro, generated code or an absent dependency may supply it',
  unreached: 'is not reached: the call around it, or the macro that it is in, expands differently or not at all',
};

export function explanationText(explanations: readonly Explanation[], cwd: string): string {
  const writer = new Writer(cwd);
  return explanations.map(each => `${writer.explanation(each).map(printable).join('\n')}\n`).join('\n');
}

class Writer {
  constructor(private readonly cwd: string) {}

  explanation(explanation: Explanation): string[] {
    const { type, text, span } = explanation;
    const title = `${type === 'definition' ? 'The definition of ' : ''}\`${text}\` at ${this.place(span)}`;
    if (explanation.type === 'definition') {
      const views = distinct(
        explanation.views.map(view => this.definition(view)),
        lines => lines.join(),
      );
      return [title, ...limited(views, 'definition').flat()];
    }
    const { readings, verdicts } = explanation;
    const caveat = [
      '  It is in a rule that no call in this package expands, and is looked up anew wherever one does.',
      '  This is how it reads just below the definition.',
    ];
    return [
      title,
      ...(type === 'dormant-call' ? caveat : []),
      ...limited(
        readings.map(reading => this.reading(reading)),
        'reading',
      ).flat(),
      ...(verdicts.length > 1 ? ['', 'Under each model:'] : []),
      // With no other model beside it, a verdict that all is well repeats the readings.
      ...(verdicts.length === 1 && verdicts[0].status === 'resolved'
        ? []
        : verdicts.flatMap((verdict, index) => this.verdict(verdict, index === 0))),
    ];
  }

  private reading({ settings, meanings, gap }: Reading): string[] {
    const places = [...new Set(settings.map(setting => this.setting(setting)))].map(line => [line]);
    return [
      '',
      ...limited(places, 'place').flat(),
      ...meanings.flatMap(meaning => this.meaning(meaning)),
      ...(gap ? [`  ${under(gap.cfg, 'it')} means no macro that can be seen from there.`] : []),
    ];
  }

  private setting({ target, scope, cfg, origin }: Setting): string {
    const expanded = origin ? `, expanded for the call at ${this.place(origin)}` : '';
    return `In ${scope} of ${target}${expanded}${cfg ? `, compiled under ${cfg}` : ''}:`;
  }

  private meaning({ macro, cfg, steps, shadows }: Meaning): string[] {
    return [
      `  ${under(cfg, 'it')} means ${this.macro(macro)}`,
      ...steps.map((step, index) => `    ${index + 1}. ${this.step(step)}`),
      ...shadows.flatMap(({ macro: hidden, step }) => [
        `    It shadows ${this.macro(hidden)}`,
        ...(step && hidden.span && step.kind !== 'textual-definition' ? [`       ${this.step(step)}`] : []),
      ]),
    ];
  }

  private step(step: RouteStep): string {
    return STEPS[step.kind](step) + (step.span ? ` (${this.place(step.span)})` : '');
  }

  private macro({ name, kind, crate, span }: MacroView): string {
    const home = span ? `\`${crate}\`, defined at ${this.place(span)}` : 'the standard library';
    return `\`${spelledAs(kind, name)}\` of ${home}`;
  }

  private verdict({ model, status, macros, faults }: ModelVerdict, isInForce: boolean): string[] {
    const homes = macros.map(({ span }) => (span ? this.place(span) : 'the standard library'));
    const outcome = homes.length > 0 ? `${STATUSES[status]} to ${homes.join(' or ')}` : STATUSES[status];
    const margin = ' '.repeat('  textual  '.length);
    return [
      `  ${model.padEnd('textual'.length)}  ${outcome}${homes.length > 0 && faults.length > 0 ? ', with a fault' : ''}`,
      ...faults.flatMap(({ rule, message, help, related }) => [
        `${margin}${rule}: ${message}`,
        ...(isInForce ? related.map(({ span, label }) => `${margin}${this.place(span)}: ${label}`) : []),
        ...(isInForce && help ? [margin + help] : []),
      ]),
    ];
  }

  private definition({ target, scope, cfg, regions, names, publicPaths, callers }: DefinitionView): string[] {
    const paths = names.map(
      ({ path, visibleIn, span }) =>
        `\`${path}\`, ${visibleIn ? `visible within ${visibleIn}` : 'public'}${span ? ` (${this.place(span)})` : ''}`,
    );
    const outside = publicPaths.map(
      ({ path, cfg: needs, isInRoot }) =>
        `\`${path}\`${isInRoot ? ', or through `#[macro_use] extern crate`' : ''}${needs ? `, under ${needs}` : ''}`,
    );
    return [
      '',
      this.setting({ target, scope, cfg, origin: undefined }),
      ...section(
        'Textual scope',
        regions.flatMap(region => this.region(region)),
      ),
      ...section('Paths in this crate', paths),
      ...section('Paths from other crates', outside),
      ...section(
        'Calls in this package',
        callers.map(span => this.place(span)),
      ),
    ];
  }

  private region({ scope, from, until, cfg, modules }: TextualRegion): string[] {
    const end = until ? `until the definition at ${this.place(until)}` : 'to its end';
    return [
      `${scope}, from ${this.place(from)} ${end}${cfg ? `, under ${cfg}` : ''}`,
      ...(modules.length > 0 ? [`  and the modules declared there: ${modules.join(', ')}`] : []),
    ];
  }

  private place(span: Span): string {
    return placeOf(span, this.cwd);
  }
}

function under(cfg: string | undefined, subject: string): string {
  return cfg ? `Under ${cfg} ${subject}` : subject[0].toUpperCase() + subject.slice(1);
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [`  ${title}: none`] : [`  ${title}:`, ...lines.map(line => `    ${line}`)];
}

export function limited(blocks: readonly string[][], noun: string): readonly string[][] {
  const more = blocks.length - MAX_SHOWN;
  return more > 0 ? [...blocks.slice(0, MAX_SHOWN), [`(and ${count(more, `more ${noun}`)})`]] : blocks;
}
