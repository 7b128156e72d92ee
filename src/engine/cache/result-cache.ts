/**
 * The results that earlier runs with the same build and settings have left, each with the inputs that it was made from.
 *
 * Packages share most of their inputs, so one file holds them all, and lists each input once.
 */
import { deserialize, serialize } from 'node:v8';
import { groupBy } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import type { CacheFolder } from './folder.js';
import { createInputTest, createInterfaceAdder, type Input, type Surroundings } from './inputs.js';

/** Enough to go between two branches, each as staged and as it is on disk. */
const RESULTS_PER_PACKAGE = 4;
const BYTES_PER_FILE = 64 * 1024 * 1024;

export interface RecordedResult {
  readonly bytes: Uint8Array;
  readonly inputs: readonly Input[];
}

/** What a result is of: a package, and the part of it that is reported on. */
export interface Subject {
  readonly package: string;
  readonly part: string;
}

interface Entry extends Subject {
  readonly bytes: Uint8Array;
  /** Indices into `Contents.inputs`. */
  readonly inputs: Uint32Array;
}

interface Contents {
  readonly inputs: Input[];
  /** The one used last comes first. */
  readonly entries: Entry[];
}

export class ResultCache {
  private readonly contents: Contents;
  private readonly byPackage: Map<string, Entry[]>;
  private readonly holds: (input: Input) => boolean;
  /** By index, whether the input holds, once that is known. */
  private readonly verdicts: (boolean | undefined)[];
  private readonly used = new Set<Entry>();
  private readonly added: [Subject, RecordedResult][] = [];

  constructor(
    private readonly folder: CacheFolder,
    private readonly key: string,
    private readonly world: Surroundings,
  ) {
    const stored = folder.read(key);
    this.contents = stored ? (deserialize(stored) as Contents) : { inputs: [], entries: [] };
    this.byPackage = groupBy(this.contents.entries, entry => entry.package);
    this.holds = createInputTest(world);
    this.verdicts = new Array<undefined>(this.contents.inputs.length);
  }

  find(subject: Subject): Uint8Array | undefined {
    const holds = (index: number): boolean => (this.verdicts[index] ??= this.holds(this.contents.inputs[index]));
    const entry = this.byPackage
      .get(subject.package)
      ?.find(({ part, inputs }) => part === subject.part && inputs.every(holds));
    if (entry) this.used.add(entry);
    return entry?.bytes;
  }

  add(subject: Subject, result: RecordedResult): void {
    this.added.push([subject, result]);
  }

  /** Of two runs that save at once, one's results are lost, which costs only time. */
  save(): void {
    if (this.added.length === 0) return;
    const old = [...new Set([...this.used, ...this.contents.entries])];
    const indices = new Map<Input, number>();
    const indexOf = (input: Input): number => memoize(indices, input, () => indices.size);
    const withInterface = createInterfaceAdder(this.world, this.contents.inputs);
    const moved: number[] = [];
    const counts = new Map<string, number>();
    const entries: Entry[] = [];
    let size = 0;
    const keep = (subject: Subject, bytes: Uint8Array, inputs: () => Uint32Array): void => {
      const count = counts.get(subject.package) ?? 0;
      if (count === RESULTS_PER_PACKAGE || size + bytes.length > BYTES_PER_FILE) return;
      counts.set(subject.package, count + 1);
      const entry = { package: subject.package, part: subject.part, bytes, inputs: inputs() };
      size += bytes.length + entry.inputs.byteLength;
      entries.push(entry);
    };
    for (const [subject, { bytes, inputs }] of this.added)
      keep(subject, bytes, () => new Uint32Array(inputs.map(input => indexOf(withInterface(input)))));
    for (const entry of old)
      keep(entry, entry.bytes, () =>
        entry.inputs.map(index => (moved[index] ??= indexOf(this.contents.inputs[index]))),
      );
    this.folder.write(this.key, serialize({ inputs: [...indices.keys()], entries } satisfies Contents));
  }
}
