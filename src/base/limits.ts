import { describe } from "./arguments.ts";
import { invalidArgument, PdfError } from "./errors.ts";

/** Bounds on what one document may ask for. They count work and bytes, never time. */
export interface Limits {
  /** Bytes of input held in memory. A `ByteSource` or `Blob` is read by range and may be larger. */
  inputBytes: number;
  /** Bytes of a `Response` or stream, which the library has to hold whole. It follows `inputBytes` if that is given. */
  bufferedBytes: number;
  /**
   * Estimated bytes that one call holds at once: objects, display lists, buffers and the result. Unless it is given, it
   * rises with `decodedBytes`, `sceneBytes` and `outputPixels`.
   */
  memoryBytes: number;
  /** Bytes of one decoded stream, or of one decoder's working memory. Images that stream by rows may be larger. */
  decodedBytes: number;
  /** Objects in the file, and entries in one table such as a CMap or a name tree. */
  objects: number;
  /** Depth of arrays and dictionaries, trees, functions, colour spaces and subroutines. */
  nesting: number;
  /** Depth of forms, patterns, Type 3 glyphs and soft masks inside one another. */
  contentNesting: number;
  /** Estimated bytes of one page's display list. */
  sceneBytes: number;
  /** Samples (width times height) of one image in the file, or of one that `toImage` writes. One bit counts 1/8. */
  imagePixels: number;
  /** Pixels of one bitmap that is returned whole. `toImage` and `tiles` stream, and may be larger. */
  outputPixels: number;
  /** Segments of one path after flattening, dashing and stroking. */
  pathSegments: number;
  /** Vertices of one mesh shading. */
  meshVertices: number;
  /**
   * Work in one call on a small file, in units of about one pixel painted. A larger file, more pixels and more pages
   * are allowed more, in proportion to this.
   */
  work: number;
}

const MIB = 1024 * 1024;

export const DEFAULT_LIMITS: Readonly<Limits> = {
  inputBytes: 512 * MIB,
  bufferedBytes: 48 * MIB,
  memoryBytes: 100 * MIB,
  decodedBytes: 48 * MIB,
  objects: 1_000_000,
  nesting: 200,
  contentNesting: 40,
  sceneBytes: 48 * MIB,
  imagePixels: 600_000_000,
  outputPixels: 24_000_000,
  pathSegments: 1_000_000,
  meshVertices: 1_000_000,
  work: 600_000_000,
};

/** A file gets the `work` limit once for each of these in its size, but no less than once nor more than 32 times. */
const FILE_BYTES_PER_ALLOWANCE = MIB / 2;
const MOST_ALLOWANCES = 32;

/** The limits that bound one item of a page, so that to leave it out is safe. */
const ITEM_LIMITS: readonly (string | undefined)[] = ["pathSegments", "meshVertices", "imagePixels", "decodedBytes"];

function withDefaults(limits: Partial<Limits>): Limits {
  const merged = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(limits)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(merged, name)) throw invalidArgument(`There is no limit named "${name}"`);
    if (typeof value !== "number" || !(value > 0)) {
      throw invalidArgument(`The limit "${name}" must be a positive number, not ${describe(value)}`);
    }
    merged[name as keyof Limits] = value;
  }
  const raised = (name: keyof Limits) => Math.max(0, merged[name] - DEFAULT_LIMITS[name]);
  if (!limits.memoryBytes) {
    merged.memoryBytes += 2 * raised("decodedBytes") + raised("sceneBytes") + 4 * raised("outputPixels");
  }
  merged.bufferedBytes = limits.bufferedBytes ?? limits.inputBytes ?? merged.bufferedBytes;
  return merged;
}

/** Enforces the limits. Decoders take one, and check before they allocate. */
export class Budget {
  readonly limits: Readonly<Limits>;
  /** Work done so far in the current call. */
  spent = 0;
  /** The work that a call may do. */
  allowance: number;
  /** Estimated bytes that the current call holds. */
  kept = 0;
  readonly #given: Partial<Limits>;

  constructor(limits?: Partial<Limits>) {
    this.limits = limits ? withDefaults(limits) : DEFAULT_LIMITS;
    this.#given = { ...limits };
    this.allowance = this.limits.work;
  }

  /** Sets the allowance for a file of this size. */
  allowFor(fileBytes: number): void {
    this.allowance = this.limits.work * Math.max(1, Math.min(MOST_ALLOWANCES, fileBytes / FILE_BYTES_PER_ALLOWANCE));
  }

  /** Counts work. Call it per row, block or operator, not per pixel. */
  spend(units: number): void {
    // Written so that a NaN, which would turn the limit off, is refused.
    if (!((this.spent += units) <= this.allowance)) this.#refuse("work", this.spent, "The call");
  }

  /** Counts memory that stays in use until the call's present step ends, or until it is taken off `kept`. */
  keep(bytes: number): void {
    if (!((this.kept += bytes) <= this.limits.memoryBytes)) this.#refuse("memoryBytes", this.kept, "The call");
  }

  /** Refuses `amount` when it is over the limit. `what` starts the message, as in "The JPEG image". */
  check(limit: keyof Limits, amount: number, what: string): void {
    if (!(amount <= this.limits[limit])) this.#refuse(limit, amount, what);
  }

  /** Refuses a buffer that is too large, alone or beside what the call holds and the `beside` bytes that it replaces. */
  checkBuffer(bytes: number, what: string, beside: number = 0): void {
    this.check("decodedBytes", bytes, what);
    this.check("memoryBytes", this.kept + beside + bytes, what);
  }

  /** Whether an error is that of one item over a default limit. A limit that the caller has set always ends the call. */
  costsOneItem(error: unknown): error is PdfError {
    return error instanceof PdfError && ITEM_LIMITS.includes(error.limit) &&
      this.#given[error.limit as keyof Limits] === undefined;
  }

  #refuse(limit: keyof Limits, amount: number, what: string): never {
    const message = `${what} needs ${Math.ceil(amount)}, over the "${limit}" limit of ${this.limits[limit]}`;
    throw new PdfError("limit-exceeded", message, { limit });
  }
}
