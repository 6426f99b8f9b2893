import { spanOf, type Fix } from '../syntax/text';
import type { Code, Finding } from './diagnostics';
import { INVALID } from './invalid';
import type { Place, SourceFile } from './source';

const ERROR_LIMIT = 200;

/** Gathers the errors and warnings of one check. */
export class Reporter {
  readonly errors = new Map<SourceFile, Finding[]>();
  /** By `keyOf`. A warning makes nothing invalid. */
  readonly warnings = new Map<string, { file: SourceFile; finding: Finding }>();
  private readonly errorKeys = new Set<string>();

  /** Whether no more errors are taken, so that no work need go into their suggestions. */
  get isFull(): boolean {
    return this.errorKeys.size >= ERROR_LIMIT;
  }

  /** Reports an error, and lets the check go on. */
  report(place: Place, code: Code, message: string, fixes?: Fix[]): void {
    const key = keyOf(place, code);
    if (this.isFull || this.errorKeys.has(key)) return;
    this.errorKeys.add(key);
    const span = spanOf(place.span);
    const errors = this.errors.get(place.file) ?? [];
    errors.push({ code, message, span, fixes });
    if (this.isFull)
      errors.push({ code: 'limit-exceeded', message: `Errors after the first ${ERROR_LIMIT} are not shown.`, span });
    this.errors.set(place.file, errors);
  }

  /** Reports an error, and throws `INVALID`. */
  fail(place: Place, code: Code, message: string, fixes?: Fix[]): never {
    this.report(place, code, message, fixes);
    throw INVALID;
  }

  warn(place: Place, code: Code, message: string, fixes?: Fix[]): void {
    const finding = { code, message, span: spanOf(place.span), fixes };
    this.warnings.set(keyOf(place, code), { file: place.file, finding });
  }
}

/** Tells findings apart. Inherited text is checked again for each block that inherits it, but reported once. */
const keyOf = ({ file, span }: Place, code: Code) => `${file.uri} ${span.start} ${code}`;
