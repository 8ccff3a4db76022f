/** A function before clamping. */
export interface Formula {
  readonly outputs: number;
  compute(input: Float64Array, output: Float64Array): void;
}
