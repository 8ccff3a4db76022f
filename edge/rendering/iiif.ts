// IIIF Image API 3.0, level 2. A page is an image of 600 dots to the inch.
import type { ImageOptions, Region } from "../../mod.ts";
import { pageOf } from "../http/inputs/input.ts";
import { checkLimit, invalid } from "../http/problem.ts";
import type { Picture } from "./image-requests.ts";
import { type Size, TILE_SIZE } from "./tile-grid.ts";

export const CONTEXT = "http://iiif.io/api/image/3/context.json";
export const PROFILE = "http://iiif.io/api/image/3/level2.json";

const PIXELS_PER_POINT = 600 / 72;
/** `maxWidth` and `maxHeight`. */
const LONGEST_SIDE = 4096;
const COLORS = { default: undefined, color: "rgb", gray: "gray", bitonal: "mono" } as const;

export interface ImageRequest {
  readonly region: string;
  readonly size: string;
  readonly rotation: string;
  /** The quality and the format. */
  readonly file: string;
}

const whole = (length: number): number => Math.max(1, Math.round(length));
const scaled = ({ width, height }: Size, by: number): Size => ({
  width: whole(width * by),
  height: whole(height * by),
});

export function describeImage(id: string, page: Size): object {
  const full = scaled(page, PIXELS_PER_POINT), scaleFactors = [1];
  while (Math.max(full.width, full.height) > TILE_SIZE * scaleFactors.at(-1)!) {
    scaleFactors.push(2 * scaleFactors.at(-1)!);
  }
  return {
    "@context": CONTEXT,
    id,
    type: "ImageService3",
    protocol: "http://iiif.io/api/image",
    profile: "level2",
    ...full,
    maxWidth: LONGEST_SIDE,
    maxHeight: LONGEST_SIDE,
    tiles: [{ width: TILE_SIZE, height: TILE_SIZE, scaleFactors }],
    extraQualities: ["color", "gray", "bitonal"],
    extraFeatures: ["profileLinkHeader", "sizeUpscaling"],
  };
}

export function iiifPicture(number: number, request: ImageRequest): Picture {
  const [quality, extension] = request.file.split("."), format = extension === "png" ? "png" : "jpeg";
  return {
    name: ["iiif", number, request.region, request.size, request.rotation, quality],
    format,
    async draw(doc, limits) {
      const page = await pageOf(doc, number), full = scaled(page, PIXELS_PER_POINT);
      const region = regionOf(request.region, full), size = sizeOf(request.size, region);
      checkLimit(limits, "renderPixels", size.width * size.height, "The image");
      const color = COLORS[quality as keyof typeof COLORS];
      return page.toImage({ ...frameOf(full, region, size, Number(request.rotation) % 360), color, format });
    },
  };
}

/** Section 4.1. */
function regionOf(text: string, full: Size): Region {
  if (text === "full") return { x: 0, y: 0, ...full };
  if (text === "square") {
    const side = Math.min(full.width, full.height);
    return { x: full.width - side >> 1, y: full.height - side >> 1, width: side, height: side };
  }
  const [x, y, width, height] = text.replace("pct:", "").split(",").map((value, i) =>
    Math.round(Number(value) * (text.startsWith("pct:") ? (i % 2 ? full.height : full.width) / 100 : 1))
  );
  const region = { x, y, width: Math.min(width, full.width - x), height: Math.min(height, full.height - y) };
  if (region.width > 0 && region.height > 0) return region;
  throw invalid(`The region ${text} has no pixel of the ${full.width} by ${full.height} image`);
}

/** Section 4.2. */
function sizeOf(text: string, region: Size): Size {
  const upscales = text.startsWith("^"), form = text.replace("^", "");
  const [width, height] = form.replace("!", "").split(",").map((side) => side ? Number(side) : undefined);
  const largest = Math.min(upscales ? Infinity : 1, LONGEST_SIDE / Math.max(region.width, region.height));
  const fitted = Math.min((width ?? Infinity) / region.width, (height ?? Infinity) / region.height);

  let scale = fitted;
  if (form === "max") scale = largest;
  else if (form.startsWith("pct:")) scale = Number(form.slice(4)) / 100;
  else if (form.startsWith("!")) scale = Math.min(fitted, largest);
  const size = width && height && !form.startsWith("!") ? { width, height } : scaled(region, scale);

  if (scale * Math.max(region.width, region.height) < 0.5) throw invalid(`The size ${text} is less than a pixel`);
  if (!upscales && (size.width > region.width || size.height > region.height)) {
    throw invalid(`The size ${text} is larger than the region; start it with ^ to scale up`);
  }
  if (Math.max(size.width, size.height) > LONGEST_SIDE) {
    throw invalid(`The size ${text} is over ${LONGEST_SIDE} on a side`);
  }
  return size;
}

/** The whole page at the scale that gives the region its size, and the region's place in that once it is turned. */
function frameOf(full: Size, region: Region, size: Size, rotate: number): ImageOptions {
  const across = size.width / region.width, down = size.height / region.height;
  let width = whole(full.width * across), height = whole(full.height * down);
  let part = {
    x: Math.min(Math.round(region.x * across), width - size.width),
    y: Math.min(Math.round(region.y * down), height - size.height),
    ...size,
  };
  for (let turned = 0; turned < rotate; turned += 90) {
    part = { x: height - part.y - part.height, y: part.x, width: part.height, height: part.width };
    [width, height] = [height, width];
  }
  return { width, height, fit: "fill", rotate, region: part };
}
