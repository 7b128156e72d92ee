/**
 * What a result was made from: each question that was put to the file system or the environment, with its answer.
 *
 * Invariant: a file counts by its content alone, never by its size or time. Where a result rests on no more than a file's
 * interface, any content with that interface will do.
 */
import type { FileSystem } from '../../base/file-system.js';
import { memoize } from '../../base/memoize.js';
import { interfaceText } from '../../resolve/externs/file-searches.js';
import { digestOf } from './digest.js';

/** The kind of question, the answer and the subject, joined by `SEPARATOR`. Equal inputs are equal strings. */
export type Input = string;

const SEPARATOR = '\0';
const OF_INTERFACE = `interface${SEPARATOR}`;

export interface Surroundings {
  readonly fileSystem: FileSystem;
  readonly env: NodeJS.ProcessEnv;
}

/** How each question is asked, and how its answer is written down. Variables may hold secrets, so they are digested. */
const QUESTIONS = {
  read: question<Buffer>((world, path) => world.fileSystem.read(path), digestOf),
  /** Once it is stored, the answer has a second half: see `createInterfaceAdder`. */
  interface: question<Buffer>((world, path) => world.fileSystem.read(path), digestOf),
  kind: question((world, path) => world.fileSystem.kind(path), String),
  list: question((world, path) => world.fileSystem.list(path), digestOfJson),
  realPath: question((world, path) => world.fileSystem.realPath(path), String),
  variable: question((world, name) => world.env[name], digestOfJson),
  variableNames: question(world => Object.keys(world.env), digestOfJson),
};

type Kind = keyof typeof QUESTIONS;
type Answer<Asked extends Kind> = ReturnType<(typeof QUESTIONS)[Asked]['ask']>;

interface Question<Value> {
  ask(world: Surroundings, subject: string): Value;
  spell(answer: Value): string;
}

function question<Value>(ask: Question<Value>['ask'], spell: (answer: NoInfer<Value>) => string): Question<Value> {
  return { ask, spell };
}

function digestOfJson(value: unknown): string {
  return digestOf(JSON.stringify([value]));
}

/** Asks, and tells `note` the input. A failure is an answer too. */
export function ask<Asked extends Kind>(
  world: Surroundings,
  kind: Asked,
  subject: string,
  note: (input: Input) => void,
): Answer<Asked> {
  const asked = QUESTIONS[kind] as Question<Answer<Asked>>;
  let answer: Answer<Asked>;
  try {
    answer = asked.ask(world, subject);
  } catch (error) {
    note([kind, digestOfJson(String(error)), subject].join(SEPARATOR));
    throw error;
  }
  note([kind, asked.spell(answer), subject].join(SEPARATOR));
  return answer;
}

/** The path or the variable that the input is about. */
export function subjectOf(input: Input): string {
  return input.slice(input.indexOf(SEPARATOR, input.indexOf(SEPARATOR) + 1) + 1);
}

/** For an input that rests on a file's interface, the one that rests on all of the file. */
export function wholeFileOf(input: Input): Input | undefined {
  return input.startsWith(OF_INTERFACE) ? `read${SEPARATOR}${input.slice(OF_INTERFACE.length)}` : undefined;
}

/** Returns a test of whether an input still holds. It asks each question once. */
export function createInputTest(world: Surroundings): (input: Input) => boolean {
  const current = new Map<string, Input>();
  const interfaces = new Map<string, string | undefined>();
  return input => {
    const [kind, answer, ...rest] = input.split(SEPARATOR) as [Kind, string, ...string[]];
    const subject = rest.join(SEPARATOR);
    const askAgain = (): Input => {
      let noted = '';
      try {
        ask(world, kind === 'interface' ? 'read' : kind, subject, each => (noted = each));
      } catch {
        // It has been noted.
      }
      return noted;
    };
    if (kind !== 'interface') return memoize(current, kind + subject, askAgain) === input;
    const [content, interfaceDigest] = answer.split(' ') as [string, string?];
    const now = memoize(current, `read${subject}`, askAgain);
    if (now === ['read', content, subject].join(SEPARATOR)) return true;
    return (
      interfaceDigest !== undefined &&
      interfaceDigest === memoize(interfaces, subject, () => digestsOf(world, subject)?.interface)
    );
  };
}

/**
 * Returns a function that adds the digest of a file's interface to an input that rests on no more. That takes lexing the
 * file, so those that `stored` has already are reused.
 */
export function createInterfaceAdder(world: Surroundings, stored: readonly Input[]): (input: Input) => Input {
  const known = new Map<Input, Input>();
  for (const input of stored) if (input.startsWith(OF_INTERFACE)) known.set(input.replace(/ [\w-]+(?=\0)/, ''), input);
  const add = (input: Input): Input => {
    const subject = subjectOf(input);
    const digests = digestsOf(world, subject);
    // The file may have changed since it was read.
    const isCurrent = digests && input === ['interface', digests.content, subject].join(SEPARATOR);
    return isCurrent ? ['interface', `${digests.content} ${digests.interface}`, subject].join(SEPARATOR) : input;
  };
  return input => (input.startsWith(OF_INTERFACE) ? memoize(known, input, () => add(input)) : input);
}

function digestsOf({ fileSystem }: Surroundings, path: string): { content: string; interface: string } | undefined {
  let bytes: Buffer;
  try {
    bytes = fileSystem.read(path);
  } catch {
    return undefined;
  }
  const text = interfaceText(bytes);
  return text === undefined ? undefined : { content: digestOf(bytes), interface: digestOf(text) };
}
