// The command line, parsed and checked before any file is read.
import { parseArgs } from "node:util";
import { messageOf } from "../src/base/errors.ts";
import { DEFAULT_LIMITS } from "../src/base/limits.ts";
import { nearestName } from "../src/base/unknown-options.ts";
import { parseRange } from "../src/export/page-selection.ts";
import { formatOf, type Formats, IMAGE_FORMATS, TEXT_FORMATS } from "./formats.ts";
import {
  bothWays,
  exportOptionsOf,
  imageOptionsOf,
  layersOf,
  RENDER_SWITCHES,
  type SwitchFlag,
  TEXT_SWITCHES,
} from "./library-options.ts";
import { parseArea, parsePattern, parsePermissions, parseSetting, PDFA_LEVELS } from "./writing-arguments.ts";

/** A fault in the command line itself. */
export class UsageError extends Error {}

const SWITCHES = Object.fromEntries(
  bothWays([...RENDER_SWITCHES, ...TEXT_SWITCHES]).map((name) => [name, { type: "boolean" }]),
) as Record<SwitchFlag, { type: "boolean" }>;

const OPTIONS = {
  ...SWITCHES,
  pages: { type: "string", short: "p" },
  output: { type: "string", short: "o" },
  format: { type: "string", short: "f" },
  password: { type: "string", multiple: true },
  limit: { type: "string", multiple: true },
  jobs: { type: "string", short: "j" },
  json: { type: "boolean" },
  quiet: { type: "boolean", short: "q" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
  width: { type: "string" },
  height: { type: "string" },
  dpi: { type: "string" },
  scale: { type: "string" },
  quality: { type: "string" },
  rotate: { type: "string" },
  background: { type: "string" },
  color: { type: "string" },
  fit: { type: "string" },
  region: { type: "string" },
  layer: { type: "string", multiple: true },
  order: { type: "string" },
  segmenter: { type: "string" },
  "max-length": { type: "string" },
  "figure-url": { type: "string" },
  decrypt: { type: "boolean" },
  pdfa: { type: "string" },
  incremental: { type: "boolean" },
  every: { type: "string" },
  set: { type: "string", multiple: true },
  values: { type: "string" },
  font: { type: "string", multiple: true },
  flatten: { type: "boolean" },
  "flatten-annotations": { type: "boolean" },
  text: { type: "string", multiple: true },
  pattern: { type: "string", multiple: true },
  area: { type: "string", multiple: true },
  "ignore-case": { type: "boolean" },
  "ignore-accents": { type: "boolean" },
  "whole-words": { type: "boolean" },
  fill: { type: "string" },
  "new-password": { type: "string" },
  "owner-password": { type: "string" },
  deny: { type: "string", multiple: true },
} as const;

type Option = keyof typeof OPTIONS;
export type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];
export type CommandName = "render" | "text" | "images" | "info" | "merge" | "split" | "fill" | "redact" | "encrypt";

const SIZES = ["width", "height", "dpi", "scale"] as const;
const COMMON: Option[] = ["password", "limit", "json", "quiet"];
const SAVING: Option[] = ["output", "decrypt", "pdfa"];
const ACCEPTED: Record<CommandName, Option[]> = {
  render: [
    ...["pages", "output", "format", ...SIZES, "fit", "quality", "rotate", "background", "color"] as const,
    ...["jobs", "region", "layer", ...bothWays(RENDER_SWITCHES)] as const,
  ],
  text: [
    ...["pages", "output", "format", "order", "segmenter", "dpi", "max-length", "figure-url"] as const,
    ...["jobs", "region", "layer", ...bothWays(TEXT_SWITCHES)] as const,
  ],
  images: ["pages", "output", "layer", "jobs"],
  info: [],
  merge: ["pages", ...SAVING],
  split: ["pages", ...SAVING, "every"],
  fill: [...SAVING, "incremental", "set", "values", "font", "flatten", "flatten-annotations"],
  redact: [...SAVING, "text", "pattern", "area", "ignore-case", "ignore-accents", "whole-words", "fill"],
  encrypt: ["output", "new-password", "owner-password", "deny"],
};

/** For each command that makes one PDF of its input: groups of options, of each of which it needs one. */
export const NEEDED: Partial<Record<CommandName, Option[][]>> = {
  merge: [["output"]],
  fill: [["output"], ["set", "values", "flatten", "flatten-annotations"]],
  redact: [["output"], ["text", "pattern", "area"]],
  encrypt: [["output"], ["password", "new-password", "owner-password"]],
};
/** The commands that take --format. */
const FORMATS: Partial<Record<CommandName, Formats>> = { render: IMAGE_FORMATS, text: TEXT_FORMATS };

export interface Invocation {
  command: CommandName;
  files: string[];
  values: Values;
  /** Whether --format was given, which then decides whatever the output is called. */
  statesFormat: boolean;
  limits: Record<string, number>;
}

export function parseCommandLine(args: readonly string[]): Invocation | "help" | "version" {
  checkNames(args);
  const { values, positionals: [name, ...files] } = asUsage(() =>
    parseArgs({ args: [...args], options: OPTIONS, allowPositionals: true })
  );
  if (values.help || name === "help") return "help";
  if (values.version) return "version";
  const command = oneOf("The command", name, Object.keys(ACCEPTED)) as CommandName;
  for (const option of Object.keys(values) as Option[]) {
    if (![...COMMON, ...ACCEPTED[command]].includes(option)) throw new UsageError(`${command} takes no --${option}`);
  }
  if (!files.length) throw new UsageError("Name a file or a folder, or - for standard input");
  if (files.filter((file) => /^-(:|$)/.test(file)).length > 1) throw new UsageError("Standard input can be read once");
  if (values.output === "") throw new UsageError("--output is empty");
  if (values.output === "-" && values.json) throw new UsageError("--json and --output - both need standard output");
  for (const group of NEEDED[command] ?? []) {
    if (!group.some((option) => values[option])) throw new UsageError(`${command} needs --${group.join(" or --")}`);
  }
  if (command === "encrypt" && values["new-password"] === undefined && values.password && values.password.length > 1) {
    throw new UsageError("With several passwords to try, encrypt needs --new-password");
  }
  checkValues(values);
  asUsage(() => (command === "render" ? imageOptionsOf : command === "text" ? exportOptionsOf : layersOf)(values));
  const formats = FORMATS[command], statesFormat = values.format !== undefined;
  if (formats) {
    const names = Object.keys(formats), stated = values.format === "jpg" ? "jpeg" : values.format;
    values.format = oneOf("--format", stated ?? formatOf(values.output ?? "", formats) ?? names[0], names);
  }
  return { command, files, values, statesFormat, limits: Object.fromEntries((values.limit ?? []).map(parseLimit)) };
}

function checkValues(values: Values): void {
  for (const option of [...SIZES, "quality"] as const) {
    const value = values[option];
    if (value !== undefined && !(Number(value) > 0 && Number(value) < Infinity)) {
      throw new UsageError(`--${option} must be a positive number, not "${value}"`);
    }
  }
  if ([values.width ?? values.height, values.dpi, values.scale].filter(Boolean).length > 1) {
    throw new UsageError("Give one size: --width and/or --height, --dpi, or --scale");
  }
  if (Number(values.quality) > 100) throw new UsageError(`--quality must be 1 to 100, not ${values.quality}`);
  if (Number(values.rotate ?? 0) % 90 !== 0) {
    throw new UsageError(`--rotate must be a multiple of 90, not "${values.rotate}"`);
  }
  oneOf("--color", values.color ?? "rgb", ["rgb", "gray", "mono"]);
  oneOf("--order", values.order ?? "reading", ["reading", "content", "layout"]);
  oneOf("--fit", values.fit ?? "contain", ["contain", "fill"]);
  if (values.fit === "fill" && !(values.width && values.height)) {
    throw new UsageError("--fit fill needs --width and --height");
  }
  oneOf("--segmenter", values.segmenter ?? "auto", ["auto", "columns", "xy-cut", "docstrum"]);
  if (values.pdfa !== undefined) oneOf("--pdfa", values.pdfa, PDFA_LEVELS);
  if (!/^[1-9]\d*$/.test(values["max-length"] ?? "1")) {
    throw new UsageError(`--max-length must be a number of characters, not "${values["max-length"]}"`);
  }
  if (!/^[1-9]\d*$/.test(values.jobs ?? "1")) {
    throw new UsageError(`--jobs must be a number of threads, not "${values.jobs}"`);
  }
  if (!/^[1-9]\d*$/.test(values.every ?? "1")) {
    throw new UsageError(`--every must be a number of pages, not "${values.every}"`);
  }
  asUsage(() => [values.set?.map(parseSetting), values.pattern?.map(parsePattern), values.area?.map(parseArea)]);
  asUsage(() => parsePermissions(values.deny ?? []));
  // Only the syntax can be checked before a page count is known.
  asUsage(() => values.pages?.split(",").map(parseRange));
}

/** Before the strict parsing, whose own message would suggest nothing. */
function checkNames(args: readonly string[]): void {
  const { tokens } = parseArgs({ args: [...args], options: OPTIONS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option" || Object.hasOwn(OPTIONS, token.name)) continue;
    const nearest = nearestName(token.name, Object.keys(OPTIONS));
    if (nearest) throw new UsageError(`Unknown option '${token.rawName}': did you mean --${nearest}?`);
  }
}

function parseLimit(text: string): [string, number] {
  const [, name, value] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (!(Number(value) > 0)) throw new UsageError(`--limit must be a name and a number, as in work=5e9, not "${text}"`);
  return [oneOf("A limit", name, Object.keys(DEFAULT_LIMITS)), Number(value)];
}

function oneOf(what: string, value: string | undefined, choices: string[]): string {
  if (value !== undefined && choices.includes(value)) return value;
  throw new UsageError(`${what} must be one of ${choices.join(", ")}${value === undefined ? "" : `, not "${value}"`}`);
}

function asUsage<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}
