import type { FileSystem } from '../../base/file-system.js';
import { ask, subjectOf, wholeFileOf, type Input, type Surroundings } from './inputs.js';

/** Stands between one thread's analyses and the world. */
export class Recorder {
  /**
   * For a reader that remembers what it has read, and serves every package, as `Cargo` does. Nobody can tell which
   * package then depends on what, so all that it has read counts for every later result.
   */
  readonly lasting: Surroundings;
  /** For one package's analysis. What outlives that must be kept through `shared`. */
  readonly fileSystem: FileSystem;
  private readonly lastingInputs = new Set<Input>();
  /** What the work under way has read by itself. */
  private ownInputs = new Set<Input>();
  /** The files whose interface was not enough for it. */
  private wholeFiles = new Set<string>();
  /** What each shared reader that it has used has read, at whatever time. */
  private sharedInputs = new Set<Set<Input>>();

  constructor(private readonly world: Surroundings) {
    const noteLasting = (input: Input): void => void this.lastingInputs.add(input);
    this.lasting = { fileSystem: this.fileSystemFor(noteLasting), env: this.envFor(noteLasting) };
    this.fileSystem = {
      ...this.fileSystemFor(input => this.ownInputs.add(input)),
      relyOnWhole: path => void this.wholeFiles.add(path),
      share: create => {
        const inputs = new Set<Input>();
        const reader = create(this.fileSystemFor(input => inputs.add(input)));
        return () => (this.sharedInputs.add(inputs), reader);
      },
    };
  }

  record<Value>(work: () => Value): { value: Value; inputs: Input[] } {
    this.ownInputs = new Set();
    this.sharedInputs = new Set();
    this.wholeFiles = new Set();
    const value = work();
    const inputs = this.ownInputs;
    for (const others of [...this.sharedInputs, this.lastingInputs]) for (const input of others) inputs.add(input);
    for (const input of inputs) {
      const ofWhole = wholeFileOf(input);
      if (ofWhole === undefined || !(inputs.has(ofWhole) || this.wholeFiles.has(subjectOf(input)))) continue;
      inputs.delete(input);
      inputs.add(ofWhole);
    }
    return { value, inputs: [...inputs] };
  }

  private fileSystemFor(note: (input: Input) => void): FileSystem {
    return {
      read: path => ask(this.world, 'read', path, note),
      readInterface: path => ask(this.world, 'interface', path, note),
      kind: path => ask(this.world, 'kind', path, note),
      list: path => ask(this.world, 'list', path, note),
      realPath: path => ask(this.world, 'realPath', path, note),
    };
  }

  private envFor(note: (input: Input) => void): NodeJS.ProcessEnv {
    const valueOf = (name: string | symbol): string | undefined =>
      typeof name === 'string' ? ask(this.world, 'variable', name, note) : undefined;
    return new Proxy(
      {},
      {
        get: (_, name) => valueOf(name),
        has: (_, name) => valueOf(name) !== undefined,
        ownKeys: () => ask(this.world, 'variableNames', '', note),
        getOwnPropertyDescriptor(_, name) {
          const value = valueOf(name);
          return value === undefined ? undefined : { value, enumerable: true, configurable: true };
        },
      },
    );
  }
}
