/** The entries of `values` at `indices`, where each entry is `width` numbers. */
export function gather(values: Float64Array, indices: Int32Array, width = 1): Float64Array {
  const gathered = new Float64Array(indices.length * width);
  for (let i = 0; i < indices.length; i++) {
    for (let j = 0; j < width; j++) gathered[i * width + j] = values[indices[i] * width + j];
  }
  return gathered;
}
