// What the results of several kinds share.

/** A router's number, or its name in a custom network that has names. */
export type Router = number | string;

/** The router of each task, by the task's name. */
export type Placement = Record<string, Router>;

/** The 95 % interval of a sampled figure. An upper end that the samples cannot give is null. */
export type Interval = [low: number, high: number | null];
