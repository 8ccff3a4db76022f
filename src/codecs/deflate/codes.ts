// Builds the Huffman codes of a deflate block (RFC 1951, 3.2.2).

/** Leaves are sorted by weight << 9 | symbol. */
const SYMBOL_BITS = 9;

/** The length of each symbol's code, none over `longest`. At least two symbols get one, so that the code is complete. */
export function codeLengths(counts: Int32Array, longest: number): Uint8Array {
  const keys = new Int32Array(counts.length), lengths = new Uint8Array(counts.length);
  let used = 0;
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (counts[symbol]) keys[used++] = counts[symbol] << SYMBOL_BITS | symbol;
  }
  for (let symbol = 0; used < 2; symbol++) if (!counts[symbol]) keys[used++] = symbol;
  const leaves = keys.subarray(0, used).sort();
  // Raising the least weight makes the tree shallower. The lightest leaf is the deepest.
  let depths = leafDepths(leaves, 1);
  for (let least = 2; depths[0] > longest; least *= 2) depths = leafDepths(leaves, least);
  for (let i = 0; i < used; i++) lengths[leaves[i] & (1 << SYMBOL_BITS) - 1] = depths[i];
  return lengths;
}

/** Huffman's algorithm on rising weights: new nodes rise too, so the lightest is at the head of one of two queues. */
function leafDepths(leaves: Int32Array, least: number): Int32Array {
  const count = leaves.length, weights = new Int32Array(2 * count - 1), parents = new Int32Array(weights.length);
  for (let i = 0; i < count; i++) weights[i] = Math.max(least, leaves[i] >> SYMBOL_BITS);
  for (let next = count, leaf = 0, node = count; next < weights.length; next++) {
    for (let i = 0; i < 2; i++) {
      const child = leaf < count && (node === next || weights[leaf] <= weights[node]) ? leaf++ : node++;
      weights[next] += weights[child];
      parents[child] = next;
    }
  }
  const depths = weights.fill(0);
  for (let i = depths.length - 2; i >= 0; i--) depths[i] = depths[parents[i]] + 1;
  return depths;
}

/** By symbol: its code, with the bits reversed as the stream has them, << 4 | its length. */
export function canonicalCodes(lengths: Uint8Array): Int32Array {
  const next = new Int32Array(17), codes = new Int32Array(lengths.length);
  for (let symbol = 0; symbol < lengths.length; symbol++) if (lengths[symbol]) next[lengths[symbol] + 1] += 2;
  for (let length = 2; length < 16; length++) next[length] += next[length - 1] * 2;
  for (let symbol = 0; symbol < lengths.length; symbol++) {
    const length = lengths[symbol];
    let reversed = 0;
    for (let i = 0, code = next[length]++; i < length; i++) reversed = reversed << 1 | code >> i & 1;
    codes[symbol] = reversed << 4 | length;
  }
  return codes;
}
