/** How a function such as `min`, or a shape such as `mesh`, is called. */
export interface Signature {
  /** An optional one ends in '?'. */
  parameters: string[];
  description: string;
}
