/** How rules name macros, places and configurations. */
import { relative, sep } from 'node:path';
import type { RelatedPlace } from '../base/source-file.js';
import { lineOf, type Span } from '../base/source-file.js';
import type { Crate } from '../resolve/crate.js';
import { stdModule } from '../resolve/externs/std.js';
import type { Occurrence } from '../resolve/faults/reachability.js';
import type { Gap } from '../resolve/lookup/lookup.js';
import { originatingCall } from '../resolve/spans.js';
import type { MacroKind, WalkContext, Entity } from '../resolve/types.js';
import { lastIdent, pathText, identText, type Ident } from '../syntax/paths.js';

/** As a call of that kind spells it: `vec!`, `#[derive(Clone)]`, `#[test]`. */
export function spelledAs(kind: MacroKind, name: string): string {
  return kind === 'bang' ? `${name}!` : kind === 'derive' ? `#[derive(${name})]` : `#[${name}]`;
}

/** Relative to the package, with forward slashes, so that a message is the same on every machine. */
export function pathInPackage(crate: Crate, path: string): string {
  return relative(crate.owner.directory, path).replaceAll(sep, '/');
}

export function placeText(crate: Crate, span: Span): string {
  return `${pathInPackage(crate, span.file.path)}:${lineOf(span)}`;
}

/** A sentence to append, for a fault that a plain `cargo check` may not show. */
export function configurationNote({ isEverywhere, configuration, command }: Occurrence): string {
  const { features, hasDefaultFeatures, triple, isRelease, cfgs } = configuration;
  const isPlain =
    features.length === 0 && hasDefaultFeatures && triple === undefined && !isRelease && cfgs.length === 0;
  return isEverywhere && isPlain ? '' : ` \`${command}\` shows it.`;
}

/** Points at the call, when the word is in a macro's body. */
export function expansionNote(ident: Ident, context: WalkContext): RelatedPlace[] {
  const call = originatingCall(ident, context);
  return call
    ? [
        {
          span: context.scope.crate.spanOf(lastIdent(call.path)),
          label: `in the expansion of this \`${pathText(call.path)}!\``,
        },
      ]
    : [];
}

export function definitionNote(entity: Entity | undefined, label: string): RelatedPlace[] {
  return entity?.type === 'macro' ? [{ span: entity.crate.spanOf(entity.ident), label }] : [];
}

/** For a path that fails before its last segment. */
export function missingPrefix({ ident, container }: Gap): string {
  const name = `\`${identText(ident)}\``;
  if (!container) return `there is no crate or module ${name} here`;
  if (container.type === 'std-module') return `\`${container.path}\` has no module ${name}`;
  if (container.type !== 'scope') return `there is no module ${name} there`;
  const { crate, path } = container;
  return `\`${crate.isLinted ? path : path.replace('crate', crate.target.crateName)}\` has no module ${name}`;
}

export function prefixHelp({ ident, container }: Gap): string {
  const name = identText(ident);
  if (container) return 'Correct the path.';
  return stdModule(name)
    ? `Add \`extern crate ${name};\` to the crate root.`
    : `Correct the path, or add \`${name}\` to the dependencies in Cargo.toml.`;
}
