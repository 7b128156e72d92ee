/** Results as bytes, for the disk and for other threads. It knows no field by name, so a new one needs no change here. */
import { deserialize, serialize } from 'node:v8';
import { SourceFile } from '../../base/source-file.js';

/** Throws for an instance of any other class, which would come back without its methods. */
export function toBytes(value: unknown): Uint8Array {
  const files: SourceFile[] = [];
  const reached = new Set([value]);
  for (const each of reached) {
    if (typeof each !== 'object' || each === null) continue;
    if (each instanceof SourceFile) files.push(each);
    else for (const part of partsOf(each)) if (typeof part === 'object') reached.add(part);
  }
  return serialize({ value, files });
}

export function fromBytes<Value>(bytes: Uint8Array): Value {
  const { value, files } = deserialize(bytes) as { value: Value; files: object[] };
  for (const file of files) Object.setPrototypeOf(file, SourceFile.prototype);
  return value;
}

function partsOf(value: object): Iterable<unknown> {
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) return value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return Object.values(value);
  throw new TypeError(`a result may hold only plain data, but this one holds a ${value.constructor.name}`);
}
