/** Writes workspaces of a chosen size, whose definitions, imports and calls grow in proportion. They build, and have no finding. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const FUNCTIONS_PER_MODULE = 24;
export const LINES_PER_MODULE = moduleText(1, 1).split('\n').length - 1;

export function writeWorkspace(directory: string, packages: number, modulesPerPackage: number): void {
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), text);
  };
  write('Cargo.toml', '[workspace]\nmembers = ["crates/*"]\nresolver = "2"\n');
  for (let index = 0; index < packages; index++) {
    write(`crates/part${index}/Cargo.toml`, manifestText(index));
    write(`crates/part${index}/src/lib.rs`, rootText(modulesPerPackage));
    write(`crates/part${index}/src/macros.rs`, macrosText(index));
    for (let module = 0; module < modulesPerPackage; module++)
      write(`crates/part${index}/src/unit${module}.rs`, moduleText(index, module));
  }
}

function manifestText(index: number): string {
  const dependency = index === 0 ? '' : `base = { package = "part${index >> 1}", path = "../part${index >> 1}" }\n`;
  return `[package]\nname = "part${index}"\nversion = "0.1.0"\nedition = "2021"\n[features]\ndefault = ["trace"]\ntrace = []\nnet = ["trace"]\n[dependencies]\n${dependency}`;
}

function rootText(modules: number): string {
  const declarations = Array.from({ length: modules }, (_, module) => `pub mod unit${module};\n`);
  return `#[macro_use]\nmod macros;\n${declarations.join('')}`;
}

function macrosText(index: number): string {
  return `#[cfg(feature = "trace")]
macro_rules! trace { ($($part:tt)*) => { eprintln!($($part)*) }; }
#[cfg(not(feature = "trace"))]
macro_rules! trace { ($($part:tt)*) => {}; }
macro_rules! cfg_net { ($($item:item)*) => { $(#[cfg(feature = "net")] $item)* }; }
#[macro_export]
macro_rules! total${index} {
    () => { 0 };
    ($head:expr $(, $rest:expr)*) => { $head + $crate::total${index}!($($rest),*) };
}
`;
}

function moduleText(index: number, module: number): string {
  const total = index === 0 ? 'crate::total0' : `base::total${index >> 1}`;
  const functions = Array.from(
    { length: FUNCTIONS_PER_MODULE },
    (_, number) => `
/// Folds the samples into one figure.
pub fn fold${number}(samples: &[u64], record: &mut Record) -> Option<u64> {
    let mut sum = record.count;
    for (position, sample) in samples.iter().enumerate() {
        if *sample > ${number} && position % 2 == 0 {
            sum = sum.checked_add(${number % 2 === 0 ? `scale${module}!(*sample)` : `scale${Math.max(module - 1, 0)}!(*sample)`})?;
        } else {
            record.skipped.push(position);
        }
    }
    // The count is kept for the next round.
    record.count = sum;
    ${['trace!("sum {}", sum);', 'assert!(sum >= record.count);', `sum += ${total}!(sum, 1);`][number % 3]}
    Some(sum)
}
`,
  );
  return `//! One unit of the generated workspace.
${module === 0 ? '' : `use crate::unit${module - 1}::scale${module - 1};`}

macro_rules! scale${module} {
    ($value:expr) => {
        $value * ${module + 2}
    };
}
#[allow(unused_imports)]
pub(crate) use scale${module};

#[derive(Clone, Debug, Default)]
pub struct Record {
    pub count: u64,
    pub skipped: Vec<usize>,
}

cfg_net! {
    pub fn port() -> u16 {
        scale${module}!(0)
    }
}
${functions.join('')}`;
}
