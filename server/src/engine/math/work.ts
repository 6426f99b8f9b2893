/**
 * Counts work done, so that limits give the same answer on every machine. One unit is about one multiply and add
 * in an inner loop; a core does some 300 million in a second.
 */
export class WorkMeter {
  spent = 0;
  private limit = Infinity;
  private nextCheckpoint = 0;

  /** `checkpoint` is called regularly, and may throw to abandon the computation. */
  constructor(private readonly checkpoint?: (spent: number) => void) {}

  spend(units: number): void {
    this.spent += units;
    if (this.spent > this.limit) throw new WorkLimitReached();
    if (this.spent < this.nextCheckpoint) return;
    this.nextCheckpoint = this.spent + CHECKPOINT_INTERVAL;
    this.checkpoint?.(this.spent);
  }

  /** The value of `compute`, or undefined if it needs more than `units`. Attempts may nest. */
  attempt<T>(units: number, compute: () => T): T | undefined {
    const outerLimit = this.limit;
    this.limit = Math.min(outerLimit, this.spent + units);
    try {
      return compute();
    } catch (error) {
      if (error instanceof WorkLimitReached && this.spent <= outerLimit) return undefined;
      throw error;
    } finally {
      this.limit = outerLimit;
    }
  }
}

const CHECKPOINT_INTERVAL = 100_000;

class WorkLimitReached extends Error {}
