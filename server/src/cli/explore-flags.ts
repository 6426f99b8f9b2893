import type { SimulatorOptions } from '../host/node/simulator/options';

/** The options that a simulator needs, but a call may lack. */
type OptionalKey = 'simulator' | 'budget' | 'results';

/** The flags of `dielens explore`. */
export type ExploreFlags = Omit<SimulatorOptions, OptionalKey> &
  Partial<Pick<SimulatorOptions, OptionalKey>> & { block?: string; format: string };
