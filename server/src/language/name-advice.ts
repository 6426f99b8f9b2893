// How a kind whose names have a meaning of their own, such as `n7`, advises on a name that no block has.
import type { Fix, Span } from '../syntax/text';
import type { SyntaxTree } from '../syntax/tree';

export interface UnknownName {
  /** Without any quotes. It need not be a name at all. */
  written: string;
  span: Span;
  tree: SyntaxTree;
  /** Those of the kind's blocks that could stand there. */
  names: string[];
  /** Whether it follows `extends`. */
  isBase: boolean;
}

export interface NameAdvice {
  message: string;
  fixes: Fix[];
}
