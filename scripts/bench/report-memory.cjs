// Workers load this too, and the figure is the whole process's.
if (process.getBuiltinModule('node:worker_threads').isMainThread)
  process.on('exit', () => process.stderr.write(`peak ${process.resourceUsage().maxRSS}\n`));
