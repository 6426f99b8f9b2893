/** The names of the searches. They stand apart, so that a list of options loads none of them. */
export const METHODS = ['best', 'neural', 'genetic', 'respir', 'random'] as const;

export type Method = (typeof METHODS)[number];
