// An option that a call does not know is most often a slip of the keyboard. It is never an error, since a program may
// pass one object to several calls.

/** Every option of a call. The type makes the compiler keep such a list complete. */
export type OptionNames<Options> = Readonly<Record<keyof Options, 1>>;

const NONE: readonly string[] = [];

/** A sentence for each of the options that is not `known`. */
export function unknownOptions(known: object, options: unknown): readonly string[] {
  // What is no object is refused by the call itself.
  if (typeof options !== "object" || options === null || Array.isArray(options)) return NONE;
  let sentences = NONE;
  for (const name of Object.keys(options)) {
    if (Object.hasOwn(known, name) || options[name as keyof object] === undefined) continue;
    const names = Object.keys(known), nearest = nearestName(name, names);
    const advice = nearest ? `did you mean \`${nearest}\`?` : `this call takes ${names.join(", ") || "none"}`;
    sentences = [...sentences, `The option \`${name.slice(0, LONGEST_NAME)}\` is unknown here, and ignored: ${advice}`];
  }
  return sentences;
}

/** For a call that has no document whose warnings could take it. */
export function logUnknownOptions(known: object, options: unknown): void {
  for (const sentence of unknownOptions(known, options)) console.warn(`tessera: ${sentence}`);
}

const LONGEST_NAME = 60;
/** Of a name's letters, the share that may be wrong. */
const MOST_SLIPS = 0.4;

/** The name that the fewest slips lead to, or else one that ends or starts as `given` does. */
export function nearestName(given: string, names: readonly string[]): string | undefined {
  const plain = (name: string) => name.slice(0, LONGEST_NAME).toLowerCase().replace(/[-_]/g, "");
  const typed = plain(given);
  let nearest: string | undefined, least = Math.max(1, Math.floor(typed.length * MOST_SLIPS)) + 1;
  for (const name of names) {
    const slips = slipsBetween(typed, plain(name));
    if (slips < least && slips < typed.length) [nearest, least] = [name, slips];
  }
  const sharing = (side: "startsWith" | "endsWith") =>
    names.find((name) => {
      const [shorter, longer] = [typed, plain(name)].sort((a, b) => a.length - b.length);
      return shorter.length > 3 && longer[side](shorter);
    });
  // The last word names the thing: a `fontSize` is a size.
  return nearest ?? sharing("endsWith") ?? sharing("startsWith");
}

/** Letters added, dropped, changed, or swapped with a neighbour (optimal string alignment). */
function slipsBetween(a: string, b: string): number {
  let older: number[] = [], above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped = i && j && a[i] === b[j - 1] && a[i - 1] === b[j] ? older[j - 1] + 1 : Infinity;
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + Number(a[i] !== b[j]), swapped));
    }
    [older, above] = [above, row];
  }
  return above[b.length];
}
