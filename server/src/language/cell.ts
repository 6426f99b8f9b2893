import type { Session } from './session';
import type { Place } from './source';

/** Thrown, after the cause has been reported, to give up on a value and on all that needs it. */
export const SPOILED = new Error('spoiled by an error that has been reported');

/** What a cell takes of the call stack, in expression levels. */
const LEVELS = 3;

/**
 * A value that is computed when it is first asked for, and once only. One that needs itself is reported where asked.
 * Every property, `let` and block has one, so each kind is a subclass and needs no closure.
 */
export abstract class Cell<T> {
  private state: 'waiting' | 'running' | 'done' | 'spoiled' = 'waiting';
  private result?: T;

  /** What the message about a cycle calls it. */
  abstract readonly name: string;
  abstract readonly session: Session;
  protected abstract compute(): T;

  value(askedAt: Place): T {
    return this.state === 'done' ? (this.result as T) : this.fill(askedAt);
  }

  /** Whether no error spoils it. */
  isSound(askedAt: Place): boolean {
    try {
      this.value(askedAt);
      return true;
    } catch (error) {
      if (error === SPOILED) return false;
      throw error;
    }
  }

  private fill(askedAt: Place): T {
    const { session } = this;
    if (this.state === 'spoiled') throw SPOILED;
    if (this.state === 'running') session.failOnCycle(this, askedAt);
    const { depth } = session;
    this.state = 'running';
    session.running.push(this);
    try {
      session.descend(LEVELS, askedAt.file, askedAt.span);
      this.result = this.compute();
      this.state = 'done';
      return this.result;
    } finally {
      if (this.state === 'running') this.state = 'spoiled';
      session.running.pop();
      session.depth = depth;
    }
  }
}

/** A cell for a computation that is rare enough to have a closure. */
export class Lazy<T> extends Cell<T> {
  constructor(
    readonly session: Session,
    readonly name: string,
    protected readonly compute: () => T,
  ) {
    super();
  }
}
