// What level A asks of languages and structure types (ISO 19005-1, 6.8; ISO 19005-2, 6.7).
import { Dict } from "../../syntax/objects.ts";
import type { Assembly } from "../assemble/assembly.ts";
import { STANDARD_ROLE } from "../content/builder.ts";
import { assign, newDict } from "../file/objects.ts";
import { isUtf8 } from "./color.ts";
import type { Profile } from "./profile.ts";

/** The types that came after PDF 1.4, each with the nearest that it has. */
const LATER_ROLES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(["THead", "TBody", "TFoot"].map((role) => [role, "NonStruct"])),
  ...Object.fromEntries(["Annot", "Ruby", "RB", "RT", "RP", "Warichu", "WT", "WP"].map((role) => [role, "Span"])),
};

/** As much of a tag as is valid: part 1 follows RFC 1766, which has no digits, so "es-419" becomes "es". */
export function languageFor(tag: string, part: number): string | undefined {
  const valid = part === 1 ? /^[a-z]{1,8}(-[a-z]{1,8})*(?=-|$)/i : /^[a-z]{1,8}(-[a-z\d]{1,8})*(?=-|$)/i;
  return valid.exec(tag.trim().replaceAll("_", "-"))?.[0];
}

/** Writes the role map anew, so that each type in use leads straight to a standard one. */
export function mapRoles(assembly: Assembly, profile: Profile): void {
  const root = assembly.catalog.dict("StructTreeRoot")!, old = root.dict("RoleMap"), RoleMap = newDict();
  const isStandard = (role: string) => role !== "Artifact" && STANDARD_ROLE.test(role);
  const elements = new Set([root]);
  for (const element of elements) {
    for (const kid of element.array("K") ?? [element.get("K")]) {
      if (kid instanceof Dict && kid.has("S")) elements.add(kid);
    }
    const type = element.name("S"), passed = new Set<string>();
    if (type === undefined) continue;
    profile.refuse(profile.part > 1 && !isUtf8(type) && "structure types whose names are not UTF-8");
    let role = type;
    while (!isStandard(role)) role = !passed.has(role) && passed.add(role) && old?.name(role) || "NonStruct";
    if (profile.part === 1) role = LATER_ROLES[role] ?? role;
    if (role !== type) RoleMap.entries.set(type, role);
  }
  assign(assembly.edit(root), { RoleMap: RoleMap.entries.size ? RoleMap : undefined });
}
