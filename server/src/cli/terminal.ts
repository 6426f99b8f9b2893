import type { Block } from '../language/block';
import type { Workers } from '../workspace/workers';
import type { Observer } from '../workspace/workspace';
import { isTerminal, print, STANDARD_ERROR } from './print';
import { printable } from './text-output';

/** A command that ends sooner than this shows no progress. */
const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;

const ERASE_LINE = '\r\u001b[K';
/** The codes that switch the wrapping of lines, since one that has wrapped could not be erased. */
const WRAPPING = { off: '\u001b[?7l', on: '\u001b[?7h' };

/** Where a command's text goes. */
interface Screen {
  /** Writes to standard output. */
  print(text: string): void;
  /** Writes to standard error. */
  draw(text: string): void;
  canEraseLines(): boolean;
}

const STANDARD_STREAMS: Screen = {
  print,
  draw: (text) => process.stderr.write(text),
  canEraseLines: () => isTerminal(STANDARD_ERROR) && process.env.TERM !== 'dumb',
};

/** What a command says. Where standard error is a terminal, a last line shows what it is working on. */
export class Terminal implements Observer {
  private readonly started = Date.now();
  private nextDrawing = this.started + QUIET_MILLISECONDS;
  private showsProgress?: boolean;
  private shown = '';
  private subject = '';
  private step = '';
  private shares = { started: 0, ended: 0 };
  private timer?: NodeJS.Timeout;

  constructor(private readonly screen = STANDARD_STREAMS) {}

  /** Writes to standard output. */
  print(text: string): void {
    this.erase();
    this.screen.print(text);
  }

  printLines(lines: string[]): void {
    if (lines.length > 0) this.print(lines.map((line) => `${printable(line)}\n`).join(''));
  }

  /** Writes to standard error. */
  tell(lines: string[]): void {
    this.erase();
    for (const line of lines) console.error(printable(line));
  }

  /** Work begins on the file at `index` of `count`. */
  begin(subject: string, index = 0, count = 1): void {
    this.subject = count > 1 ? `[${index + 1}/${count}] ${subject}` : subject;
    this.onStep('');
  }

  onStep(step: string): void {
    this.step = step;
    this.onWork();
  }

  onBlock({ schema, name }: Block, index: number, count: number): void {
    this.onStep(`${schema.kind} ${name}${count > 1 ? `, block ${index + 1} of ${count}` : ''}`);
  }

  /** Redraws the line of progress, if that is due. Searches leave no turn to a timer, so they call this as they go. */
  onWork(): void {
    const now = Date.now();
    if (now < this.nextDrawing || this.subject === '') return;
    this.nextDrawing = now + REDRAW_MILLISECONDS;
    this.showsProgress ??= this.screen.canEraseLines();
    if (!this.showsProgress) return;
    const { started, ended } = this.shares;
    const step = ended < started ? `exploring, ${Math.floor((100 * ended) / started)} % done` : this.step;
    const line = printable(`${Math.floor((now - this.started) / 1000)} s  ${this.subject}${step && `: ${step}`}`);
    if (line !== this.shown) this.screen.draw(ERASE_LINE + WRAPPING.off + line + WRAPPING.on);
    this.shown = line;
  }

  /** Keeps the line going while the command waits for others. */
  keepTime(): void {
    this.timer ??= setInterval(() => this.onWork(), REDRAW_MILLISECONDS).unref();
  }

  /** The same workers, with the part of their tasks that has ended on show. */
  watch(workers: Workers): Workers {
    return {
      start: (...job) => {
        this.keepTime();
        if (this.shares.ended === this.shares.started) this.shares = { started: 0, ended: 0 };
        this.shares.started++;
        const handle = workers.start(...job);
        return { ...handle, output: handle.output.finally(() => this.shares.ended++) };
      },
    };
  }

  end(): void {
    clearInterval(this.timer);
    this.subject = '';
    this.erase();
  }

  private erase(): void {
    if (this.shown === '') return;
    this.screen.draw(ERASE_LINE);
    this.shown = '';
    // A reader such as `tee` gets time to show the text that follows.
    this.nextDrawing = Date.now() + REDRAW_MILLISECONDS;
  }
}
