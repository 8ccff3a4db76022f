// XMP packets (ISO 16684-1), as far as RDF is used in them.
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import type { Context } from "../base/context.ts";
import { unsupported } from "../base/errors.ts";

const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/** A file may bind any prefix, so these namespaces get their customary ones. */
const PREFIXES: ReadonlyMap<string, string> = new Map([
  [RDF, "rdf"],
  ["http://purl.org/dc/elements/1.1/", "dc"],
  ["http://ns.adobe.com/pdf/1.3/", "pdf"],
  ["http://ns.adobe.com/xap/1.0/", "xmp"],
  ["http://ns.adobe.com/xap/1.0/mm/", "xmpMM"],
  ["http://ns.adobe.com/xap/1.0/rights/", "xmpRights"],
  ["http://www.aiim.org/pdfa/ns/id/", "pdfaid"],
  ["http://www.aiim.org/pdfua/ns/id/", "pdfuaid"],
]);
const XML_WORK = 200;
/** A tree of elements takes up to 60 times the memory of its text. */
const LONGEST_PARSED = 1 << 20;

export function parseXmp(bytes: Uint8Array, context: Context): Xmp {
  context.keep(2 * bytes.length);
  const xml = decodeXml(bytes);
  const properties = context.attempt("damaged-object", "The XMP metadata", () => {
    if (xml.length > LONGEST_PARSED) throw unsupported(`its ${xml.length} characters are too many to parse`);
    context.spend(bytes.length * XML_WORK);
    // Packets are often padded with bytes that XML does not allow.
    const start = xml.search(/<[^?!]/), end = xml.lastIndexOf(">", xml.lastIndexOf("<?xpacket end") >>> 0);
    const body = xml.slice(start, end + 1).replace(/[^\P{Cc}\t\n\r]|&#0+;/gu, "");
    const root = parseXml(body, { ignoreUndefinedEntities: true }).root!;
    return Object.fromEntries(descriptionsIn(root).flatMap((description) => propertiesOf(description, context, 0)));
  });
  return { xml, properties: properties ?? {} };
}

export function decodeXml(bytes: Uint8Array): string {
  const big = bytes[0] === 0xfe || bytes[0] === 0, little = bytes[0] === 0xff || bytes[1] === 0;
  if (!big && !little) return new TextDecoder().decode(bytes);
  return new TextDecoder("utf-16le").decode(big ? bytes.map((_, i) => bytes[i ^ 1]) : bytes);
}

const childrenOf = (element: XmlElement) => element.children.filter((child) => child instanceof XmlElement);

function qualified(name: string, scope: XmlElement): string {
  const [prefix, local] = name.split(":");
  for (let at: unknown = scope; local && at instanceof XmlElement; at = at.parent) {
    const namespace = at.attributes[`xmlns:${prefix}`];
    if (namespace) return `${PREFIXES.get(namespace) ?? prefix}:${local}`;
  }
  return name;
}

const nameOf = (element: XmlElement) => qualified(element.name, element);

function descriptionsIn(element: XmlElement): XmlElement[] {
  return nameOf(element) === "rdf:RDF" ? childrenOf(element) : childrenOf(element).flatMap(descriptionsIn);
}

function propertiesOf(element: XmlElement, context: Context, depth: number): [string, XmpValue][] {
  const attributes = Object.entries(element.attributes)
    .map(([name, value]): [string, XmpValue] => [qualified(name, element), value])
    .filter(([name]) => name.includes(":") && !/^(xmlns|xml|rdf):/.test(name));
  const children = childrenOf(element).map((
    child,
  ): [string, XmpValue] => [nameOf(child), valueOf(child, context, depth)]);
  return [...attributes, ...children];
}

function valueOf(element: XmlElement, context: Context, depth: number): XmpValue {
  context.check("nesting", depth, "The XMP metadata");
  const [first] = childrenOf(element), kind = first && nameOf(first);
  if (kind === "rdf:Seq" || kind === "rdf:Bag") {
    return childrenOf(first).map((item) => valueOf(item, context, depth + 1));
  }
  if (kind === "rdf:Alt") {
    const items = childrenOf(first),
      usual = items.find((item) => item.attributes["xml:lang"] === "x-default") ?? items[0];
    return usual ? valueOf(usual, context, depth + 1) : "";
  }
  const fields = propertiesOf(kind === "rdf:Description" ? first : element, context, depth + 1);
  if (first || fields.length && !element.text.trim()) return Object.fromEntries(fields);
  return element.attributes["rdf:resource"] ?? element.text.trim();
}

/** A property's text, list or structure. Of alternative languages, the default is given. */
export type XmpValue = string | readonly XmpValue[] | { readonly [name: string]: XmpValue };

/** An XMP packet. */
export interface Xmp {
  /** The packet as written. */
  readonly xml: string;
  /** By qualified name, such as `"dc:title"`. */
  readonly properties: Readonly<Record<string, XmpValue>>;
}
