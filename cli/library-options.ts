// The flags that stand for options of rendering and reading. Each is the option's name, in words parted by hyphens.
import { type ImageOptions, type LayerChoice, Rect } from "../mod.ts";
import type { ExportOptions } from "../src/export/mod.ts";

export const RENDER_SWITCHES = ["annotations", "link-borders", "overprint"] as const;
export const TEXT_SWITCHES = [
  ...["annotations", "dehyphenate", "expand-ligatures", "break-at-punctuation", "remove-duplicates"],
  ...["remove-headers-and-footers", "remove-hidden-layers", "remove-invisible", "remove-clipped", "remove-covered"],
] as const;

type Switch = typeof RENDER_SWITCHES[number] | typeof TEXT_SWITCHES[number];
export type SwitchFlag = Switch | `no-${Switch}`;
type Valued =
  | "pages"
  | "format"
  | "width"
  | "height"
  | "dpi"
  | "scale"
  | "fit"
  | "quality"
  | "rotate"
  | "background"
  | "color"
  | "region"
  | "order"
  | "segmenter"
  | "max-length"
  | "figure-url";
type Flags = Partial<Record<SwitchFlag, boolean> & Record<Valued, string> & { layer: string[] }>;

/** Defaults differ between formats, so every switch can be turned either way. */
export const bothWays = (switches: readonly Switch[]): SwitchFlag[] =>
  switches.flatMap((name) => [name, `no-${name}` as const]);

const numberOf = (text: string | undefined): number | undefined => text === undefined ? undefined : Number(text);

function switchesOf(flags: Flags, switches: readonly Switch[]): Record<string, boolean | undefined> {
  return Object.fromEntries(switches.map((name) => {
    if (flags[name] && flags[`no-${name}`]) throw new Error(`Give --${name} or --no-${name}, not both`);
    return [name.replace(/-(.)/g, (_, first) => first.toUpperCase()), flags[`no-${name}`] ? false : flags[name]];
  }));
}

export function layersOf({ layer }: Flags): LayerChoice | undefined {
  return layer && Object.fromEntries(layer.map((text) => {
    const [, name, state] = /^(.+)=(on|off)$/s.exec(text) ?? [];
    if (!name) throw new Error(`--layer must be a layer's name with on or off, as in Notes=off, not "${text}"`);
    return [name, state === "on"];
  }));
}

function regionOf({ region }: Flags): Rect | undefined {
  if (region === undefined) return undefined;
  const [x0, y0, x1, y1] = region.split(",").map(Number);
  if (!/^(-?[\d.]+,){3}-?[\d.]+$/.test(region) || !(x1 > x0 && y1 > y0)) {
    throw new Error(`--region must be left, top, right and bottom, as in 0,0,300,100, not "${region}"`);
  }
  return new Rect(x0, y0, x1, y1);
}

/** Throws if a flag's text is malformed. */
export function imageOptionsOf(flags: Flags): ImageOptions {
  const region = regionOf(flags);
  if (region && flags.region!.includes(".")) throw new Error(`--region must be whole pixels, not "${flags.region}"`);
  return {
    format: flags.format as ImageOptions["format"],
    width: numberOf(flags.width),
    height: numberOf(flags.height),
    dpi: numberOf(flags.dpi),
    scale: numberOf(flags.scale),
    fit: flags.fit as ImageOptions["fit"],
    quality: numberOf(flags.quality),
    rotate: numberOf(flags.rotate),
    background: flags.background,
    color: flags.color as ImageOptions["color"],
    region: region && { x: region.x0, y: region.y0, width: region.width, height: region.height },
    layers: layersOf(flags),
    ...switchesOf(flags, RENDER_SWITCHES),
  };
}

/** Throws if a flag's text is malformed. */
export function exportOptionsOf(flags: Flags): ExportOptions {
  return {
    dpi: numberOf(flags.dpi),
    order: flags.order as ExportOptions["order"],
    segmenter: flags.segmenter as ExportOptions["segmenter"],
    maxLength: numberOf(flags["max-length"]),
    figureUrl: flags["figure-url"],
    region: regionOf(flags),
    layers: layersOf(flags),
    ...switchesOf(flags, TEXT_SWITCHES),
  };
}
