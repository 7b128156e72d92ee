/** The worker's loop. It reads all waiting messages, does one piece of work, and looks again. */
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { Urgency, type FromWorker, type Question, type ToWorker, type WorkerOptions } from '../messages.js';
import { Interruption } from './interruption.js';
import { liveMemory, MemoryGauge } from './memory.js';
import { describeFailure } from './reporter.js';
import { Workspace } from './workspace.js';

/** Longer than the gap between two keystrokes. Work that starts sooner would mostly be thrown away. */
const PAUSE_MS = 300;
/** How often to look at the disk. No editor watches outside its folders, where dependencies and some config lie. */
const POLL_MS = { unwatched: 1_000, watched: 10_000, longest: 30_000 };
/** A large workspace is looked at less often, so that looking takes at most this share of the time. */
const POLL_SHARE = 1 / 50;

class Loop {
  private readonly interruption: Interruption;
  private readonly workspace: Workspace;
  private readonly gauge: MemoryGauge;
  private readonly inbox: ToWorker[] = [];
  private readonly questions: { id: number; question: Exclude<Question, { kind: 'settle' }> }[] = [];
  private readonly settling: { id: number; measuresMemory: boolean }[] = [];
  private pauseEnd = 0;
  private nextPoll = 0;
  private wake = (): void => {};

  constructor(
    private readonly port: MessagePort,
    private readonly options: WorkerOptions,
  ) {
    this.interruption = new Interruption(options.urgentCounts);
    this.workspace = new Workspace(options, this.interruption.checkpoint, message => this.send(message));
    this.gauge = new MemoryGauge(options.maxGrowth);
    port.on('message', (message: ToWorker) => (this.inbox.push(message), this.wake()));
  }

  async run(): Promise<never> {
    for (let delay = POLL_MS.unwatched; ; delay = await this.step()) {
      await new Promise<void>(resolve => {
        const timer = delay > 0 ? setTimeout(resolve, delay) : void setImmediate(resolve);
        this.wake = () => (clearTimeout(timer), setImmediate(resolve));
      });
    }
  }

  /** Returns how long there is nothing to do, in milliseconds. */
  private async step(): Promise<number> {
    const { workspace, interruption } = this;
    for (const message of this.inbox.splice(0)) this.receive(message);
    const pause = this.settling.length > 0 ? 0 : this.pauseEnd - performance.now();
    if (pause <= 0 && performance.now() >= this.nextPoll) this.poll();
    await workspace.openFolders();

    const asked = this.questions.shift();
    const task = asked ? undefined : workspace.nextTask();
    if (asked) this.send({ type: 'answer', id: asked.id, answer: this.answer(asked.question) });
    else if (task && !task.isUrgent && pause > 0) return pause;
    else if (task) interruption.attempt(task.isUrgent ? [Urgency.Edit] : [Urgency.Edit, Urgency.Question], task.run);
    this.send({ type: 'progress', packagesLeft: workspace.packagesLeft });
    return asked || task || this.inbox.length > 0 ? 0 : this.rest();
  }

  private receive(message: ToWorker): void {
    this.interruption.note(message);
    if (message.type === 'folders') this.workspace.setFolders(message.uris);
    else if (message.type === 'disk-changed') this.nextPoll = 0;
    else if (message.type === 'document') {
      this.workspace.setDocument(message.uri, message.content);
      this.pauseEnd = performance.now() + PAUSE_MS;
      // Their positions are in the text as it was.
      for (const { id } of this.questions.splice(0)) this.send({ type: 'answer', id, answer: undefined });
    } else if (message.question.kind === 'settle') {
      this.settling.push({ id: message.id, ...message.question });
      this.nextPoll = 0;
    } else this.questions.push({ id: message.id, question: message.question });
  }

  private answer(question: Exclude<Question, { kind: 'settle' }>): ReturnType<Workspace['answer']> {
    try {
      return this.interruption.attempt([Urgency.Edit], () => this.workspace.answer(question));
    } catch (error) {
      this.send({ type: 'notice', text: describeFailure(error), isShown: false });
      return undefined;
    }
  }

  private poll(): void {
    const start = performance.now();
    this.workspace.lookAtDisk();
    const end = performance.now();
    const shortest = this.options.clientWatchesFiles ? POLL_MS.watched : POLL_MS.unwatched;
    this.nextPoll = end + Math.min(Math.max(shortest, (end - start) / POLL_SHARE), POLL_MS.longest);
  }

  private rest(): number {
    const { packagesChecked } = this.workspace;
    if (this.gauge.hasOutgrown(packagesChecked)) this.send({ type: 'outgrown' });
    else {
      for (const { id, measuresMemory } of this.settling.splice(0)) {
        const memory = measuresMemory ? { held: liveMemory(), resident: process.memoryUsage.rss() } : undefined;
        this.send({ type: 'answer', id, answer: { packagesChecked, memory } });
      }
    }
    return Math.max(this.nextPoll, this.pauseEnd) - performance.now();
  }

  private send(message: FromWorker): void {
    this.port.postMessage(message);
  }
}

void new Loop(parentPort as MessagePort, workerData as WorkerOptions).run();
