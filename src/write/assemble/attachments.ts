// New embedded files (ISO 32000-2, 7.11.4), which are also associated with the document (14.13).
import { checkOptions } from "../../base/arguments.ts";
import { toLatin1 } from "../../base/bytes.ts";
import { Dict, type PdfValue } from "../../syntax/objects.ts";
import { bytesOf, date, object, oneOf, optionalString, refuse, string } from "../arguments.ts";
import { adopt, assign, itemsOf, newDict, newObject, newStream, textString } from "../file/objects.ts";
import type { AttachOptions } from "../types.ts";
import type { Assembly } from "./assembly.ts";
import { dateText } from "./metadata.ts";
import { namesIn, setNames } from "./targets.ts";

const RELATIONSHIPS = ["Source", "Data", "Alternative", "Supplement", "Unspecified"];
export const MEDIA_TYPE = /^[-\w+.]+\/[-\w+.]+$/;

/** The file specification. It holds a copy of the bytes. */
export function specificationOf(file: Uint8Array | ArrayBuffer, options: AttachOptions): Dict {
  checkOptions(object("options", options));
  const { name, mediaType = "application/octet-stream", relationship = "Unspecified", modified } = options;
  // In a file specification these would make the name a path.
  if (/^\.*$|[\p{Cc}/\\]/u.test(string("name", name))) refuse("name", "a file's name, without folders", name);
  if (!MEDIA_TYPE.test(string("mediaType", mediaType))) refuse("mediaType", 'a type such as "text/xml"', mediaType);
  const data = new Uint8Array(bytesOf("file", file));
  // An associated file's parameters must have a date.
  const Params = modified === undefined
    ? undefined
    : newDict({ Size: data.length, ModDate: textString(dateText(date("modified", modified))) });
  const stream = newStream({ Type: "EmbeddedFile", Subtype: mediaType, DL: data.length, Params }, data);
  return newObject({
    Type: "Filespec",
    F: textString(name.replace(/[^ -~]/gu, "_")),
    UF: textString(name),
    Desc: textString(optionalString("description", options.description)),
    AFRelationship: oneOf("relationship", relationship, RELATIONSHIPS),
    EF: newDict({ F: stream, UF: stream }),
  });
}

export const fileNameOf = (specification: Dict): string | undefined =>
  specification.text("UF") ?? specification.text("F");

/** Each file takes the place of those that have its name. */
export function addAttachments(assembly: Assembly, files: readonly Dict[]): void {
  if (!files.length) return;
  const { catalog } = assembly, added = new Map(files.map((file) => [fileNameOf(file), file]));
  const stays = (entry: PdfValue) => {
    const file = catalog.resolve(entry);
    return file instanceof Dict && !added.has(fileNameOf(file));
  };
  const listed = new Map(embeddedFiles(catalog).filter(([, file]) => stays(file)));
  for (const [name, file] of added) {
    let key = name!;
    while (listed.has(toLatin1(textString(key).bytes))) key += "_";
    listed.set(toLatin1(textString(key).bytes), file);
  }
  setNames(assembly, "EmbeddedFiles", listed);
  assign(catalog, { AF: [...itemsOf(catalog, "AF").filter(stays), ...added.values()] });
}

/** The files that the output's catalog lists, by their keys. */
export function embeddedFiles(catalog: Dict): [string, PdfValue][] {
  const tree = catalog.dict("Names")?.dict("EmbeddedFiles");
  return namesIn(catalog, "EmbeddedFiles").map(([key, file]) => [key, adopt(file, tree!.file)]);
}
