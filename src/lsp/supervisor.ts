/**
 * Keeps a worker running.
 *
 * Invariant: a worker holds nothing that cannot be sent again, so it can be replaced at any time. It is, when it has
 * grown too large, since interned names are never freed; and after a crash, at the next message and not in a loop.
 */
import { Worker } from 'node:worker_threads';
import {
  urgencyOf,
  type Announcement,
  type Answers,
  type FromWorker,
  type Question,
  type ToWorker,
  type WorkerOptions,
} from './messages.js';

export interface Editor {
  /** What a new worker starts from. */
  describe(): { options: Omit<WorkerOptions, 'urgentCounts'>; messages: readonly ToWorker[] };
  announce(announcement: Announcement): void;
}

export class Supervisor {
  /** How many workers have been started. */
  generation = 0;
  private current: { worker: Worker; urgentCounts: Int32Array } | undefined;
  private readonly waiting = new Map<number, { question: Question; resolve(answer: unknown): void }>();
  private nextId = 0;

  constructor(
    private readonly script: string,
    private readonly editor: Editor,
  ) {}

  send(message: ToWorker): void {
    const { worker, urgentCounts } = this.current ?? this.start();
    const urgency = urgencyOf(message);
    if (urgency !== undefined) Atomics.add(urgentCounts, urgency, 1);
    worker.postMessage(message);
  }

  /** `undefined` when there is nothing to say, or an edit has overtaken the question. */
  ask<Asked extends Question>(question: Asked): Promise<Answers[Asked['kind']] | undefined> {
    const id = this.nextId++;
    this.send({ type: 'question', id, question });
    return new Promise(resolve => this.waiting.set(id, { question, resolve }));
  }

  start(): { worker: Worker; urgentCounts: Int32Array } {
    this.stop();
    const { options, messages } = this.editor.describe();
    const urgentCounts = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
    const workerData: WorkerOptions = { ...options, urgentCounts };
    const current = { worker: new Worker(this.script, { workerData }), urgentCounts };
    current.worker.on('message', (message: FromWorker) => this.current === current && this.receive(message));
    current.worker.on('error', error => this.current === current && this.survive(error));
    this.current = current;
    this.generation++;
    for (const message of messages) this.send(message);
    for (const [id, { question }] of this.waiting) this.send({ type: 'question', id, question });
    return current;
  }

  stop(): void {
    void this.current?.worker.terminate();
    this.current = undefined;
  }

  private receive(message: FromWorker): void {
    if (message.type === 'outgrown') this.start();
    else if (message.type !== 'answer') this.editor.announce(message);
    else {
      this.waiting.get(message.id)?.resolve(message.answer);
      this.waiting.delete(message.id);
    }
  }

  private survive(error: Error): void {
    this.stop();
    for (const { resolve } of this.waiting.values()) resolve(undefined);
    this.waiting.clear();
    this.editor.announce({ type: 'progress', packagesLeft: 0 });
    const text = `the analysis stopped, and starts again at the next edit: ${error.message}`;
    this.editor.announce({ type: 'notice', text, isShown: true });
  }
}
