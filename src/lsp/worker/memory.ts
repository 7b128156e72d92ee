import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** What this thread holds once its garbage is collected, in bytes. */
export function liveMemory(): number {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  // The first collection only schedules the release of typed arrays, which hold the tokens.
  collect();
  collect();
  return usedMemory();
}

function usedMemory(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

/** Growth counts from the end of the first check. A fixed ceiling would replace a large workspace's worker for ever. */
export class MemoryGauge {
  private floor: number | undefined;
  private work = 0;

  constructor(private readonly maxGrowth: number) {}

  /** `work` counts what has been done so far. With none since the last time, nothing has grown. */
  hasOutgrown(work: number): boolean {
    if (work === this.work) return false;
    this.work = work;
    if (this.floor === undefined) {
      this.floor = liveMemory();
      return false;
    }
    const limit = this.floor + this.maxGrowth;
    return usedMemory() > limit && liveMemory() > limit;
  }
}
