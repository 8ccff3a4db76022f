// Saving as PDF/A (ISO 19005): adds what the level requires, and refuses what it forbids.
import { invalidArgument, type PdfError } from "../../base/errors.ts";
import { inspect } from "../../inspect/features.ts";
import { type Dict, type PdfValue, Stream } from "../../syntax/objects.ts";
import { oneOf } from "../arguments.ts";
import type { Assembly } from "../assemble/assembly.ts";
import { changedInfo, changedPacket, METADATA_FIELDS } from "../assemble/metadata.ts";
import { assign, copyDict, dictsOf, newDict, newStream, textString } from "../file/objects.ts";
import type { MetadataChanges, PdfALevel } from "../types.ts";
import { colorOffence, type Profile, RULES } from "./rules.ts";
import { SRGB_NAME, srgbProfile } from "./srgb.ts";

const LEVELS: readonly PdfALevel[] = ["1b", "2b", "3b", "1a", "2a", "3a"];
const OPERATOR_SPACES = new Map([["rg", "DeviceRGB"], ["RG", "DeviceRGB"], ["k", "DeviceCMYK"], ["K", "DeviceCMYK"]]);
const PRINT = 4;

export class Archive implements Profile {
  readonly part: number;
  readonly accessible: boolean;
  readonly version: string;
  undescribed: readonly PdfValue[] = ["DeviceCMYK", "CMYK"];
  readonly #level: PdfALevel;

  constructor(level: PdfALevel) {
    this.#level = oneOf("pdfa", level, LEVELS);
    this.part = Number(level[0]);
    this.accessible = level[1] === "a";
    this.version = this.part === 1 ? "1.4" : "1.7";
  }

  refusal(offence: string): PdfError {
    return invalidArgument(`PDF/A-${this.#level} forbids ${offence}`);
  }

  readonly inspect = (dict: Dict): void => {
    for (const rule of RULES) this.#refuse(rule(dict, this));
  };

  readonly checkOperator = (operator: string, [operand]: readonly PdfValue[]): void => {
    if (operator === "BI" && operand instanceof Stream) this.inspect(copyDict(operand.dict, { Subtype: "Image" }));
    this.#refuse(
      colorOffence(operator === "cs" || operator === "CS" ? operand : OPERATOR_SPACES.get(operator) ?? null, this),
    );
  };

  /** Completes the catalog, and gives the information dictionary. */
  prepare(assembly: Assembly, changes: MetadataChanges): Dict | undefined {
    const { catalog, pages, sources: [first] } = assembly;
    if (this.accessible) this.#checkTags(assembly);
    for (const link of pages.flatMap(({ dict }) => dictsOf(dict, "Annots"))) {
      // A link without flags is common, and marking it to print changes nothing that matters.
      if (link.name("Subtype") === "Link" && !link.number("F")) assign(assembly.edit(link), { F: PRINT });
    }
    const layers = catalog.dict("OCProperties"), usual = layers?.dict("D");
    if (usual) {
      const D = copyDict(usual, { Name: textString(usual.text("Name") || "Default"), AS: undefined });
      assign(catalog, { OCProperties: copyDict(layers, { D }) });
    }
    // The description is written anew in both places, since they must agree and other XMP schemas need declaring.
    const old = first?.isBase ? inspect.metadata().readMetadata(first.doc) : undefined;
    const metadata = { ...Object.fromEntries(METADATA_FIELDS.map((field) => [field, old?.[field]])), ...changes };
    const claim = '<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/">' +
      `<pdfaid:part>${this.part}</pdfaid:part><pdfaid:conformance>${this.accessible ? "A" : "B"}</pdfaid:conformance>` +
      "</rdf:Description>\n";
    assign(catalog, {
      Metadata: changedPacket(undefined, metadata, claim),
      OutputIntents: [this.#outputIntent(catalog)],
    });
    return changedInfo(undefined, metadata);
  }

  /** The document's own if it has one for PDF/A, and otherwise sRGB. */
  #outputIntent(catalog: Dict): Dict {
    const own = dictsOf(catalog, "OutputIntents").find((intent) =>
      intent.name("S") === "GTS_PDFA1" && intent.stream("DestOutputProfile")
    );
    const components = own?.dict("DestOutputProfile")?.number("N") ?? 3;
    this.undescribed = [
      ...components === 3 ? [] : ["DeviceRGB", "RGB"],
      ...components === 4 ? [] : ["DeviceCMYK", "CMYK"],
    ];
    return own ?? newDict({
      Type: "OutputIntent",
      S: "GTS_PDFA1",
      OutputConditionIdentifier: textString(SRGB_NAME),
      Info: textString(SRGB_NAME),
      DestOutputProfile: newStream({ N: 3 }, srgbProfile()),
    });
  }

  #checkTags({ pages, catalog }: Assembly): void {
    pages.forEach(({ sheet: { source }, work }, i) => {
      const sourceIsTagged = !source || source.doc.file.catalog.dict("MarkInfo")?.boolean("Marked");
      if (work?.untagged || !sourceIsTagged) this.#refuse(`content that is not tagged, as on page ${i + 1}`);
    });
    if (!catalog.has("StructTreeRoot")) this.#refuse("a document without tags");
  }

  #refuse(offence: string | false | undefined): void {
    if (offence) throw this.refusal(offence);
  }
}
