/** V8's settings for the command. They hold for all threads. Releases of V8 differ, and complain of a flag that they lack. */

const isNode20 = process.versions.v8.startsWith('11.3.');

/** A run is over in a second or so, and waits mostly for V8: the optimiser has a queue, and the young generation starts small. */
export function tuneForShortRun(): void {
  // Node's own bytecode is for the default flags, so a module of its own that is loaded later is compiled from source.
  for (const name of ['crypto', 'os', 'perf_hooks', 'worker_threads']) process.getBuiltinModule(name);
  setFlags(
    '--always-sparkplug',
    '--max-inlined-bytecode-size=60',
    '--max-inlined-bytecode-size-cumulative=120',
    '--semi-space-growth-factor=16',
  );
  if (isNode20)
    setFlags(
      '--interrupt-budget=300000',
      '--no-allocation-site-pretenuring',
      '--no-turbo-loop-peeling',
      '--no-turbo-escape',
      '--no-turbo-load-elimination',
    );
}

/** With a thread of ours on every core, V8's helpers take their time from those. */
export function tuneForBusyCores(): void {
  if (isNode20) setFlags('--interrupt-budget=1200000', '--no-parallel-scavenge');
}

function setFlags(...flags: string[]): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  for (const flag of flags) setFlagsFromString(flag);
}
