// The interactive form (ISO 32000-2, 12.7): the fields that still have a widget, under names that do not collide.
import type { DocumentCore } from "../../document/core/document-core.ts";
import type { Dict, PdfString } from "../../syntax/objects.ts";
import {
  assign,
  byteString,
  copyObject,
  dictsOf,
  entryOf,
  newDict,
  textString,
  uniteAll,
  unlessEmpty,
} from "../file/objects.ts";
import { toLatin1 } from "../../base/bytes.ts";
import { type Assembly, type Source, uniqueNames } from "./assembly.ts";

export function mergeFields(assembly: Assembly, flattened: ReadonlySet<DocumentCore>): void {
  const sources = assembly.toMerge((catalog) => catalog.dict("AcroForm"));
  if (!sources) return;
  const forms = sources.map(({ catalog }) => assembly.current(catalog.dict("AcroForm")!)),
    base = sources[0].isBase ? forms[0] : undefined;
  const unique = uniqueNames(), fonts = newDict();
  const Fields = sources.flatMap((source, i) => {
    if (flattened.has(source.doc)) return [];
    const walk = new FieldWalk(assembly, source, addFonts(fonts, forms[i].dict("DR")?.dict("Font"), i));
    const roots = walk.kids(forms[i], "Fields", 0);
    // Fields of one document may share a name on purpose.
    const names = new Map<string, string>();
    for (const root of roots) {
      if (forms[i] !== base) walk.inheritFromForm(root, forms[i]);
      const name = root.text("T");
      if (name === undefined) continue;
      if (!names.has(name)) names.set(name, unique(name));
      if (names.get(name) !== name) assign(assembly.edit(root), { T: textString(names.get(name)) });
    }
    return roots;
  });
  const AcroForm = copyObject(base, {
    Fields,
    DR: assign(uniteAll(forms.map((form) => form.dict("DR"))), { Font: fonts }),
    NeedAppearances: forms.some((form) => form.boolean("NeedAppearances")) || undefined,
    CO: unlessEmpty(forms.flatMap((form) => dictsOf(form, "CO")).filter((field) => !assembly.isRemoved(field))),
    // It describes the pages and fields as they were.
    XFA: undefined,
  });
  assign(assembly.catalog, { AcroForm: Fields.length ? AcroForm : undefined, NeedsRendering: undefined });
}

/** Adds a form's default fonts to `fonts`, and gives the new names of those whose own were taken. */
function addFonts(fonts: Dict, own: Dict | undefined, position: number): Map<string, string> {
  const renamed = new Map<string, string>();
  for (const name of own?.entries.keys() ?? []) {
    if (fonts.has(name)) renamed.set(name, `${name}_${position + 1}`);
    fonts.entries.set(renamed.get(name) ?? name, entryOf(own, name) ?? null);
  }
  return renamed;
}

class FieldWalk {
  readonly #assembly: Assembly;
  readonly #source: Source;
  readonly #renamedFonts: ReadonlyMap<string, string>;
  readonly #visited = new Set<Dict>();

  constructor(assembly: Assembly, source: Source, renamedFonts: ReadonlyMap<string, string>) {
    this.#assembly = assembly;
    this.#source = source;
    this.#renamedFonts = renamedFonts;
  }

  /** The kids that stay, and the copies of those on copied pages. */
  kids(parent: Dict, key: string, depth: number): Dict[] {
    this.#source.doc.context.check("nesting", depth, "The field tree");
    const kids = dictsOf(parent, key), unique = uniqueNames();
    for (const kid of kids) unique(kid.text("T") ?? "");
    return kids.flatMap((kid) => {
      if (this.#visited.has(kid)) return [];
      this.#visited.add(kid);
      const twins = this.#source.twins.get(kid) ?? [];
      for (const twin of twins) {
        if (twin.has("T")) assign(twin, { T: textString(unique(kid.text("T") ?? "")) });
        this.#adjust(twin);
      }
      return this.#stays(kid, depth) ? [kid, ...twins] : twins;
    });
  }

  /** The defaults of a form that is not the output's own go into its fields. */
  inheritFromForm(root: Dict, form: Dict): void {
    if (!root.has("DA") && form.has("DA")) assign(this.#assembly.edit(root), { DA: this.#appearance(form) });
    if (!root.has("Q") && form.has("Q")) assign(this.#assembly.edit(root), { Q: entryOf(form, "Q") });
  }

  #stays(field: Dict, depth: number): boolean {
    const assembly = this.#assembly, before = dictsOf(field, "Kids"), Kids = this.kids(field, "Kids", depth + 1);
    if (before.length && !Kids.length) assembly.remove(field);
    if (assembly.isRemoved(field)) return false;
    if (Kids.length !== before.length || Kids.some((kid, i) => kid !== before[i])) {
      assign(assembly.edit(field), { Kids });
    }
    this.#adjust(field);
    return true;
  }

  #adjust(field: Dict): void {
    if (this.#source.isBase) return;
    // A signature covers the bytes of its own file. Its appearance stays.
    if (field.dict("V")?.has("ByteRange")) assign(this.#assembly.edit(field), { V: undefined });
    if (this.#renamedFonts.size && field.has("DA")) assign(this.#assembly.edit(field), { DA: this.#appearance(field) });
  }

  #appearance(owner: Dict): PdfString | undefined {
    const bytes = owner.bytes("DA");
    const renamed = (whole: string, name: string) =>
      this.#renamedFonts.has(name) ? `/${this.#renamedFonts.get(name)}` : whole;
    return bytes && byteString(toLatin1(bytes).replace(/\/([^\s/]+)/g, renamed));
  }
}
