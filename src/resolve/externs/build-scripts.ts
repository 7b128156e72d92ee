/**
 * Which options a package's build script may set, going by its text and that of its helpers.
 *
 * Invariant: this errs towards "may", except for the options that tools set.
 */
import type { CfgOption, Package } from '../../cargo/types.js';
import { intern } from '../../syntax/names.js';
import type { Session } from '../session.js';
import type { TargetText } from './target-text.js';

/** A helper, and the crate in which that keeps its logic. */
const HELPER_DEPTH = 2;

/** `"cargo:rustc-cfg=has_{}"` and `concat!("cargo:rustc-cfg=", ..)`, with the part of the name that is spelled. */
const COMPUTED_OPTION = /rustc-cfg=(\w*)\{|rustc-cfg=(\w*_|)"/g;
/** `"cargo:rustc-cfg=feature=\"{}\""`, with which winapi has each of its features imply others. */
const COMPUTED_FEATURE = /cfg=feature=\\?"\w*\{/;
/** Beside the manifest, only the script's own file is read. */
const LOADS_FILE = /\bmod\s+\w+\s*;|\binclude!/g;
const INSTRUCTION = intern('rustc-cfg');
const INSTRUCTION_IN_CODE = /rustc-cfg/g;
const SET_BY_TOOLS = /^(clippy|coverage|doc|docsrs|doctest|fuzzing|kani|loom|miri|rust_analyzer|rustfmt|tarpaulin)$/;

export function buildScriptMaySet(session: Session, owner: Package, { name, value }: CfgOption): boolean {
  const scripts = buildScriptsOf(session, owner);
  if (scripts.length === 0) return false;
  if (name === 'feature') return scripts.some(script => maySetFeature(script, owner, value ?? ''));
  if (scripts.some(script => script.spells(name))) return true;
  if (SET_BY_TOOLS.test(name) || name.startsWith('target_')) return false;
  const mayCompute = (source: TargetText): boolean =>
    [...source.find(COMPUTED_OPTION)].some(start => name.startsWith(start));
  if (scripts.some(script => mayCompute(script) || script.find(LOADS_FILE).size > 0)) return true;
  for (const helper of helpersOf(session, owner, 1)) {
    if (!helper?.library) return true;
    const source = session.files.textOf(helper, helper.library);
    // The first test keeps no text.
    const setsOptions = source.mentions(INSTRUCTION) && source.find(INSTRUCTION_IN_CODE).size > 0;
    if (setsOptions && (source.spells(name) || mayCompute(source))) return true;
  }
  return false;
}

export function buildScriptsOf({ files }: Session, owner: Package): TargetText[] {
  return owner.buildScripts.map(script => files.textOf(owner, script));
}

/** `println!("cargo:rustc-cfg=feature=\"nightly\"")` sets a feature, though only for the package's own `cfg`s. */
function maySetFeature({ text }: TargetText, { features }: Package, feature: string): boolean {
  if (!text.includes('cfg=feature')) return false;
  return !features.has(feature) || COMPUTED_FEATURE.test(text) || text.includes(`feature=\\"${feature}\\"`);
}

/** `undefined` for a build-dependency whose source is absent. */
function* helpersOf(session: Session, dependent: Package, depth: number): Generator<Package | undefined> {
  for (const dependency of dependent.dependencies) {
    if (dependency.kind !== (depth === 1 ? 'build' : 'normal')) continue;
    const helper = session.graph.locate(dependent, dependency);
    if (helper || (depth === 1 && !dependency.isOptional)) yield helper;
    if (helper && depth < HELPER_DEPTH) yield* helpersOf(session, helper, depth + 1);
  }
}
