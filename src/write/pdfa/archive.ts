// Saving as PDF/A (ISO 19005): adds what the level requires, and refuses what it forbids.
import type { Context, PdfWarning } from "../../base/context.ts";
import { invalidArgument, type PdfError } from "../../base/errors.ts";
import { FontLoader } from "../../fonts/load.ts";
import { inspect } from "../../inspect/features.ts";
import type { Resources } from "../../interpret/resources.ts";
import { Dict, type PdfValue, Stream } from "../../syntax/objects.ts";
import { oneOf } from "../arguments.ts";
import type { Assembly } from "../assemble/assembly.ts";
import { embeddedFiles } from "../assemble/attachments.ts";
import { changedInfo, changedPacket, METADATA_FIELDS } from "../assemble/metadata.ts";
import type { OperatorCheck } from "../assemble/resource-use.ts";
import { assign, copyDict, dictsOf, newDict, newStream, textString, unlessEmpty } from "../file/objects.ts";
import type { MetadataChanges, PdfALevel } from "../types.ts";
import { ColorRules, jpxOffence, profileOffence } from "./color.ts";
import { ContentRules } from "./content.ts";
import { invoiceDescriptions } from "./factur-x.ts";
import { fontRepairs } from "./fonts.ts";
import { GREATEST_REAL_OF_PART_1, limitOffence } from "./limits.ts";
import type { Offence, Profile } from "./profile.ts";
import { REPAIRS } from "./repairs.ts";
import { RULES } from "./rules.ts";
import { SRGB_NAME, srgbProfile } from "./srgb.ts";
import { mapRoles } from "./tags.ts";

const LEVELS: readonly PdfALevel[] = ["1b", "2b", "3b", "1a", "2a", "3a"];

export class Archive implements Profile {
  readonly part: number;
  readonly accessible: boolean;
  readonly version: string;
  readonly warnings: PdfWarning[] = [];
  undescribed: readonly PdfValue[] = ["DeviceCMYK", "CMYK"];
  readonly #level: PdfALevel;
  readonly #fonts: FontLoader;
  readonly #colors = new ColorRules(this);

  /** `context` holds the fonts that are read for checking. */
  constructor(level: PdfALevel, context: Context) {
    this.#level = oneOf("pdfa", level, LEVELS);
    this.#fonts = new FontLoader(context);
    this.part = Number(level[0]);
    this.accessible = level[1] === "a";
    this.version = this.part === 1 ? "1.4" : "1.7";
  }

  refusal(offence: string): PdfError {
    return invalidArgument(`PDF/A-${this.#level} forbids ${offence}`);
  }

  refuse(offence: Offence): void {
    if (offence) throw this.refusal(offence);
  }

  /** Gives a value as it may be written. */
  readonly inspect = (value: PdfValue): PdfValue => {
    // Part 1 allows integers that are far larger than its reals, and at that size a fraction does not show.
    if (typeof value === "number" && this.part === 1 && Math.abs(value) > GREATEST_REAL_OF_PART_1) {
      value = Math.round(value);
    }
    this.refuse(limitOffence(value, this.part));
    if (value instanceof Stream) {
      this.refuse(value.dict.has("F") ? "content in other files" : this.part > 1 && jpxOffence(value, this));
    }
    if (!(value instanceof Dict)) return value;
    let dict = value;
    for (const changes of [fontRepairs(value, this.#fonts, this), ...REPAIRS.map((repair) => repair(value, this))]) {
      if (changes && Object.keys(changes).length) dict = copyDict(dict, changes);
    }
    for (const rule of RULES) this.refuse(rule(dict, this));
    this.#colors.check(dict);
    return dict;
  };

  /** Gives the check for the operations of one content stream. */
  readonly checkContent = (resources: Resources): OperatorCheck => {
    const rules = new ContentRules(this, this.#fonts, resources, this.inspect);
    return (operator, operands, written) => rules.check(operator, operands, written);
  };

  /** Completes the catalog, and gives the information dictionary. */
  prepare(assembly: Assembly, changes: MetadataChanges): Dict | undefined {
    const { catalog, sources: [first] } = assembly;
    if (this.accessible) {
      this.#checkTags(assembly);
      mapRoles(assembly, this);
    }
    // The description is written anew in both places, since they must agree and other XMP schemas need declaring.
    const old = first?.isBase ? inspect.metadata().readMetadata(first.doc) : undefined;
    const metadata = Object.fromEntries(METADATA_FIELDS.map((field) => {
      const value = changes[field] === undefined ? old?.[field] : changes[field];
      // XML cannot hold most control characters, and its readers change the others.
      return [
        field,
        typeof value === "string" ? value.toWellFormed().replace(/[\p{Cc}\ufffe\uffff]/gu, " ").trim() || null : value,
      ];
    }));
    const claim = '<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/">' +
      `<pdfaid:part>${this.part}</pdfaid:part><pdfaid:conformance>${this.accessible ? "A" : "B"}</pdfaid:conformance>` +
      "</rdf:Description>\n";
    const files = this.part === 3 ? this.#associateFiles(assembly) : [];
    const invoice = invoiceDescriptions(files, (message) => this.warnings.push({ code: "unsupported", message }));
    assign(catalog, {
      Metadata: changedPacket(undefined, metadata, claim + invoice),
      OutputIntents: [this.#outputIntent(catalog)],
    });
    return changedInfo(undefined, metadata);
  }

  /** Each embedded file has to be associated with something, if only with the document. */
  #associateFiles({ catalog, pages }: Assembly): Dict[] {
    const pinned = pages.flatMap(({ dict }) => dictsOf(dict, "Annots")).flatMap((annotation) =>
      annotation.dict("FS") ?? []
    );
    const listed = embeddedFiles(catalog).map(([, file]) => catalog.resolve(file)).filter((file) =>
      file instanceof Dict
    );
    const files = [...new Set([...dictsOf(catalog, "AF"), ...listed, ...pinned])];
    assign(catalog, { AF: unlessEmpty(files) });
    return files;
  }

  /** The document's own if it has one for PDF/A, and otherwise sRGB. */
  #outputIntent(catalog: Dict): Dict {
    const own = dictsOf(catalog, "OutputIntents").find((intent) =>
      intent.name("S") === "GTS_PDFA1" && intent.stream("DestOutputProfile")
    );
    if (own) this.refuse(profileOffence(own.stream("DestOutputProfile"), this, true));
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
    pages.forEach(({ sheet: { source, untagged }, work }, i) => {
      const sourceIsTagged = !source || source.doc.file.catalog.dict("MarkInfo")?.boolean("Marked");
      if (untagged || work?.untagged || !sourceIsTagged) {
        this.refuse(`content that is not tagged, as on page ${i + 1}`);
      }
    });
    if (!catalog.has("StructTreeRoot")) this.refuse("a document without tags");
  }
}
