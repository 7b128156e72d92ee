/**
 * Shares tasks between this thread and workers. Each takes the next task when it is free.
 *
 * Invariant: a worker only ever saves time. What one leaves undone, because it cannot start, runs out of memory or
 * throws, this thread does, and so any error arises here as it would with no workers.
 */
import { availableParallelism } from 'node:os';
import { parentPort, Worker, workerData } from 'node:worker_threads';

export interface Work<Task, Outcome> {
  /** The script that a worker runs, which calls `serve`. */
  readonly script: string;
  readonly workers: number;
  /** Plain data, as are the tasks and the outcomes. */
  readonly setup: unknown;
  /** In the order in which to start them. */
  readonly tasks: readonly Task[];
  /** Does a task on this thread. */
  perform(task: Task, index: number): Outcome;
}

interface Assignment<Setup, Task> {
  readonly setup: Setup;
  readonly tasks: readonly Task[];
  /** The index of the next task that nobody has taken. */
  readonly next: Int32Array;
  /** How many more workers must start before every core has a thread. */
  readonly idleCores: Int32Array;
}

/** The outcomes, in the order of the tasks. */
export async function shareOut<Task, Outcome>(work: Work<Task, Outcome>): Promise<Outcome[]> {
  const { script, setup, tasks, perform } = work;
  const assignment = { setup, tasks, next: sharedCounter(0), idleCores: sharedCounter(availableParallelism() - 1) };
  const outcomes = new Map<number, Outcome>();
  const workers = new Set<Worker>();
  let wake = (): void => {};
  try {
    for (let count = 0; count < work.workers; count++) {
      const worker = startWorker(script, assignment);
      if (!worker) break;
      workers.add(worker);
      worker.on('message', ([index, outcome]: [number, Outcome]) => (outcomes.set(index, outcome), wake()));
      worker.on('exit', () => (workers.delete(worker), wake()));
    }
    for (const index of claims(assignment)) outcomes.set(index, perform(tasks[index], index));
    while (outcomes.size < tasks.length && workers.size > 0) await new Promise<void>(resolve => (wake = resolve));
    return tasks.map((task, index) => outcomes.get(index) ?? perform(task, index));
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}

/** A worker's whole life. The one that takes the last idle core calls `onCoresBusy`. */
export function serve<Setup, Task>(prepare: (setup: Setup) => (task: Task) => unknown, onCoresBusy: () => void): void {
  const assignment = workerData as Assignment<Setup, Task>;
  if (Atomics.sub(assignment.idleCores, 0, 1) === 1) onCoresBusy();
  const perform = prepare(assignment.setup);
  for (const index of claims(assignment)) parentPort?.postMessage([index, perform(assignment.tasks[index])]);
}

function sharedCounter(value: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)).fill(value);
}

function startWorker(script: string, assignment: Assignment<unknown, unknown>): Worker | undefined {
  try {
    return new Worker(script, { workerData: assignment }).on('error', () => {});
  } catch {
    return undefined;
  }
}

function* claims({ tasks, next }: Assignment<unknown, unknown>): Generator<number> {
  for (let index = Atomics.add(next, 0, 1); index < tasks.length; index = Atomics.add(next, 0, 1)) yield index;
}
