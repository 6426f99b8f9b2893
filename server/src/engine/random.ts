/** Seeded numbers from 0 up to 1, so that a search gives the same answer every time. */
export function seededRandom(seed: number): () => number {
  // Marsaglia's (2003) xorshift, whose state must not be 0.
  let state = Math.imul(seed + 1, 0x9e3779b9) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
