// What a signature dictionary says (ISO 32000-2, 12.8.1). It is read from the signed bytes, since an update can put
// any other dictionary around the same Contents.
import { NO_BYTES } from "../base/bytes.ts";
import type { Job } from "../base/context.ts";
import { mapTogether, PdfError } from "../base/errors.ts";
import { dateIn } from "../inspect/dates.ts";
import { fieldName, fieldType, holderOf } from "../interpret/field.ts";
import type { PdfFile } from "../syntax/file.ts";
import { Dict, dictOf, PdfString, type PdfValue, Ref } from "../syntax/objects.ts";
import { endOf, excludedContents, isSound } from "./signed-bytes.ts";
import type { Signature } from "./types.ts";

/** Parsing and public-key arithmetic, in the units of the work limit. */
const SIGNATURE_WORK = 10_000_000;
/** What a certification permits unless it says otherwise: filling in forms, and signing (table 257). */
const DEFAULT_PERMISSIONS = 2;

type Described = "field" | "kind" | "subFilter" | "name" | "reason" | "location" | "contact" | "signedAt" | "byteRange";

export interface Claims {
  readonly described: Pick<Signature, Described>;
  /** Whether it is a certification that permits no further approval. */
  readonly final: boolean;
  /** Why the byte range is unsound, if it is. */
  readonly fault: string | undefined;
  readonly contents: Uint8Array;
  /** The certificates of a bare RSA signature. */
  readonly chain: readonly Uint8Array[];
}

export const valueOfField = (field: Dict): Dict | undefined => holderOf(field, "V").dict("V");

/** Each signature dictionary, with its field. */
export function findSignatures({ catalog }: PdfFile, fields: Dict[]): Map<Dict, Dict | undefined> {
  const permissions = ["DocMDP", "UR3", "UR"].map((key) => [catalog.dict("Perms")?.dict(key), undefined] as const);
  const values = mapTogether(
    fields.filter((field) => fieldType(field) === "Sig"),
    (field) => [valueOfField(field), field] as const,
  );
  return new Map([...permissions, ...values].flatMap(([dict, field]) => dict?.has("Contents") ? [[dict, field]] : []));
}

/** The claims, with the revision that was signed unless they have a fault. */
export async function readClaims(
  file: PdfFile,
  dict: Dict,
  field: Dict | undefined,
  job: Job,
): Promise<{ claims: Claims; signed?: PdfFile }> {
  const { context } = file, latest = await context.run(() => claimsOf(file, dict, field), job);
  job.spent += SIGNATURE_WORK;
  const { byteRange } = latest.described, size = endOf(byteRange), { fault } = latest;
  if (!isSound(byteRange) || size >= file.store.size) return { claims: latest, signed: fault ? undefined : file };
  const signed = file.revision(size);
  const claims = await context.run(() => {
    signed.open();
    const own = dictionaryAround(signed, byteRange);
    const ownField = field?.ref && dictOf(signed.fetch(field.ref));
    return own && claimsOf(signed, own, ownField && valueOfField(ownField) === own ? ownField : undefined);
  }, job).catch((error) => {
    // Signed bytes that are no document are a fault of the signature, and not of the call.
    if (!(error instanceof PdfError) || ["io", "limit-exceeded", "invalid-argument"].includes(error.code)) throw error;
  });
  if (!claims) {
    return { claims: { ...latest, fault: fault ?? "The signed bytes are not a document that holds this signature" } };
  }
  return fault ? { claims: { ...claims, fault } } : { claims, signed: claims.fault ? undefined : signed };
}

/** The dictionary with this byte range, in the object that its gap lies in. */
function dictionaryAround(file: PdfFile, byteRange: readonly number[]): Dict | undefined {
  const { locations } = file.xref, [, gapStart] = byteRange;
  const holder = file.objectNumbers().filter((number) => locations[number] > 0 && locations[number] < gapStart)
    .reduce((best, number) => locations[best] > locations[number] ? best : number, 0);
  const values: PdfValue[] = [file.fetch(new Ref(holder, 0))];
  for (const value of values) {
    if (value instanceof Dict && String(value.numbers("ByteRange")) === String(byteRange)) return value;
    const parts = value instanceof Dict ? value.entries.values() : Array.isArray(value) ? value : [];
    for (const part of parts) values.push(part);
  }
}

function claimsOf(file: PdfFile, dict: Dict, field: Dict | undefined): Claims {
  const byteRange = dict.numbers("ByteRange") ?? [], excluded = excludedContents(file, dict, byteRange);
  const references = dict.array("Reference")?.filter((entry) => entry instanceof Dict) ?? [];
  const transform = (method: string) => references.find((entry) => entry.name("TransformMethod") === method);
  const subFilter = dict.name("SubFilter"), certification = transform("DocMDP");
  let kind: Signature["kind"] = "approval";
  if (subFilter === "ETSI.RFC3161") kind = "timestamp";
  else if (certification) kind = "certification";
  else if (transform("UR") || transform("UR3")) kind = "usage-rights";
  return {
    described: {
      field: field && fieldName(field),
      kind,
      subFilter,
      name: dict.text("Name"),
      reason: dict.text("Reason"),
      location: dict.text("Location"),
      contact: dict.text("ContactInfo"),
      signedAt: dateIn(dict, "M"),
      byteRange,
    },
    final: (certification?.dict("TransformParams")?.number("P") ?? DEFAULT_PERMISSIONS) < DEFAULT_PERMISSIONS,
    fault: typeof excluded === "string" ? excluded : undefined,
    contents: typeof excluded === "string" ? dict.bytes("Contents") ?? NO_BYTES : excluded,
    chain: (dict.array("Cert") ?? [dict.get("Cert")]).filter((item) => item instanceof PdfString).map((item) =>
      item.bytes
    ),
  };
}
