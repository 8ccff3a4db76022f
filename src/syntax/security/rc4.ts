const state = new Uint8Array(256);

/** RC4, which is its own inverse. */
export function rc4(key: Uint8Array, data: Uint8Array): Uint8Array {
  for (let i = 0; i < 256; i++) state[i] = i;
  for (let i = 0, j = 0, k = 0; i < 256; i++, k = k + 1 < key.length ? k + 1 : 0) {
    const held = state[i];
    j = (j + held + key[k]) & 255;
    state[i] = state[j];
    state[j] = held;
  }
  const out = new Uint8Array(data.length);
  for (let n = 0, i = 0, j = 0; n < data.length; n++) {
    i = (i + 1) & 255;
    const first = state[i];
    j = (j + first) & 255;
    const second = state[j];
    state[i] = second;
    state[j] = first;
    out[n] = data[n] ^ state[(first + second) & 255];
  }
  return out;
}
