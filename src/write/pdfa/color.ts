// The rules on colour spaces, ICC profiles and JPEG 2000 (ISO 19005-1, 6.2.2 and 6.2.3; ISO 19005-2, 6.2.3, 6.2.4 and 6.2.8.3).
import { sha256 } from "@noble/hashes/sha2.js";
import { indexOfText, matchesAt, toLatin1 } from "../../base/bytes.ts";
import { uint16, uint32 } from "../../outlines/binary.ts";
import { decodeStream, filtersOf } from "../../syntax/filters.ts";
import { Dict, dictOf, PdfString, type PdfValue, Stream } from "../../syntax/objects.ts";
import type { Offence, Profile } from "./profile.ts";

const COMPONENTS: Readonly<Record<string, number>> = { "GRAY": 1, "RGB ": 3, "CMYK": 4, "Lab ": 3 };
const OUTPUT_CLASSES = ["prtr", "mntr"], INPUT_CLASSES = [...OUTPUT_CLASSES, "scnr", "spac"];
const PROCESS_COLORANTS = ["Cyan", "Magenta", "Yellow", "Black", "None"];
const STORAGE_KEYS = ["Length", "Filter", "DecodeParms", "DL"];
/** Enumerated colour spaces of JPEG 2000. */
const JPX_CMYK = 12, JPX_CIE_JAB = 19;
const MOST_JPX_BITS = 38;

export const deviceOffence = (space: PdfValue, { undescribed }: Profile): Offence =>
  undescribed.includes(space) && `${space} colour, which the output intent does not describe`;

export function profileOffence(stream: Stream | undefined, { part }: Profile, output: boolean): Offence {
  const bytes = stream &&
    stream.dict.file.context.attempt("damaged-stream", "An ICC profile", () => decodeStream(stream));
  if (!bytes || !matchesAt(bytes, 36, "acsp")) return "damaged ICC profiles";
  const version = bytes[8], kind = toLatin1(bytes, 12, 16), space = toLatin1(bytes, 16, 20);
  if (version >= (part === 1 ? 3 : 5)) return `ICC profiles of version ${version}`;
  if (!(output ? OUTPUT_CLASSES : INPUT_CLASSES).includes(kind)) {
    return `ICC profiles of the class "${kind}" in this place`;
  }
  return (COMPONENTS[space] !== stream.dict.number("N") || output && space === "Lab ") &&
    `an ICC profile for "${space}" with ${stream.dict.number("N")} components`;
}

export function jpxOffence(stream: Stream, profile: Profile): Offence {
  if (filtersOf(stream.dict)[0]?.name !== "JPXDecode") return undefined;
  const head = stream.encoded().subarray(0, 1024),
    header = indexOfText(head, "ihdr"),
    color = indexOfText(head, "colr");
  if (header < 0 || color < 0) return "JPEG 2000 images without a JP2 header";
  const channels = uint16(head, header + 12), bits = (head[header + 14] & 127) + 1, method = head[color + 4];
  const enumerated = method === 1 ? uint32(head, color + 7) : undefined;
  if (![1, 3, 4].includes(channels) || bits > MOST_JPX_BITS) return "JPEG 2000 images with unusual channels";
  if (stream.dict.has("ColorSpace")) return undefined;
  const specifications = [...toLatin1(head).split("jp2c")[0].matchAll(/colr..(.)/gs)];
  if (specifications.length > 1 && specifications.filter(([, approx]) => approx === "\x01").length !== 1) {
    return "JPEG 2000 images with several colour spaces and no best one";
  }
  if (method < 1 || method > 3 || enumerated === JPX_CIE_JAB) return "JPEG 2000 images in an unusual colour space";
  return enumerated === JPX_CMYK && deviceOffence("DeviceCMYK", profile);
}

/** Sees the colour spaces and graphics states of a whole file, since some rules compare them. */
export class ColorRules {
  readonly #profile: Profile;
  readonly #separations = new Map<PdfValue, string>();
  readonly #checked = new Set<PdfValue>();
  /** Of the three things that may not meet, those that the file has. */
  readonly #overprinting = new Set<"ICC CMYK" | "overprint" | "mode 1">();

  constructor(profile: Profile) {
    this.#profile = profile;
  }

  check(dict: Dict): void {
    const named = dict.has("Subtype") || dict.has("ShadingType") ? undefined : dict.dict("ColorSpace");
    const spaces = [
      dict.get("ColorSpace"),
      dict.get("CS"),
      ...[...named?.entries.keys() ?? []].map((key) => named!.get(key)),
    ];
    for (const space of spaces) this.#space(space, dict, 0);
    if (dict.boolean("OP") || dict.boolean("op")) this.#overprinting.add("overprint");
    if (dict.number("OPM") === 1) this.#overprinting.add("mode 1");
    this.#profile.refuse(
      this.#profile.part > 1 && this.#overprinting.size === 3 && "overprint mode 1 with ICC-based CMYK colour",
    );
  }

  #space(space: PdfValue, owner: Dict, depth: number): void {
    const profile = this.#profile;
    profile.refuse(deviceOffence(space, profile));
    if (!Array.isArray(space) || this.#checked.has(space)) return;
    owner.file.context.check("nesting", depth, "A colour space");
    const [family, first, second, third, fourth] = space.map((item) => owner.resolve(item));
    const inner = (base: PdfValue) => this.#space(base, owner, depth + 1);
    if (family === "ICCBased") {
      if (!this.#checked.has(first)) {
        profile.refuse(profileOffence(first instanceof Stream ? first : undefined, profile, false));
      }
      this.#checked.add(first);
      if (dictOf(first)?.number("N") === 4) this.#overprinting.add("ICC CMYK");
    } else if (family === "Separation" || family === "DeviceN") {
      inner(second);
      const attributes = dictOf(fourth),
        colorants = attributes?.dict("Colorants"),
        names = [first].flat().map((name) => owner.resolve(name));
      for (const name of colorants?.entries.keys() ?? []) inner(colorants!.get(name));
      inner(attributes?.dict("Process")?.get("ColorSpace") ?? null);
      profile.refuse(
        family === "DeviceN" ? this.#deviceN(names, attributes) : this.#separation(first, [second, third], owner),
      );
      profile.refuse(profile.part > 1 && !names.every(isUtf8) && "colorant names that are not UTF-8");
    } else inner(space.length > 1 ? first : family);
    this.#checked.add(space);
  }

  #deviceN(names: readonly PdfValue[], attributes: Dict | undefined): Offence {
    const { part } = this.#profile, most = part === 1 ? 8 : 32;
    if (names.length > most) return `DeviceN colour with more than ${most} colorants`;
    const inks = [...PROCESS_COLORANTS, ...attributes?.dict("Process")?.array("Components") ?? []];
    const unlisted = names.find((name) => !inks.includes(name) && !attributes?.dict("Colorants")?.has(String(name)));
    return part > 1 && !!unlisted && `the spot colour ${unlisted} in a DeviceN space that does not define it`;
  }

  #separation(name: PdfValue, definition: PdfValue, owner: Dict): Offence {
    if (this.#profile.part === 1) return undefined;
    const own = fingerprint(definition, owner, 0), first = this.#separations.get(name) ?? own;
    this.#separations.set(name, first);
    return own !== first && `two definitions of the spot colour ${name}`;
  }
}

export const isUtf8 = (name: PdfValue): boolean =>
  typeof name !== "string" ||
  !new TextDecoder().decode(Uint8Array.from(name, (byte) => byte.charCodeAt(0))).includes("\ufffd");

/** Equal for objects that differ only in how they are stored. */
function fingerprint(written: PdfValue, owner: Dict, depth: number): string {
  const value = owner.resolve(written), dict = dictOf(value);
  owner.file.context.check("nesting", depth, "A colour space");
  if (Array.isArray(value)) return `[${value.map((item) => fingerprint(item, owner, depth + 1))}]`;
  if (!dict) return value instanceof PdfString ? toLatin1(value.bytes) : String(value);
  const keys = [...dict.entries.keys()].filter((key) => !STORAGE_KEYS.includes(key)).sort();
  const data = value instanceof Dict ? "" : toLatin1(sha256(decodeStream(value as Stream)));
  return `<${keys.map((key) => key + fingerprint(dict.get(key), dict, depth + 1))}>${data}`;
}
