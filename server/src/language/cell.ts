import type { Session } from './session';
import type { Place } from './source';

/** Thrown, after the cause has been reported, to give up on a value and on all that needs it. */
export const SPOILED = new Error('spoiled by an error that has been reported');

/** What a cell takes of the call stack, in expression levels. */
const LEVELS = 3;

interface Owner {
  session: Session;
  name: string;
}

/**
 * A value that is computed when it is first asked for, and once only. One that needs itself is reported where asked.
 * There is a cell for each property of each block, so `compute` is given its owner and need not be a new closure.
 */
export class Cell<T, O extends Owner = Owner> {
  private state: 'waiting' | 'running' | 'done' | 'spoiled' = 'waiting';
  private value?: T;

  constructor(
    private readonly owner: O,
    private readonly compute: (owner: O, key: string) => T,
    private readonly key?: string,
  ) {}

  get name(): string {
    return this.key === undefined ? this.owner.name : `${this.owner.name}.${this.key}`;
  }

  get(askedAt: Place): T {
    return this.state === 'done' ? (this.value as T) : this.fill(askedAt);
  }

  private fill(askedAt: Place): T {
    const { session } = this.owner;
    if (this.state === 'spoiled') throw SPOILED;
    if (this.state === 'running') session.failOnCycle(this, askedAt);
    const { depth } = session;
    this.state = 'running';
    session.running.push(this);
    try {
      session.descend(LEVELS, askedAt.file, askedAt.span);
      this.value = this.compute(this.owner, this.key ?? '');
      this.state = 'done';
      return this.value;
    } finally {
      if (this.state === 'running') this.state = 'spoiled';
      session.running.pop();
      session.depth = depth;
    }
  }
}
