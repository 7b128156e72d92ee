/**
 * A manifest or config file, read through typed accessors.
 *
 * Invariant: every fault is an `InputError` that names the file, the line and the cause.
 */
import { dirname, resolve } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { whyUndecodable } from '../base/encoding.js';
import type { FileSystem } from '../base/file-system.js';
import { InputError } from '../base/input-error.js';
import { LineError } from '../base/line-error.js';
import { SourceFile } from '../base/source-file.js';
import { unknownName } from '../base/unknown-name.js';

type Values = Readonly<Record<string, unknown>>;

/** The file's top-level table. */
export function readToml(fileSystem: FileSystem, path: string): Table {
  let bytes: Buffer;
  try {
    bytes = fileSystem.read(path);
  } catch (error) {
    throw new InputError(`${path}: cannot be read: ${(error as Error).message}`);
  }
  const undecodable = whyUndecodable(bytes);
  if (undecodable !== undefined) throw new InputError(`${path}: ${undecodable}`);
  const file = new SourceFile(path, bytes.toString());
  try {
    return new Table(file, [], parse(file.text, { integersAsBigInt: 'asNeeded' }));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split('\n')[0].replace('Invalid TOML document: ', '');
    throw new LineError(`invalid TOML: ${cause}`, file, error.line, error.column);
  }
}

/** For files that are not the user's own, where a fault means that the thing is absent. */
export function unlessInvalid<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The typed accessors take `a_b` for `a-b`, as cargo does, and give `undefined` for a missing key. */
export class Table {
  constructor(
    private readonly file: SourceFile,
    private readonly keyPath: readonly string[],
    readonly values: Values,
  ) {}

  get filePath(): string {
    return this.file.path;
  }

  get directory(): string {
    return dirname(this.file.path);
  }

  get keys(): string[] {
    return Object.keys(this.values);
  }

  get(key: string): unknown {
    if (Object.hasOwn(this.values, key)) return this.values[key];
    const underscored = key.replaceAll('-', '_');
    return Object.hasOwn(this.values, underscored) ? this.values[underscored] : undefined;
  }

  isTable(key: string): boolean {
    return isTable(this.get(key));
  }

  string(key: string): string | undefined {
    return this.typed(key, 'a string', isString);
  }

  /** A string that is a path from `base`, made absolute. */
  path(key: string, base: string = this.directory): string | undefined {
    const path = this.string(key);
    return path === undefined ? undefined : resolve(base, path);
  }

  boolean(key: string): boolean | undefined {
    return this.typed(key, 'true or false', value => typeof value === 'boolean');
  }

  strings(key: string): string[] | undefined {
    return this.typed(key, 'an array of strings', value => isArrayOf(value, isString));
  }

  table(key: string): Table | undefined {
    const values = this.typed(key, 'a table', isTable);
    return values && new Table(this.file, [...this.keyPath, key], values);
  }

  tables(key: string): Table[] | undefined {
    return this.typed(key, `an array of tables, written [[${key}]]`, value => isArrayOf(value, isTable))?.map(
      values => new Table(this.file, [...this.keyPath, key], values),
    );
  }

  /** Each key of this table, with the table that it holds. */
  subtables(): [string, Table][] {
    return this.keys.map(key => [key, this.table(key) as Table]);
  }

  /** For our own tables, where a key that is not known is a slip. */
  checkKeys(known: readonly string[]): void {
    for (const key of this.keys) if (!known.includes(key)) throw this.fault(unknownName('key', key, known), key);
  }

  /** An error at `key`, or at this table. */
  fault(cause: string, key?: string): InputError {
    const keyPath = key === undefined ? this.keyPath : [...this.keyPath, key];
    return new LineError(cause, this.file, lineOfKey(this.file, keyPath));
  }

  private typed<T>(key: string, expected: string, accepts: (value: unknown) => value is T): T | undefined {
    const value = this.get(key);
    if (value === undefined || accepts(value)) return value;
    throw this.fault(`\`${[...this.keyPath, key].join('.')}\` must be ${expected}`, key);
  }
}

/** The parser keeps no positions, so this looks for each key after the one before it. */
function lineOfKey(file: SourceFile, keyPath: readonly string[]): number {
  let offset = 0;
  for (const key of keyPath) {
    const name = key.replace(/[^\w-]/g, '.').replaceAll('-', '[-_]');
    const pattern = new RegExp(`(?<=^(?:[^#\\n]*[[.{,])?[ \\t]*["']?)${name}["']?[ \\t]*[=.\\]]`, 'gm');
    pattern.lastIndex = offset;
    offset = pattern.exec(file.text)?.index ?? offset;
  }
  return file.locate(offset).line;
}

function isString(value: unknown): value is string {
  return typeof value === 'string';
}

function isTable(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

function isArrayOf<T>(value: unknown, accepts: (element: unknown) => element is T): value is T[] {
  return Array.isArray(value) && value.every(accepts);
}
