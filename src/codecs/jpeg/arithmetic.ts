// Blocks from an arithmetic-coded scan: the statistical models of ITU-T T.81, F.1.4.4 and G.1.3.
import { QmDecoder } from "./qm-decoder.ts";
import type { Scan, ScanComponent } from "./scans.ts";
import type { Store } from "./store.ts";

const DC_CONTEXTS = 49, AC_CONTEXTS = 245;
/** Where the contexts for a magnitude's number of bits begin: X1 for DC, and X2 for the low and high AC bands. */
const DC_SIZES = 20, LOW_SIZES = 189, HIGH_SIZES = 217;
/** From the context that ends a size to the one for the magnitude's own bits. */
const SIZE_TO_BITS = 14;
const LARGEST_MAGNITUDE = 1 << 14;

/** What one of the scan's components has learned. Components that name the same table share its contexts. */
interface Model extends Pick<ScanComponent, "dcBounds" | "acSplit"> {
  readonly dc: Uint8Array;
  readonly ac: Uint8Array;
  prediction: number;
  /** The first DC context for the size and sign of the last difference. */
  category: number;
}

export class ArithmeticReader {
  readonly #decoder: QmDecoder;
  readonly #scan: Scan;
  #models: Model[] = [];

  constructor(input: Uint8Array, scan: Scan) {
    this.#decoder = new QmDecoder(input, scan.offset);
    this.#scan = scan;
    this.#forget();
  }

  get damaged(): boolean {
    return this.#decoder.damaged;
  }

  restart(): void {
    this.#decoder.restart();
    this.#forget();
  }

  /** Adds the scan's part to a block of its component number `member`. */
  readBlock(store: Store, index: number, member: number): void {
    const { first, last, refines, shift } = this.#scan, model = this.#models[member];
    if (this.damaged) return;
    if (first === 0) {
      if (refines) store.values[index * store.size] |= this.#decoder.decideEvenly() << shift;
      else store.values[index * store.size] = (model.prediction += this.#dcDifference(model)) << shift;
    }
    if (last > 0) this.#readAc(store, index, model);
  }

  #forget(): void {
    const tables = (size: number) => Array.from({ length: 4 }, () => new Uint8Array(size));
    const dc = tables(DC_CONTEXTS), ac = tables(AC_CONTEXTS);
    this.#models = this.#scan.components.map(({ tableIds, dcBounds, acSplit }) => (
      { dc: dc[tableIds >> 4 & 3], ac: ac[tableIds & 3], dcBounds, acSplit, prediction: 0, category: 0 }
    ));
  }

  #dcDifference(model: Model): number {
    const decoder = this.#decoder, { dc, category, dcBounds } = model;
    model.category = 0;
    if (!decoder.decide(dc, category)) return 0;
    const negative = decoder.decide(dc, category + 1);
    const size = 1 + (decoder.decide(dc, category + 2 + negative) ? this.#magnitude(dc, DC_SIZES, 1) : 0);
    if (size > 1 << (dcBounds & 15) >> 1) model.category = (size > 1 << (dcBounds >> 4) ? 12 : 4) + 4 * negative;
    return negative ? -size : size;
  }

  /** A number of at least `top`: how many bits it has, in unary from the context `at`, and then those bits. */
  #magnitude(contexts: Uint8Array, at: number, top: number): number {
    const decoder = this.#decoder;
    for (; decoder.decide(contexts, at); top <<= 1, at++) {
      if (top < LARGEST_MAGNITUDE) continue;
      decoder.damaged = true;
      return 0;
    }
    let value = top;
    for (let bit = top >> 1; bit > 0; bit >>= 1) if (decoder.decide(contexts, at + SIZE_TO_BITS)) value |= bit;
    return value;
  }

  #readAc(store: Store, index: number, { ac, acSplit }: Model): void {
    const decoder = this.#decoder, { first, last, refines, shift } = this.#scan;
    // A refinement cannot end before the last coefficient that earlier scans have set.
    let known = refines ? last : 0;
    while (known > 0 && !store.isSet(index, known)) known--;
    for (let k = first || 1; k <= last && (k <= known || !decoder.decide(ac, 3 * (k - 1))); k++) {
      const isOld = () => k <= known && store.isSet(index, k);
      while (!isOld() && !decoder.decide(ac, 3 * (k - 1) + 1)) {
        if (++k > last) return void (decoder.damaged = true);
      }
      const at = 3 * (k - 1) + 2;
      if (isOld()) {
        if (decoder.decide(ac, at)) store.enlarge(index, k, 1 << shift);
        continue;
      }
      const negative = decoder.decideEvenly();
      let size = 1;
      if (!refines && decoder.decide(ac, at)) {
        size += decoder.decide(ac, at) ? this.#magnitude(ac, k <= acSplit ? LOW_SIZES : HIGH_SIZES, 2) : 1;
      }
      store.set(index, k, (negative ? -size : size) << shift);
    }
  }
}
