import { quote } from '../syntax/text';
import { INVALID, succeeds } from './invalid';
import type { Reporter } from './reporter';
import type { Place } from './source';

/** The levels of expressions that may be open at once, through a chain of values that refer to each other. */
const DEPTH_LIMIT = 800;

/** What a cell takes of the call stack, in levels of expressions. */
const CELL_LEVELS = 3;

/** A cycle of more names than this is shortened in its message. */
const LISTED_NAMES = 8;

/** A value that is computed when it is first asked for, and once only. One that needs itself is reported where asked. */
export class LazyCell<T> {
  private state: 'waiting' | 'running' | 'done' | 'invalid' = 'waiting';
  private result?: T;

  constructor(
    private readonly stack: EvaluationStack,
    /** What the message about a cycle calls it. */
    readonly name: string,
    private readonly compute: () => T,
  ) {}

  /** Throws `INVALID` if the computation has met an error, now or before. */
  value(askedAt: Place): T {
    if (this.state === 'done') return this.result as T;
    if (this.state === 'invalid') throw INVALID;
    if (this.state === 'running') this.stack.failOnCycle(this, askedAt);
    this.state = 'running';
    this.stack.cells.push(this);
    try {
      this.result = this.stack.descend(CELL_LEVELS, askedAt, this.compute);
      this.state = 'done';
      return this.result;
    } finally {
      if (this.state === 'running') this.state = 'invalid';
      this.stack.cells.pop();
    }
  }

  isValid(askedAt: Place): boolean {
    return succeeds(() => this.value(askedAt));
  }
}

/** What is being computed at this moment. It turns cycles, and chains that would overflow the call stack, into errors. */
export class EvaluationStack {
  /** Each is being computed for the one before it. */
  readonly cells: LazyCell<unknown>[] = [];
  private depth = 0;

  constructor(private readonly reporter: Reporter) {}

  /** Runs `compute` so many levels deeper. */
  descend<T>(levels: number, place: Place, compute: () => T): T {
    if (this.depth + levels > DEPTH_LIMIT) {
      const message = 'This is defined through too long a chain. Declare values before their use.';
      this.reporter.fail(place, 'limit-exceeded', message);
    }
    this.depth += levels;
    try {
      return compute();
    } finally {
      this.depth -= levels;
    }
  }

  failOnCycle(cell: LazyCell<unknown>, place: Place): never {
    const names = this.cells.slice(this.cells.indexOf(cell)).map(({ name }) => name);
    const listed = names.length > LISTED_NAMES ? [...names.slice(0, LISTED_NAMES - 2), '…', ...names.slice(-1)] : names;
    const cycle = [...listed, cell.name].join(' → ');
    return this.reporter.fail(place, 'circular-reference', `${quote(cell.name)} needs itself: ${cycle}.`);
  }
}
