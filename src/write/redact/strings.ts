// Clears matches from the strings of dictionaries. All are searched but those that only programs read, so no list of
// places has to be complete.
import { fromLatin1, toLatin1 } from "../../base/bytes.ts";
import { escapeXml } from "../../export/markup.ts";
import { decodeXml } from "../../inspect/xmp.ts";
import { textOfValue } from "../../interpret/field.ts";
import { decodeStream } from "../../syntax/filters.ts";
import { type Dict, PdfString, type PdfValue, Stream } from "../../syntax/objects.ts";
import { decodeName } from "../../syntax/text-string.ts";
import { treeEntries } from "../../syntax/trees.ts";
import { withoutProperty } from "../assemble/metadata.ts";
import { nameTree } from "../assemble/trees.ts";
import { adopt, byteString, copyDict, newStream, textString } from "../file/objects.ts";
import type { Matcher } from "./matcher.ts";

const keys = (text: string): ReadonlySet<string> => new Set(text.split(" "));

const FOR_PROGRAMS = keys("DA DS CharSet Registry Ordering Lang CheckSum Cert Panose Limits");
/** These link objects, so they are renamed alike everywhere and stay distinct. */
const IDENTIFIERS = keys("Dest D ID Headers Fields");
/** Names that a person chose: destinations, and the states of buttons. */
const CHOSEN_NAMES = keys("Dest D AS V DV");
/** Without a part, these would be no date or address. */
const WHOLE_OR_NOTHING = keys("CreationDate ModDate M LastModified URI");
/** Markup can split a match, and the plain text stands beside these. */
const RICH_TEXTS = keys("RC RV");
const TEXT_STREAMS = keys("V DV JS");
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function unescapeXml(text: string): string {
  return text.replace(/&(#x?)?(\w+);/g, (whole, numeric: string | undefined, name: string) => {
    const code = parseInt(name, numeric === "#x" ? 16 : 10);
    return !numeric ? ENTITIES[name] ?? whole : code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

const unescapeUri = (uri: string): string =>
  new TextDecoder().decode(
    fromLatin1(uri.replace(/%([\da-f]{2})/gi, (_, code) => String.fromCharCode(parseInt(code, 16)))),
  );

/**
 * The words that an address or a destination's name was made of. Producers escape them, some twice over, and
 * LibreOffice then drops the percent signs.
 */
const wordsIn = (name: string): string =>
  unescapeUri(unescapeUri(name)).replace(/[+_-]|(?<=\p{L})(25)?20(?=\p{L})/gu, " ");

/** A script with its escaped letters and digits written out, which means the same. */
const unescapeScript = (script: string): string =>
  script.replace(/\\(?:u([\da-fA-F]{4})|x([\da-fA-F]{2})|[^])/g, (escape, wide?: string, narrow?: string) => {
    const character = String.fromCharCode(parseInt(wide ?? narrow ?? "0", 16));
    return /[\p{L}\p{N}\p{M} ]/u.test(character) ? character : escape;
  });

export class StringClearer {
  readonly #matcher: Matcher;
  readonly #renamed = new Map<string, string>();

  constructor(matcher: Matcher) {
    this.#matcher = matcher;
  }

  /** The entries that change. `isRecord` says that people chose the keys too. */
  changesTo(dict: Dict, isRecord: boolean): Map<string, PdfValue> {
    const changes = new Map<string, PdfValue>();
    if (!this.#matcher.queries.length) return changes;
    for (const [key, written] of dict.entries) {
      const value = dict.resolve(written), cleared = FOR_PROGRAMS.has(key) ? value : this.#cleared(value, key, dict, 0);
      const name = isRecord ? this.#name(key) : key;
      if (name !== key) changes.set(key, null);
      if (name !== key || cleared !== value) changes.set(name, cleared === value ? adopt(written, dict.file) : cleared);
    }
    return changes;
  }

  /** A name tree under new keys, since it has to stay sorted. Undefined if no key matches. */
  renamedTree(root: Dict): Dict | undefined {
    const entries = treeEntries(root, "Names").filter((entry): entry is [PdfString, PdfValue] =>
      entry[0] instanceof PdfString
    );
    if (!entries.some(([key]) => this.#matchingForm(key.text) !== undefined)) return undefined;
    return nameTree(
      new Map(entries.map(([key, value]) => [toLatin1(this.#identifier(key).bytes), adopt(value, root.file)])),
    );
  }

  /** An XMP packet without the matches in its values, and without thumbnails. Undefined if it has neither. */
  clearedPacket(stream: Stream): Stream | undefined {
    const old = decodeXml(decodeStream(stream));
    const clear = (text: string) => {
      const plain = unescapeXml(text), cleared = this.#matcher.clear(plain);
      return cleared === plain ? text : escapeXml(cleared);
    };
    const packet = ["xmp:Thumbnails", "xap:Thumbnails", "xmp:PageInfo"].reduce(withoutProperty, old)
      .replace(/<!--[^]*?-->/g, (comment) => this.#matcher.test(comment) ? "" : comment)
      .replace(/<!\[CDATA\[([^]*?)\]\]>/g, (_, text) => escapeXml(text))
      .replace(/(<[^<>]*>)([^<]*)/g, (whole, tag: string, text: string) => {
        if (/^<(\?|pdfaid:)/.test(tag)) return whole;
        const values = /(\s(?!xmlns|xml:|pdfaid:|rdf:parseType)[\w:.-]+\s*=\s*)(["'])([^]*?)\2/g;
        return tag.replace(values, (_, name, quote, value) => name + quote + clear(value) + quote) +
          (text.trim() ? clear(text) : text);
      });
    return packet === old
      ? undefined
      : newStream({ Type: "Metadata", Subtype: "XML" }, new TextEncoder().encode(packet));
  }

  #cleared(value: PdfValue, key: string, owner: Dict, depth: number): PdfValue {
    const matcher = this.#matcher;
    if (typeof value === "string") return CHOSEN_NAMES.has(key) && !depth ? this.#name(value) : value;
    if (Array.isArray(value)) {
      owner.file.context.check("nesting", depth, "An array");
      const items = value.map((item) => owner.resolve(item));
      if (items[0] === "Indexed") return value;
      // The keys of a name tree are seen to with the whole tree.
      const cleared = items.map((item, i) =>
        key === "Names" && !depth && i % 2 === 0 ? item : this.#cleared(item, key, owner, depth + 1)
      );
      if (cleared.every((item, i) => item === items[i])) return value;
      return cleared.map((item, i) => item === items[i] ? adopt(value[i], owner.file) : item);
    }
    const isText = value instanceof PdfString ||
      value instanceof Stream && (TEXT_STREAMS.has(key) || RICH_TEXTS.has(key));
    if (!isText) return value;
    const text = textOfValue(value)!, isField = key === "T" && ["FT", "Kids", "Parent"].some((key) => owner.has(key));
    if (value instanceof PdfString && (IDENTIFIERS.has(key) || isField)) return this.#identifier(value);
    if (RICH_TEXTS.has(key)) {
      return [text, ...["", " "].map((gap) => unescapeXml(text.replace(/<[^<>]*>/g, gap)))].some((form) =>
          matcher.test(form)
        )
        ? null
        : value;
    }
    if (WHOLE_OR_NOTHING.has(key)) return this.#matchingForm(text) === undefined ? value : null;
    const plain = key === "JS" ? unescapeScript(text) : text, cleared = matcher.clear(plain);
    return cleared === plain ? value : textString(cleared);
  }

  #identifier(value: PdfString): PdfString {
    const name = this.#newName(value.text);
    return name ? byteString(name) : value;
  }

  #name(name: string): string {
    return name !== "Off" && this.#newName(decodeName(name)) || name;
  }

  /** The first way to read a name or address in which it has a match. */
  #matchingForm(name: string): string | undefined {
    return [...new Set([name, unescapeUri(name), wordsIn(name)])].find((form) => this.#matcher.test(form));
  }

  #newName(old: string): string | undefined {
    const form = this.#renamed.has(old) ? undefined : this.#matchingForm(old);
    if (form !== undefined) {
      // The part that stays keeps these apart from the names that an earlier redaction gave.
      const rest = this.#matcher.clear(form).replace(/[^\w-]/g, "");
      this.#renamed.set(old, `${this.#matchingForm(rest) === undefined ? rest : ""}~${this.#renamed.size + 1}`);
    }
    return this.#renamed.get(old);
  }
}

/** A copy of a dictionary, where null takes an entry away. */
export const changedDict = (dict: Dict, changes: ReadonlyMap<string, PdfValue>): Dict =>
  copyDict(dict, Object.fromEntries([...changes].map(([key, value]) => [key, value ?? undefined])));
