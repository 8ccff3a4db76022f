// The XMP properties by which a PDF/A-3 file says that it is a Factur-X or ZUGFeRD 2 invoice.
import { element } from "../../export/markup.ts";
import { decodeStream } from "../../syntax/filters.ts";
import type { Dict } from "../../syntax/objects.ts";
import { fileNameOf } from "../assemble/attachments.ts";

const NAMESPACE = "urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#";
const FILE_NAMES = ["factur-x.xml", "xrechnung.xml"];
const GUIDELINE =
  /GuidelineSpecifiedDocumentContextParameter\b[^>]*>\s*(?:<!--[^]*?-->\s*)*<(?:\w+:)?ID\b[^>]*>\s*([^<\s]+)/;
/** By what the guideline's identifier holds. All but the first two also name EN 16931, so that comes last. */
const LEVELS = [
  [/:minimum$/, "MINIMUM"],
  [/:basicwl$/, "BASIC WL"],
  [/:basic$/, "BASIC"],
  [/:extended/, "EXTENDED"],
  [/xrechnung/, "XRECHNUNG"],
  [/^urn:cen\.eu:en16931/, "EN 16931"],
] as const;
const DESCRIPTIONS = {
  DocumentFileName: "The name of the embedded XML file",
  DocumentType: "The kind of document",
  Version: "The version of the Factur-X schema",
  ConformanceLevel: "The profile that the embedded XML file follows",
};

/** Descriptions for the packet, with the extension schema that PDF/A needs for them; empty if no file is an invoice. */
export function invoiceDescriptions(files: readonly Dict[], warn: (message: string) => void): string {
  const file = files.find((file) => FILE_NAMES.includes(fileNameOf(file) ?? "")),
    stream = file?.dict("EF")?.stream("F");
  if (!stream) return "";
  const guideline = GUIDELINE.exec(new TextDecoder().decode(decodeStream(stream)))?.[1] ?? "";
  const level = LEVELS.find(([pattern]) => pattern.test(guideline))?.[1];
  if (!level) {
    warn(`${fileNameOf(file!)} names no Factur-X profile as its guideline, so the file is not marked as an invoice`);
    return "";
  }
  const values = {
    DocumentFileName: fileNameOf(file!)!,
    DocumentType: "INVOICE",
    Version: level === "XRECHNUNG" ? /xrechnung_(\d\.\d)/.exec(guideline)?.[1] ?? "1.0" : "1.0",
    ConformanceLevel: level,
  };
  const members = (prefix: string, all: Record<string, string>) =>
    Object.entries(all).map(([name, value]) => element(`${prefix}:${name}`, {}, value));
  const item = (prefix: string, all: Record<string, string>) =>
    element("rdf:li", { "rdf:parseType": "Resource" }, members(prefix, all));
  const properties = Object.entries(DESCRIPTIONS).map(([name, description]) =>
    item("pdfaProperty", { name, valueType: "Text", category: "external", description })
  );
  const schema = item("pdfaSchema", {
    schema: "Factur-X PDFA Extension Schema",
    namespaceURI: NAMESPACE,
    prefix: "fx",
    property: element("rdf:Seq", {}, properties),
  });
  const prefixes = ["Extension", "Schema", "Property"].map((
    name,
  ) => [`xmlns:pdfa${name}`, `http://www.aiim.org/pdfa/ns/${name.toLowerCase()}${name === "Extension" ? "/" : "#"}`]);
  return [
    element("rdf:Description", { "rdf:about": "", "xmlns:fx": NAMESPACE }, members("fx", values)),
    element(
      "rdf:Description",
      { "rdf:about": "", ...Object.fromEntries(prefixes) },
      members("pdfaExtension", { schemas: element("rdf:Bag", {}, [schema]) }),
    ),
    "",
  ].join("\n");
}
