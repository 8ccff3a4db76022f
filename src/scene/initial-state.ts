import { Matrix } from "../base/matrix.ts";
import { DEVICE_GRAY } from "../color/device.ts";
import type { GraphicsState, Paint } from "./items.ts";

const BLACK_PAINT: Paint = { space: DEVICE_GRAY, components: [0], pattern: undefined };

/** In an uncoloured pattern's cell or a Type 3 glyph, stands for the colour of whatever uses it. Compare by identity. */
export const INHERITED_PAINT: Paint = { ...BLACK_PAINT };

/** ISO 32000-2, tables 51, 52 and 102. */
export const INITIAL_STATE: GraphicsState = {
  ctm: Matrix.identity,
  clip: undefined,
  fill: BLACK_PAINT,
  stroke: BLACK_PAINT,
  fillAlpha: 1,
  strokeAlpha: 1,
  blendMode: "Normal",
  softMask: undefined,
  line: { width: 1, cap: 0, join: 0, miterLimit: 10, dashArray: [], dashPhase: 0 },
  text: {
    font: undefined,
    size: 0,
    characterSpacing: 0,
    wordSpacing: 0,
    horizontalScale: 1,
    leading: 0,
    rise: 0,
    renderMode: 0,
  },
  rare: {
    renderingIntent: "RelativeColorimetric",
    flatness: 1,
    smoothness: 0,
    strokeAdjustment: false,
    alphaIsShape: false,
    textKnockout: true,
    fillOverprint: false,
    strokeOverprint: false,
    overprintMode: 0,
    transfer: undefined,
    halftone: undefined,
  },
};
