// `redact`, as a change to a draft.
import { UNIT_SQUARE } from "../../base/rect.ts";
import { annotationsOf } from "../../interpret/annotations.ts";
import { INITIAL_STATE } from "../../scene/initial-state.ts";
import { Builder } from "../content/builder.ts";
import { styled } from "../content/styles.ts";
import { withDependants } from "../page.ts";
import type { RedactOptions, RedactReport, RedactTarget } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import { Matcher } from "./matcher.ts";
import { Redaction } from "./redaction.ts";
import { checkedTargets } from "./targets.ts";

export async function redact(
  space: Workspace,
  targets: RedactTarget | readonly RedactTarget[],
  options: RedactOptions,
): Promise<RedactReport> {
  const { queries, areas } = checkedTargets(targets, space.sheets.length), { fill } = options;
  // A wrong colour is refused before anything is changed.
  styled(INITIAL_STATE, { fill });
  const doc = await space.settle("what was redacted would stay in the earlier revision", options);
  const redaction = new Redaction(doc, new Matcher(queries, options));
  await redaction.run(areas, options);
  await space.replace(redaction.replacements, options);
  for (const [i, { zones, annotations }] of redaction.pages.entries()) {
    const { source, removed, front, geometry } = space.sheets[i];
    const gone = await source!.run(() => {
      const all = annotationsOf(source!.dict);
      return withDependants(annotations.map((index) => all[index]), all);
    });
    for (const dict of gone) removed.add(dict);
    if (fill === undefined || !zones.length) continue;
    const builder = new Builder(front, geometry.matrix.invert(), () => undefined);
    builder.tag("Artifact", {}, () => {
      for (const { matrix } of zones) {
        if (matrix.invertible) builder.save().transform(matrix).path(UNIT_SQUARE, { fill }).restore();
      }
    });
  }
  const { places, removed, unsearched } = redaction;
  return { places, removed, unsearched };
}
