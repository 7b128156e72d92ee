/**
 * Loads the bundled command. Compiling it would take longer than checking a small crate, so the build leaves V8's
 * bytecode beside it.
 *
 * Invariant: bytecode is used only by the Node that made it, and only the build writes it. V8 also rejects it under other
 * flags, so it is made under those that every thread of the command has.
 */
import type * as Vm from 'node:vm';
import { tuneForShortRun } from './v8-flags.js';

type Command = typeof import('./start.js');

if (!process.getBuiltinModule) {
  console.error(`error: macroscope needs Node 20.19 or later, and this is ${process.version}`);
  process.exit(2);
}

// `import` would touch every export of these modules, and so load parts of Node that a run never needs.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');
const module = process.getBuiltinModule('node:module');

const bundlePath = join(import.meta.dirname, 'command.cjs');
const bytecodePath = join(import.meta.dirname, `command-${process.version}-${process.arch}.bytecode`);
const load = module.createRequire(bundlePath);

export function loadCommand(): Command {
  if (process.getBuiltinModule('node:worker_threads').isMainThread) tuneForShortRun();
  if (existsSync(bytecodePath)) return evaluate(compile(readFileSync(bytecodePath)));
  // Node 22.8 and later can keep bytecode of their own.
  (module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
  return load(bundlePath);
}

/** For the build. V8 compiles a function when it is first called, so `exercise` should do what most runs do. */
export async function writeBytecode(exercise: (command: Command) => Promise<unknown>): Promise<void> {
  tuneForShortRun();
  const script = compile(undefined);
  await exercise(evaluate(script));
  writeFileSync(bytecodePath, script.createCachedData());
}

function compile(cachedData: Buffer | undefined): Vm.Script {
  const source = `(function (module, require, __filename) {${readFileSync(bundlePath, 'utf8')}\n})`;
  return new Script(source, { filename: bundlePath, cachedData });
}

function evaluate(script: Vm.Script): Command {
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, load, bundlePath);
  return bundle.exports as Command;
}
