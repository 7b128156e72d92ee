/** macroscope on published crates: beside cargo, beside its own start-up, and with fewer rules. */
import { memoize } from '../../src/base/memoize.js';
import { corpusCrates, type CorpusCrate } from '../corpus/crates.js';
import { release } from '../corpus/releases.js';
import { timeCheck, timeEachFeature } from './cargo.js';
import {
  measureCommand,
  measureLinter,
  median,
  printTable,
  summarise,
  withScratchDirectory,
  type Measurement,
} from './measure.js';

export interface Subject {
  readonly name: string;
  readonly major: string;
  /** Those that its users typically build, since some crates have none by default. */
  readonly features: string;
  readonly timesEachFeature?: true;
}

/** `cargo hack` on the other three would take longer than all the rest of the benchmark. */
export const SUBJECTS: readonly Subject[] = [
  { name: 'tokio', major: '1', features: 'full', timesEachFeature: true },
  { name: 'hyper', major: '1', features: 'full', timesEachFeature: true },
  { name: 'syn', major: '3', features: 'full,visit,visit-mut,fold,extra-traits', timesEachFeature: true },
  { name: 'libc', major: '0', features: 'extra_traits', timesEachFeature: true },
  { name: 'diesel', major: '2', features: 'postgres_backend,mysql_backend' },
  { name: 'nalgebra', major: '0', features: 'default' },
  { name: 'regex', major: '1', features: 'default' },
];

/** The costliest for their size that are known. */
export const OUTLIERS = ['uom@0.36.0', 'nix@0.32.0', 'glam@0.33.12'];

const NAME_RULES = ['cfg-gated-name', 'unresolved-name', 'private-name', 'duplicate-name', 'cfg-unused-import'];
const COLD_RUNS = 3;
const WARM_RUNS = 5;
const PAIRED_RUNS = 15;

const coldRuns = new Map<Subject, Measurement>();
const checks = new Map<Subject, ReturnType<typeof timeCheck>>();

export function crateOf({ name, major }: Subject): CorpusCrate {
  return corpusCrates([name]).filter(({ version }) => version.startsWith(`${major}.`))[0];
}

export function cargoCheckOf(subject: Subject): ReturnType<typeof timeCheck> {
  return memoize(checks, subject, () => timeCheck(crateOf(subject), subject.features));
}

function coldRunOf(subject: Subject): Measurement {
  return memoize(coldRuns, subject, () => measureLinter(crateOf(subject).directory, COLD_RUNS));
}

export function benchCold(subjects: readonly Subject[]): void {
  printTable(['crate', 'macroscope (s)', 'peak (MB)', 'clean check (s)', 'ratio'], subjects, subject => {
    const [{ seconds, megabytes }, { clean }] = [coldRunOf(subject), cargoCheckOf(subject)];
    return [crateOf(subject).id, seconds, megabytes, clean, clean / seconds];
  });
}

export function benchEachFeature(subjects: readonly Subject[]): void {
  const timed = subjects.filter(subject => subject.timesEachFeature);
  printTable(['crate', 'macroscope (s)', 'each feature (s)', 'ratio'], timed, subject => {
    const [{ seconds }, hack] = [coldRunOf(subject), timeEachFeature(crateOf(subject))];
    return [crateOf(subject).id, seconds, hack, hack / seconds];
  });
}

export function benchUnchanged(subjects: readonly Subject[]): void {
  printTable(['crate', 'unchanged (s)', '`--version` (s)', 'ratio'], subjects, subject =>
    withScratchDirectory(cache => {
      const { id, directory } = crateOf(subject);
      measureLinter(directory, 1, { cache });
      const { seconds } = measureLinter(directory, WARM_RUNS, { cache });
      const version = measureCommand(directory, WARM_RUNS, ['--version']).seconds;
      return [id, seconds, version, seconds / version];
    }),
  );
}

export function benchNameRules(subjects: readonly Subject[]): void {
  const flags = NAME_RULES.map(rule => `--rule=${rule}=off`);
  printTable(['crate', 'on (s)', 'off (s)', 'ratio', 'on (MB)', 'off (MB)', 'ratio'], subjects, subject => {
    const { id, directory } = crateOf(subject);
    // In turn, so that a slow spell of the machine falls on both runs of a pair, and leaves their ratio as it is.
    const pairs = Array.from({ length: PAIRED_RUNS }, () => [
      measureLinter(directory, 1),
      measureLinter(directory, 1, { flags }),
    ]);
    const [on, off] = [0, 1].map(side => summarise(pairs.map(pair => pair[side])));
    const ratio = median(pairs.map(([first, second]) => first.seconds / second.seconds));
    return [id, on.seconds, off.seconds, ratio, on.megabytes, off.megabytes, on.megabytes / off.megabytes];
  });
}

export function benchOutliers(pins: readonly string[]): void {
  printTable(['crate', 'macroscope (s)', 'peak (MB)'], pins, pin => {
    const { id, directory } = release(pin);
    const { seconds, megabytes } = measureLinter(directory, 1);
    return [id, seconds, megabytes];
  });
}
