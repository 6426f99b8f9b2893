/** outer · inner · outerᵀ, for square matrices of an even size, stored by rows. */
export function sandwich(outer: Float64Array, inner: Float64Array, size: number): Float64Array {
  return timesTransposed(outer, timesTransposed(outer, inner, size), size);
}

/** Four entries at a time read each number half as often. */
function timesTransposed(a: Float64Array, b: Float64Array, size: number): Float64Array {
  const product = new Float64Array(size * size);
  for (let row = 0; row < size; row += 2) {
    for (let column = 0; column < size; column += 2) {
      let topLeft = 0;
      let topRight = 0;
      let bottomLeft = 0;
      let bottomRight = 0;
      for (let i = row * size, j = column * size, end = i + size; i < end; i++, j++) {
        topLeft += a[i] * b[j];
        topRight += a[i] * b[j + size];
        bottomLeft += a[i + size] * b[j];
        bottomRight += a[i + size] * b[j + size];
      }
      const at = row * size + column;
      product[at] = topLeft;
      product[at + 1] = topRight;
      product[at + size] = bottomLeft;
      product[at + size + 1] = bottomRight;
    }
  }
  return product;
}
