/**
 * What a draft chose where it had an alternative, and what earlier proofs have ruled out.
 *
 * Invariant: bans only grow, and there are finitely many, so drafting again comes to an end.
 */
import type { Edit } from '../../base/edit.js';
import type { Name } from '../../syntax/names.js';
import type { Trouble } from '../proof/proof.js';

/**
 *     import     use crate::macros::kib;                              in a calling module
 *     qualify    crate::macros::kib!(4)                               at a call
 *     wrap       cfg_net! { macro_rules! kib { .. } use kib; }        inside the call that holds the definition or the calls
 *     nest       mod macro_paths { pub(crate) use kib; }              see path-module.ts
 *     name       pub(crate) use kib;                                  and not `use kib as kib_2;`
 *     alias      macro_rules! kib_macro { .. } use kib_macro as kib;
 */
export type ChoiceKind = 'import' | 'qualify' | 'wrap' | 'nest' | 'name' | 'alias';

export interface Choice {
  readonly kind: ChoiceKind;
  readonly key: number | string;
  readonly names: readonly Name[];
  readonly edits: readonly Edit[];
  /** For an import, the paths of the modules that get it. */
  readonly modules?: readonly string[];
}

export class Choices {
  private readonly bans = new Set<string>();
  private made: Choice[] = [];

  allows(kind: ChoiceKind, key: Choice['key']): boolean {
    return !this.bans.has(`${kind} ${key}`);
  }

  startDraft(): void {
    this.made = [];
  }

  record(choice: Choice): void {
    this.made.push(choice);
  }

  /** Bans the likeliest cause of each trouble. Returns whether anything was left to ban. */
  retreat(troubles: readonly Trouble[]): boolean {
    const blame = (some: readonly Trouble[]): Choice[] =>
      some.flatMap(trouble => this.suspects(trouble).find(group => group.length > 0) ?? []);
    // If `wrap! { macro_rules! m { .. } use m; }` no longer matches, every call of `m!` is lost too. So the edits in
    // a call's input are blamed first.
    const inInputs = blame(troubles.filter(({ edits }) => edits.length > 0));
    const culprits = inInputs.length > 0 ? inInputs : blame(troubles);
    for (const { kind, key } of culprits) this.bans.add(`${kind} ${key}`);
    return culprits.length > 0;
  }

  /** The names behind a trouble that no ban cured. */
  namesBehind({ name, edits }: Trouble): Name[] {
    const related = this.made.filter(
      choice => choice.names.includes(name) || choice.edits.some(edit => edits.includes(edit)),
    );
    return [name, ...related.flatMap(choice => choice.names)];
  }

  private suspects({ name, module, position, edits }: Trouble): Choice[][] {
    const open = this.made.filter(({ kind, key }) => this.allows(kind, key));
    if (edits.length > 0) {
      const inInput = open.filter(choice => choice.edits.some(edit => edits.includes(edit)));
      return [inInput.filter(({ kind }) => kind !== 'name')];
    }
    const named = (kind: ChoiceKind): Choice[] =>
      open.filter(choice => choice.kind === kind && choice.names.includes(name));
    const imports = named('import');
    return [
      named('alias'),
      named('wrap').filter(({ modules }) => modules?.includes(module)),
      imports.filter(({ modules }) => modules?.includes(module)),
      imports.filter(({ modules }) => modules?.some(path => module.startsWith(`${path}::`))),
      named('wrap'),
      named('nest'),
      named('name'),
      imports,
      named('qualify').filter(({ key }) => key === position),
    ];
  }
}
