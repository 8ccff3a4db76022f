// Walks the signed revision and the present one side by side, from their trailers. Comparing what can be reached, and
// not what an update lists, also finds an object that was freed, and one that was named before it was defined.
import type { Job } from "../../base/context.ts";
import { mapTogether } from "../../base/errors.ts";
import type { PdfFile } from "../../syntax/file.ts";
import { Dict, dictOf, PdfString, type PdfValue, Ref, Stream } from "../../syntax/objects.ts";
import { sameBytes } from "../signed-bytes.ts";
import { OBJECTS_PER_STEP, streamExtent } from "./layout.ts";
import { type Entry, entryOf, type Notes, type Role } from "./permitted.ts";

const VALUE_WORK = 50;
/** A signer that writes a page's dictionary again may round its real numbers by this much. */
const MOST_ROUNDING = 0.005;
const RELATIVE_ROUNDING = 1e-4;
/** How many of the keys that lead to a difference are named. */
const KEYS_NAMED = 4;

/** A value as it was signed and as it is now, references unresolved. */
interface Pair {
  readonly before: PdfValue;
  readonly after: PdfValue;
  readonly role: Role;
  readonly keys: readonly string[];
}

/** The keys that lead to the first difference that signing does not explain. What signing added goes into `notes`. */
export async function firstDifference(
  signed: PdfFile,
  present: PdfFile,
  notes: Notes,
  job: Job,
): Promise<string | undefined> {
  const waiting: Pair[] = [{ before: signed.trailer, after: present.trailer, role: "trailer", keys: [] }];
  const seen = new Set<string>();
  const isNew = ({ before, after, role }: Pair): boolean => {
    if (!(before instanceof Ref && after instanceof Ref)) return true;
    const { size } = seen;
    return seen.add(`${role} ${before.number} ${before.generation} ${after.number} ${after.generation}`).size > size;
  };
  while (waiting.length) {
    const batch = waiting.splice(-OBJECTS_PER_STEP);
    const outcomes = await present.context.run(
      () => mapTogether(batch, (pair) => partsOf(pair, signed, present, notes)),
      job,
    );
    for (const [index, parts] of outcomes.entries()) {
      if (!parts) return batch[index].keys.join("/");
      for (const part of parts) if (isNew(part)) waiting.push(part);
    }
    signed.loosen();
    await present.context.breathe(job);
  }
}

/** The pairs that are still to be compared inside a pair; undefined if it differs itself. */
function partsOf(pair: Pair, signed: PdfFile, present: PdfFile, notes: Notes): Pair[] | undefined {
  const before = signed.trailer.resolve(pair.before), after = present.trailer.resolve(pair.after), parts: Pair[] = [];
  const add = (before: PdfValue, after: PdfValue, role: Role, key?: string) => {
    present.context.spend(VALUE_WORK);
    if (before !== after) {
      parts.push({ before, after, role, keys: key ? [...pair.keys, key].slice(-KEYS_NAMED) : pair.keys });
    }
  };
  if (typeof before === "number" && typeof after === "number") return isSameNumber(before, after) ? parts : undefined;
  if (before instanceof PdfString) {
    return after instanceof PdfString && sameBytes(before.bytes, after.bytes) ? parts : undefined;
  }
  if (Array.isArray(before)) {
    if (!Array.isArray(after) || before.length !== after.length) return undefined;
    before.forEach((item, index) => add(item, after[index], pair.role));
    return parts;
  }
  // A signer may bring the first information dictionary, or the form's first resources.
  const mayAppear = before === null && after instanceof Dict && ["info", "resources", "named"].includes(pair.role);
  const was = mayAppear ? new Dict(signed) : dictOf(before), is = dictOf(after);
  if (!was || !is) return before === after ? parts : undefined;
  if (!isSameObject(pair, was, is)) return undefined;
  if ((before instanceof Stream || after instanceof Stream) && !hasSameData(before, after, signed, present)) {
    return undefined;
  }
  for (const key of new Set([...was.entries.keys(), ...is.entries.keys()])) {
    // A signature's reference leads back to the catalog, which is compared in its own role.
    if (
      key === "Data" && was.get(key) === signed.catalog &&
      dictOf(is.get(key))?.ref?.number === signed.catalog.ref?.number
    ) {
      continue;
    }
    const entry: Entry | undefined = entryOf(was, is, key, pair.role, notes);
    if (entry) add(entry.before, entry.after, entry.role, key);
  }
  return parts;
}

function isSameNumber(before: number, after: number): boolean {
  const rounding = Number.isInteger(before) ? 0 : Math.min(MOST_ROUNDING, Math.abs(before) * RELATIVE_ROUNDING);
  return Math.abs(before - after) <= rounding;
}

/** A copy is not the same: layers, pages and fields are told apart by which object they are. */
function isSameObject({ before, after, role }: Pair, was: Dict, is: Dict): boolean {
  if (role !== "content" && role !== "pages") return true;
  if (before instanceof Ref && after instanceof Ref) {
    return before.number === after.number && before.generation === after.generation &&
      was.ref?.number === is.ref?.number && was.ref?.generation === is.ref?.generation;
  }
  const mayBeLayer = was.has("Name") && (was.name("Type") ?? "OCG") === "OCG";
  return !(mayBeLayer && (before instanceof Ref || after instanceof Ref));
}

function hasSameData(before: PdfValue, after: PdfValue, signed: PdfFile, present: PdfFile): boolean {
  if (!(before instanceof Stream && after instanceof Stream)) return false;
  const extentOf = (file: PdfFile, { dict }: Stream) => streamExtent(file, file.xref.locations[dict.ref?.number ?? 0]);
  const extent = extentOf(signed, before);
  if (extent && String(extent) === String(extentOf(present, after))) return true;
  const data = before.encoded();
  present.context.spend(data.length);
  return sameBytes(data, after.encoded());
}
