import { Urgency, urgencyOf, type ToWorker } from '../messages.js';

/** Ends work that a newer message has made stale, or less urgent. */
export class Interrupted extends Error {}

/** Tells synchronous work that an urgent message waits. */
export class Interruption {
  private readonly received = [0, 0];
  private yieldsTo: readonly Urgency[] = [];

  constructor(private readonly sent: Int32Array) {}

  note(message: ToWorker): void {
    const urgency = urgencyOf(message);
    if (urgency !== undefined) this.received[urgency]++;
  }

  /** `undefined` when the work was cut short. */
  attempt<Value>(yieldsTo: readonly Urgency[], work: () => Value): Value | undefined {
    this.yieldsTo = yieldsTo;
    try {
      return work();
    } catch (error) {
      if (error instanceof Interrupted) return undefined;
      throw error;
    } finally {
      this.yieldsTo = [];
    }
  }

  /** Call it only where nothing that outlives the work is half made. */
  readonly checkpoint = (): void => {
    if (this.yieldsTo.some(urgency => Atomics.load(this.sent, urgency) !== this.received[urgency]))
      throw new Interrupted();
  };
}
