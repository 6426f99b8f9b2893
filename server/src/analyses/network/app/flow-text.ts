import { readFlows, type FlowFile, type ReadOptions } from '../../../formats/flows';
import { FormatError } from '../../../formats/table';

/** Several apps may read one file differently, and typing a `column` tries many. */
const READINGS_KEPT = 4;

/** The text of a file, with its latest readings, so that a keystroke does not read it again. */
export class FlowText {
  private readonly readings = new Map<string, FlowFile | FormatError>();

  constructor(private readonly text: string) {}

  read(options: ReadOptions): FlowFile | FormatError {
    const key = JSON.stringify(options);
    const reading = this.readings.get(key) ?? this.attempt(options);
    this.readings.delete(key);
    this.readings.set(key, reading);
    if (this.readings.size > READINGS_KEPT) this.readings.delete([...this.readings.keys()][0]);
    return reading;
  }

  private attempt(options: ReadOptions): FlowFile | FormatError {
    try {
      return readFlows(this.text, options);
    } catch (error) {
      if (error instanceof FormatError) return error;
      throw error;
    }
  }
}
