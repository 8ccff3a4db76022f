// The information dictionary and the XMP packet (ISO 32000-2, 14.3), kept in agreement.
import { escapeXml } from "../../export/markup.ts";
import { decodeStream } from "../../syntax/filters.ts";
import type { Dict, Stream } from "../../syntax/objects.ts";
import { date, languageTag, object, oneOf, string } from "../arguments.ts";
import { assign, copyObject, newStream, textString } from "../file/objects.ts";
import type { MetadataChanges } from "../types.ts";

/** For each member, its key in the information dictionary, its XMP property, and the kind of array that holds it. */
const FIELDS = {
  title: ["Title", "dc:title", "Alt"],
  author: ["Author", "dc:creator", "Seq"],
  subject: ["Subject", "dc:description", "Alt"],
  keywords: ["Keywords", "pdf:Keywords"],
  creator: ["Creator", "xmp:CreatorTool"],
  producer: ["Producer", "pdf:Producer"],
  created: ["CreationDate", "xmp:CreateDate"],
  modified: ["ModDate", "xmp:ModifyDate"],
} as const;
type Field = keyof typeof FIELDS;
export const METADATA_FIELDS = Object.keys(FIELDS) as Field[];

const NAMESPACES = 'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/" ' +
  'xmlns:xmp="http://ns.adobe.com/xap/1.0/"';
const RDF_END = "</rdf:RDF>";
const EMPTY_PACKET = '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>\n<x:xmpmeta xmlns:x="adobe:ns:meta/">' +
  `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n${RDF_END}</x:xmpmeta>\n<?xpacket end="w"?>`;

/** A copy without undefined members. */
export function checkedMetadata(changes: MetadataChanges): MetadataChanges {
  const entries = Object.entries(object("metadata", changes)).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    oneOf("metadata key", key, [...METADATA_FIELDS, "language"]);
    if (value === null) continue;
    if (key === "language") languageTag(value);
    else if (key !== "created" && key !== "modified") string(key, value);
    else date(key, value);
  }
  return Object.fromEntries(entries);
}

const changedFields = (changes: MetadataChanges): Field[] =>
  METADATA_FIELDS.filter((field) => changes[field] !== undefined);
const toSecond = (date: Date): string => `${date.toISOString().slice(0, 19)}Z`;

/** A date as PDF writes it (7.9.4). */
export const dateText = (date: Date): string => `D:${toSecond(date).replace(/[-:T]/g, "")}`;

/** `info` with the changes; itself if there are none. */
export function changedInfo(info: Dict | undefined, changes: MetadataChanges): Dict | undefined {
  const fields = changedFields(changes), changed = copyObject(info);
  for (const field of fields) {
    const value = changes[field];
    const text = value instanceof Date ? dateText(value) : value ?? undefined;
    assign(changed, { [FIELDS[field][0]]: textString(text) });
  }
  return fields.length ? changed : info;
}

export function packetText(catalog: Dict): string | undefined {
  const stream = catalog.stream("Metadata");
  const bytes = stream &&
    stream.dict.file.context.attempt("damaged-stream", "The XMP metadata", () => decodeStream(stream));
  return bytes && new TextDecoder().decode(bytes);
}

/** A packet with the changes made to `old`, whose other properties stay. `extra` is a further description. */
export function changedPacket(old: string | undefined, changes: MetadataChanges, extra: string = ""): Stream {
  let packet = old?.includes(RDF_END) ? old : EMPTY_PACKET, properties = "";
  for (const field of changedFields(changes)) {
    const [, name, array] = FIELDS[field], value = changes[field];
    packet = withoutProperty(packet, name);
    if (value === null) continue;
    const text = value instanceof Date ? toSecond(value) : escapeXml(value!).replaceAll("\r", "&#13;");
    const item = `<rdf:li${array === "Alt" ? ' xml:lang="x-default"' : ""}>${text}</rdf:li>`;
    properties += `<${name}>${array ? `<rdf:${array}>${item}</rdf:${array}>` : text}</${name}>\n`;
  }
  const end = packet.lastIndexOf(RDF_END);
  const description = properties && `<rdf:Description rdf:about="" ${NAMESPACES}>\n${properties}</rdf:Description>\n`;
  const text = packet.slice(0, end) + description + extra + packet.slice(end);
  return newStream({ Type: "Metadata", Subtype: "XML" }, new TextEncoder().encode(text));
}

/** The part of ISO 19005 that a packet claims. */
export const claimedPart = (packet: string | undefined): string | undefined =>
  /pdfaid:part(?:>|\s*=\s*["'])\s*(\d)/.exec(packet ?? "")?.[1];

export const withoutClaim = (packet: string): string =>
  ["part", "conformance", "amd", "corr", "rev"].reduce((text, key) => withoutProperty(text, `pdfaid:${key}`), packet);

/** A property may be an element or an attribute. The XMP standard fixes the usual prefixes, and writers keep to them. */
export function withoutProperty(packet: string, name: string): string {
  const start = packet.search(new RegExp(`<${name}[\\s/>]`)), closer = `</${name}>`;
  if (start >= 0) {
    const tagEnd = packet.indexOf(">", start) + 1, close = packet.indexOf(closer, start);
    const end = packet[tagEnd - 2] === "/" || close < 0 ? tagEnd : close + closer.length;
    if (end > start && packet.includes(RDF_END, end)) packet = packet.slice(0, start) + packet.slice(end);
  }
  return packet.replace(new RegExp(`\\s${name}\\s*=\\s*("[^"<]*"|'[^'<]*')`, "g"), "");
}
