// Checks the caller's options, and works out the image's size and matrix.
import { describe } from "../base/arguments.ts";
import { invalidArgument, PdfError } from "../base/errors.ts";
import type { Matrix } from "../base/matrix.ts";
import { packRgb, scalePixel, toWeight, WHITE } from "../base/pixels.ts";
import { Rect } from "../base/rect.ts";
import type { PageGeometry } from "../document/core/page-geometry.ts";
import { type Box, box, intersect, isEmpty, LARGEST_SIDE } from "../raster/box.ts";
import type { Region, RenderOptions } from "./options.ts";

export interface Frame {
  /** The whole image. It starts at the origin, unless it is so large that the area has been moved there. */
  readonly whole: Box;
  /** The part that is wanted. */
  readonly area: Box;
  /** From default user space. */
  readonly toDevice: Matrix;
  readonly dpi: number;
}

export const POINTS_PER_INCH = 72;
/** The longest side of an image of which only a region is drawn. */
const LARGEST_MOVED = 2 ** 30;

export function frameOf(page: PageGeometry, options: RenderOptions): Frame {
  const { width, height, scale, dpi, fit = "contain", rotate = 0, region } = options;
  for (const [name, value] of Object.entries({ width, height, scale, dpi })) {
    if (value !== undefined && !(Number.isFinite(value) && value > 0)) {
      throw invalidArgument(`\`${name}\` must be a positive number, not ${value}`);
    }
  }
  if ([width ?? height, scale, dpi].filter((size) => size !== undefined).length > 1) {
    throw invalidArgument("Give only one of `width` and `height`, `scale`, or `dpi`");
  }
  if (typeof rotate !== "number" || rotate % 90 !== 0) {
    throw invalidArgument(`\`rotate\` must be a multiple of 90, not ${rotate}`);
  }
  if (fit !== "contain" && !(fit === "fill" && width && height)) {
    throw invalidArgument(`\`fit\` must be "contain", or "fill" with a width and a height, not ${JSON.stringify(fit)}`);
  }
  const turned = page.matrix.rotate(rotate % 360);
  const shown = page.boxes.crop.transform(turned);
  const fitted = Math.min((width ?? Infinity) / shown.width, (height ?? Infinity) / shown.height);
  const factor = scale ?? (dpi ? dpi / POINTS_PER_INCH : width || height ? fitted : 1);
  const sides = fit === "fill" ? [width!, height!] : [shown.width * factor, shown.height * factor];
  const [columns, rows] = sides.map((side) => Math.max(1, Math.round(side)));
  // Each side is scaled to its rounded length, so that the page fills the image to its edges.
  const toDevice = turned.translate(-shown.x0, -shown.y0).scale(columns / shown.width, rows / shown.height);
  const resolution = factor * POINTS_PER_INCH, longest = Math.max(columns, rows);
  if (longest <= LARGEST_SIDE) {
    const whole = box(0, 0, columns | 0, rows | 0);
    return { whole, area: region === undefined ? whole : areaOfRegion(region, whole), toDevice, dpi: resolution };
  }
  // The rasterizer's coordinates do not reach so far, but a region can be drawn as an image of its own.
  const part = region && longest <= LARGEST_MOVED && areaOfRegion(region, box(0, 0, columns, rows));
  if (!part || Math.max(part.x1 - part.x0, part.y1 - part.y0) > LARGEST_SIDE) {
    const message = `An image of ${columns} by ${rows} pixels is over ${LARGEST_SIDE} on a side`;
    throw new PdfError("limit-exceeded", message, { limit: "outputPixels" });
  }
  const whole = box(-part.x0, -part.y0, columns - part.x0, rows - part.y0);
  const area = box(0, 0, part.x1 - part.x0, part.y1 - part.y0);
  return { whole, area, toDevice: toDevice.translate(-part.x0, -part.y0), dpi: resolution };
}

function areaOfRegion(region: Region, whole: Box): Box {
  const { x, y, width, height } = region ?? {};
  if (![x, y, width, height].every(Number.isSafeInteger) || width <= 0 || height <= 0) {
    throw invalidArgument(`\`region\` needs whole numbers x, y, width and height, not ${describe(region)}`);
  }
  const area = intersect(new Rect(x, y, x + width, y + height), whole);
  if (isEmpty(area)) {
    throw invalidArgument(`The region ${describe(region)} lies outside the ${whole.x1} by ${whole.y1} image`);
  }
  return box(area.x0 | 0, area.y0 | 0, area.x1 | 0, area.y1 | 0);
}

/** The background as a premultiplied pixel. */
export function paperOf(background: RenderOptions["background"]): number {
  if (background === undefined || background === "white") return WHITE;
  if (background === "transparent") return 0;
  const levels = typeof background === "string" ? parseHex(background) : background;
  const valid = Array.isArray(levels) && (levels.length === 3 || levels.length === 4) &&
    levels.every((level) => Number.isInteger(level) && level >= 0 && level <= 255);
  if (!valid) {
    const forms = `"white", "transparent", a hex colour or three or four levels to 255`;
    throw invalidArgument(`\`background\` must be ${forms}, not ${describe(background)}`);
  }
  return scalePixel(packRgb(levels[0], levels[1], levels[2]), toWeight(levels[3] ?? 255));
}

function parseHex(color: string): number[] | undefined {
  const digits = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.exec(color)?.[1];
  return (digits && digits.length < 6 ? digits.replace(/./g, "$&$&") : digits)?.match(/../g)?.map((pair) =>
    parseInt(pair, 16)
  );
}
