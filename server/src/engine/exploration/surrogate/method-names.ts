/** Apart from the methods, so that a list of options loads none of them. */
export const METHODS = ['best', 'neural', 'genetic', 'respir', 'random'] as const;

export type Method = (typeof METHODS)[number];
