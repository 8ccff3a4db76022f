// From a draft to the plan of a file: the pages, then the catalog around them, then what can be left out.
import { checkOptions } from "../../base/arguments.ts";
import type { Context, PdfWarning } from "../../base/context.ts";
import { damaged, invalidArgument } from "../../base/errors.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import type { Dict, PdfValue } from "../../syntax/objects.ts";
import { oneOf } from "../arguments.ts";
import { Session } from "../content/session.ts";
import type { Plan } from "../file/file-writer.ts";
import { assign, copyDict, dictsOf, entryOf, Link, newDict } from "../file/objects.ts";
import { isRedrawn } from "../sheet.ts";
import type { SaveOptions } from "../types.ts";
import type { Assembly, Placed } from "./assembly.ts";
import { assemble, type Contents } from "./catalog.ts";
import { changedInfo, changedPacket, claimedPart, packetText, withoutClaim } from "./metadata.ts";
import { placePage, type SharedResources } from "./page-content.ts";
import { preloadCatalog } from "./preload.ts";
import { askedEncryption, encryptionOf, strictestOf } from "./protection.ts";
import { ResourceUse } from "./resource-use.ts";

/** New files say 1.7; object streams need 1.5, and transparency 1.4. */
const NEW_VERSION = "1.7", PACKED_VERSION = "1.5", DRAWING_VERSION = "1.4";
/** Revision 6 of encryption came to PDF 1.7 as this extension of Adobe's. */
const AES_256_LEVEL = 8;
/** The bit of SigFlags that says that a form has signature fields. */
const SIGNATURES_EXIST = 1;

/** A plan, and what the draft has to know of it. */
export interface DraftPlan extends Plan {
  /** The input whose encryption protects the content, whether or not it is kept. */
  readonly protector: DocumentCore | undefined;
  readonly pages: readonly Placed[];
  readonly warnings: readonly PdfWarning[];
}

export async function planFile(contents: Contents, options: SaveOptions, context: Context): Promise<DraftPlan> {
  checkOptions(options);
  for (const flag of ["incremental", "decrypt"] as const) oneOf(flag, options[flag] ?? false, [true, false]);
  const { base, sheets, metadata, rewritten } = contents, { signal } = options, incremental = !!options.incremental;
  if (!sheets.length) throw invalidArgument("The document has no pages");
  const archive = options.pdfa === undefined
    ? undefined
    : new (await import("../pdfa/archive.ts")).Archive(options.pdfa, context);
  const run = <T>(work: () => T) => (base?.context ?? context).run(work, { spent: 0, signal });

  const session = new Session(), shared: SharedResources = new Map(), placed: Placed[] = [];
  if (base) session.sources.add(base);
  for (const sheet of sheets) {
    const { source } = sheet, place = () => placePage(sheet, session, shared);
    if (source) session.sources.add(source.doc);
    placed.push(await (source ? source.run(place, options) : run(place)));
  }
  session.finishFonts();
  const warnings: PdfWarning[] = [];
  const docs = [...session.sources], asked = await askedEncryption(options, warnings);
  const protector = await strictestOf(rewritten?.protector ? [rewritten.protector, ...docs] : docs);
  const kept = options.decrypt || asked ? undefined : protector;
  if (incremental) checkIncremental(contents, kept, options);
  if (archive && asked) throw archive.refusal("encryption, and so passwords");
  if (archive && kept) throw archive.refusal("encryption; pass `decrypt: true` to save without it");

  const loaded: PdfValue[] = [];
  for (const doc of docs) loaded.push(await preloadCatalog(doc, signal));
  const [packet, oldInfo] = await run(() =>
    [base && packetText(base.file.catalog), base?.file.trailer.dict("Info")] as const
  );
  const assembly = await run(() => assemble(contents, placed, docs, incremental)), { catalog, replacements } = assembly;
  loaded.length = 0;
  let info = changedInfo(oldInfo, metadata);
  const part = claimedPart(packet);
  if (part && !archive && (asked || hasAdditions(contents))) {
    assign(catalog, { Metadata: changedPacket(withoutClaim(packet!), metadata) });
    const message = `The file no longer claims to be PDF/A-${part}: save with \`pdfa\` to have the changes checked`;
    warnings.push({ code: "unsupported", message });
  } else if (packet !== undefined && info !== oldInfo) assign(catalog, { Metadata: changedPacket(packet, metadata) });
  if (base && !incremental && await run(() => isSigned(base.file.catalog))) {
    const message = "The file's signatures no longer hold: only an incremental save keeps the bytes that were signed";
    warnings.push({ code: "unsupported", message });
  }
  if (archive) info = await run(() => archive.prepare(assembly, metadata));
  if (oldInfo && info && info !== oldInfo) replacements.set(oldInfo, info);
  if (archive || rewritten || !incremental && hasLosses(assembly)) {
    const use = new ResourceUse(context, signal, archive?.checkContent);
    for (const { dict, sheet } of assembly.pages) await use.addPage(dict, sheet.source?.context);
    if (archive) await run(() => use.giveOwnResources(assembly));
    use.prune(replacements, await run(() => catalog.dict("AcroForm")?.dict("DR")?.dict("Font")));
  }

  const packed = incremental
    ? base!.file.trailer.entries.get("Type") === "XRef"
    : archive
    ? archive.part > 1
    : part !== "1";
  const drawn = placed.some((page) => page.work), least = packed ? PACKED_VERSION : drawn ? DRAWING_VERSION : "";
  const version = archive?.version ??
    [base && !asked ? least : NEW_VERSION, ...docs.map((doc) => doc.version)].sort().at(-1)!;
  if (asked && version === NEW_VERSION) {
    const ADBE = newDict({ BaseVersion: NEW_VERSION, ExtensionLevel: AES_256_LEVEL });
    assign(catalog, { Extensions: await run(() => copyDict(catalog.dict("Extensions"), { ADBE })) });
  }
  if (!incremental) assign(catalog, { Version: undefined });
  else if (version > base!.version) assign(catalog, { Version: version });
  const unchanged = incremental && isUnchanged(catalog, base!.file.catalog);
  if (unchanged) replacements.delete(base!.file.catalog);
  return {
    catalog: unchanged ? base!.file.catalog : catalog,
    info,
    replacements,
    version,
    packed,
    identity: (kept ?? base)?.file,
    encryption: asked ?? (kept && await kept.run(() => encryptionOf(kept))),
    incremental,
    inspect: archive?.inspect,
    protector,
    pages: placed,
    warnings: [...warnings, ...archive?.warnings ?? []],
  };
}

function checkIncremental(
  { base, rewritten, edits }: Contents,
  protector: DocumentCore | undefined,
  options: SaveOptions,
): void {
  const refusal = (reason: string) => invalidArgument(`An incremental save is not possible: ${reason}`);
  if (rewritten) throw refusal(rewritten.reason);
  if (!base) throw refusal("the document is new");
  if (options.password || options.ownerPassword) throw refusal("a new password rewrites the whole file");
  // The form itself is reached from the catalog.
  if ([...edits].some(([dict, changes]) => !dict.ref && !("XFA" in changes))) {
    throw refusal("a field that was filled is no object of its own");
  }
  if (options.pdfa) throw refusal("`pdfa` rewrites the whole file");
  if (options.decrypt && base.file.decryptor) throw refusal("`decrypt` rewrites the whole file");
  if (protector && protector !== base) {
    throw refusal("content from an encrypted file would lose its protection; pass `decrypt: true` to allow that");
  }
  if (base.file.xref.start === undefined) {
    throw damaged("An incremental save is not possible: the file's cross-reference is damaged");
  }
}

/** Whether the output holds something that a claim of the base's was not made for. */
function hasAdditions({ base, sheets, attachments, edits }: Contents): boolean {
  return attachments.length + edits.size > 0 ||
    sheets.some((sheet) => isRedrawn(sheet) || sheet.source && sheet.source.doc !== base);
}

function isSigned(catalog: Dict): boolean {
  const form = catalog.dict("AcroForm");
  if (!form || !((form.number("SigFlags") ?? 0) & SIGNATURES_EXIST)) return false;
  const fields = new Set(dictsOf(form, "Fields"));
  for (const field of fields) {
    if (field.dict("V")?.has("ByteRange")) return true;
    for (const kid of dictsOf(field, "Kids")) fields.add(kid);
  }
  return false;
}

/** Whether resources may have lost their last use. */
function hasLosses({ sources, pages }: Assembly): boolean {
  return sources.some((source) => source.pages.size < source.doc.tree.count) ||
    pages.some(({ sheet }) => sheet.elements || sheet.removed.size);
}

function isSame(a: PdfValue | undefined, b: PdfValue | undefined): boolean {
  if (a instanceof Link && b instanceof Link) return a.number === b.number && a.file === b.file;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, i) => isSame(item, b[i]));
  return a === b;
}

/** Whether a copy has had no entry changed. */
const isUnchanged = (copy: Dict, original: Dict): boolean =>
  [...copy.entries.keys(), ...original.entries.keys()].every((key) =>
    isSame(entryOf(copy, key), entryOf(original, key))
  );
