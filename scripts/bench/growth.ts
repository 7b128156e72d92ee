/** How time and memory grow with the input. */
import { LINES_PER_MODULE, writeWorkspace } from './generate.js';
import { measureLinter, printTable, withScratchDirectory } from './measure.js';

const MODULES_PER_PACKAGE = 25;

export function benchGrowth(): void {
  const inputs = [100_000, 1_000_000].flatMap(lines => {
    const modules = Math.ceil(lines / LINES_PER_MODULE);
    const size = `${lines.toLocaleString('en')} lines`;
    return [
      { title: `workspace of ${size}`, packages: Math.ceil(modules / MODULES_PER_PACKAGE), each: MODULES_PER_PACKAGE },
      { title: `one crate of ${size}`, packages: 1, each: modules },
    ];
  });
  printTable(['input', 'packages', 'macroscope (s)', 'peak (MB)'], inputs, ({ title, packages, each }) =>
    withScratchDirectory(directory => {
      writeWorkspace(directory, packages, each);
      const { seconds, megabytes } = measureLinter(directory, 1);
      return [title, packages, seconds, megabytes];
    }),
  );
}
