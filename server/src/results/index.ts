// The JSON of one checked spec, as types. This folder imports nothing else, since it is published as declarations.
import type { ChipResult, CoreSizingResult, VariationResult } from './die';
import type { ExploreResult } from './exploration';
import type { ReconfigurationResult, ReliabilityResult, SpareRoutersResult } from './faults';
import type { AppResult, MappingResult, NocResult, SynthesisResult, ThroughputResult, WiringResult } from './network';
import type { FamilyResult, ProductResult } from './product';
import type { AllocationResult, ChannelsResult, IsolationResult, ScheduleResult, TdmResult } from './runtime';

/** What was found in one spec. It is a file's entry in `dielens check --format json`, without the path. */
export interface CheckResult {
  /** The diagnostics, in the order of the text. */
  diagnostics: Diagnostic[];
  /** The results, by the name of their top-level block. A block with an error may have none. */
  results: Record<string, Result>;
}

export interface Diagnostic {
  /** A stable name, such as `spare-allocation`. */
  code: string;
  severity: 'error' | 'warning' | 'info' | 'hint';
  message: string;
  range: { start: Position; end: Position };
}

/** A place in a text. Both numbers count from 0, and characters are UTF-16 units. */
interface Position {
  line: number;
  character: number;
}

/** The figures of one block. Its `kind` tells which fields it has. Later versions may add kinds and fields. */
export type Result =
  | ChipResult
  | CoreSizingResult
  | VariationResult
  | ProductResult
  | FamilyResult
  | NocResult
  | AppResult
  | MappingResult
  | ThroughputResult
  | SynthesisResult
  | WiringResult
  | ReconfigurationResult
  | ReliabilityResult
  | SpareRoutersResult
  | ChannelsResult
  | TdmResult
  | ScheduleResult
  | IsolationResult
  | AllocationResult
  | ExploreResult;

/** The result of one kind, as in `ResultOf<'chip'>`. */
export type ResultOf<Kind extends Result['kind']> = Extract<Result, { kind: Kind }>;
