// The caller's targets, checked and sorted by kind.
import { invalidArgument } from "../../base/errors.ts";
import type { Rect } from "../../base/rect.ts";
import { rectOf, refuse, whole } from "../arguments.ts";
import type { RedactTarget } from "../types.ts";

export interface Targets {
  readonly queries: (string | RegExp)[];
  readonly areas: { page: number; bbox: Rect }[];
}

export function checkedTargets(given: RedactTarget | readonly RedactTarget[], pageCount: number): Targets {
  const targets: Targets = { queries: [], areas: [] };
  for (const target of [given].flat()) {
    if (target instanceof RegExp || typeof target === "string" && /[^\s\p{Cf}]/u.test(target)) {
      targets.queries.push(target);
    } else if (typeof target !== "object" || !target?.bbox) {
      refuse("target", "text that is not blank, a pattern, or { page, bbox }", target);
    } else {
      const bbox = rectOf(target.bbox);
      if (bbox.isEmpty) throw invalidArgument(`The area [${bbox.toArray().join(" ")}] is empty`);
      targets.areas.push({ page: whole("page", target.page, 1, pageCount), bbox });
    }
  }
  return targets;
}
