// The operators that show text.
import type { Matrix } from "../../base/matrix.ts";
import type { TextState } from "../../scene/state.ts";
import { type Dict, PdfString, type PdfValue } from "../../syntax/objects.ts";
import { matrixText, numbersText, stringText } from "../file/notation.ts";
import { copyObject } from "../file/objects.ts";
import { encodeIn } from "../fonts/existing-font.ts";
import { showLine } from "../text/show.ts";
import type { Run } from "./drawing.ts";
import type { Operators } from "./operators.ts";
import type { Session } from "./session.ts";

/** `resources` are for a Type 3 font that relies on those of its page. */
export function setFont(operators: Operators, font: Dict, size: number, resources?: Dict): void {
  const name = operators.resources.name("Font", font, () => {
    if (resources && font.name("Subtype") === "Type3" && !font.has("Resources")) {
      return copyObject(font, { Resources: resources });
    }
    return font.ref ? font : copyObject(font);
  });
  operators.set("Tf", `${name} ${numbersText([size])} Tf`);
}

export interface RunSetting {
  readonly text: TextState;
  readonly renderMode: number;
  readonly textMatrix: Matrix;
  readonly resources?: Dict;
}

export function showRun(operators: Operators, session: Session, run: Run, setting: RunSetting): void {
  const { text, resources } = setting;
  operators.writeInText(`${matrixText(setting.textMatrix)} Tm`);
  operators.setTextState(text, setting.renderMode);
  const { shown } = run;
  if (typeof shown === "object" && "clusters" in shown) {
    return showLine(shown, {
      use: (face) => session.use(face),
      setFont: (font) => setFont(operators, font, text.size),
      setRise: (rise) => operators.setNumber("Ts", text.rise + rise * text.size),
      write: (operator) => operators.writeInText(operator),
    });
  }
  const font = run.kind === "text" ? run.font : text.font!;
  const parts = typeof shown === "string" ? encodeIn(font, shown) : shown;
  setFont(operators, font.stated, text.size, resources);
  operators.writeInText(
    parts instanceof PdfString ? `${stringText(parts.bytes)}Tj` : `[${parts.map(partText).join("")}]TJ`,
  );
}

export const partText = (part: PdfValue): string =>
  part instanceof PdfString ? stringText(part.bytes) : typeof part === "number" ? ` ${numbersText([part])}` : "";
