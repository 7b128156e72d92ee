/** What a call that the walk cannot see through may do with a name, going by its input and by its macro's own source. */
import type { Package, Target } from '../cargo/model.js';
import type { FileSystem } from '../syntax/file-system.js';
import { intern, nameText, type Name } from '../syntax/names.js';
import type { TokenRange } from '../syntax/tokens.js';
import type { Call } from './model.js';
import { targetFiles } from './target-files.js';

const EMITTED_CALL = /\b(\w+)\s*!\s*[([{]|\bderive\s*\(([^)]*)\)/g;

const texts = new WeakMap<Target, string>();
const emitted = new Map<string, Name[]>();

export function mayDeclare(call: Call, name: Name): boolean {
  return (
    namesInInput(call).has(name) ||
    generatorsOf(call).some(text => new RegExp(`macro_rules\\s*!\\s*${nameText(name)}\\b`).test(text))
  );
}

/** The macros and derives that its macro's source spells, of which it may emit calls that no source file shows. */
export function namesEmittedBy(call: Call): Name[] {
  return generatorsOf(call).flatMap(text => {
    const names =
      emitted.get(text) ??
      [...text.matchAll(EMITTED_CALL)]
        .flatMap(([, bang, derives]) => (bang ?? derives).match(/\w+/g) ?? [])
        .map(intern);
    emitted.set(text, [...new Set(names)]);
    return emitted.get(text) ?? [];
  });
}

/** For a derive or an attribute, the input is the item. */
export function namesInInput({ node }: Call): Set<Name> {
  return namesIn(node.type === 'call' ? node.tokens.inside(node.group) : node);
}

export function namesIn({ tokens, start, end }: TokenRange): Set<Name> {
  const names = new Set<Name>();
  for (let index = start; index < end; index++) if (tokens.isIdentifier(index)) names.add(tokens.name(index));
  return names;
}

/** The text of the package's build script, or `''`. */
export function buildScriptText(fileSystem: FileSystem, owner: Package): string {
  const script = owner.targets.find(target => target.kind === 'build-script');
  return script ? sourceText(fileSystem, owner, script) : '';
}

/** The source of what writes the call's output: a procedural macro's crate, or the build script behind an `include!`. */
function generatorsOf({ bindings, place }: Call): string[] {
  const { owner, session } = place.scope.crate;
  const { fileSystem } = session.sources;
  return bindings.flatMap(({ target }) => {
    if (target.type === 'builtin') return [buildScriptText(fileSystem, owner)];
    return target.type === 'macro' && target.form === 'procedural'
      ? [sourceText(fileSystem, target.crate.owner, target.crate.target)]
      : [];
  });
}

/** Without its line comments. */
function sourceText(fileSystem: FileSystem, owner: Package, target: Target): string {
  const text =
    texts.get(target) ??
    [...targetFiles(fileSystem, owner, target)]
      .map(([, bytes]) => bytes.toString().replace(/^[ \t]*\/\/.*/gm, ''))
      .join('\n');
  texts.set(target, text);
  return text;
}
