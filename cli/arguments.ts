// The command line, parsed and checked before any file is read.
import { parseArgs } from "node:util";
import { messageOf } from "../src/base/errors.ts";
import { DEFAULT_LIMITS } from "../src/base/limits.ts";
import { EXPORT_FORMATS } from "../src/export/formats.ts";
import { parseRange } from "../src/export/page-selection.ts";
import { parseArea, parsePattern, parsePermissions, parseSetting } from "./writing-arguments.ts";

/** A fault in the command line itself. */
export class UsageError extends Error {}

const OPTIONS = {
  pages: { type: "string", short: "p" },
  output: { type: "string", short: "o" },
  format: { type: "string", short: "f" },
  password: { type: "string", multiple: true },
  limit: { type: "string", multiple: true },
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
  "no-annotations": { type: "boolean" },
  order: { type: "string" },
  dehyphenate: { type: "boolean" },
  "remove-headers-and-footers": { type: "boolean" },
  decrypt: { type: "boolean" },
  every: { type: "string" },
  set: { type: "string", multiple: true },
  values: { type: "string" },
  font: { type: "string", multiple: true },
  flatten: { type: "boolean" },
  text: { type: "string", multiple: true },
  pattern: { type: "string", multiple: true },
  area: { type: "string", multiple: true },
  "ignore-case": { type: "boolean" },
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
const ACCEPTED: Record<CommandName, Option[]> = {
  render: ["pages", "output", "format", ...SIZES, "quality", "rotate", "background", "color", "no-annotations"],
  text: ["pages", "output", "format", "order", "dpi", "dehyphenate", "remove-headers-and-footers", "no-annotations"],
  images: ["pages", "output"],
  info: [],
  merge: ["pages", "output", "decrypt"],
  split: ["pages", "output", "decrypt", "every"],
  fill: ["output", "decrypt", "set", "values", "font", "flatten"],
  redact: ["output", "decrypt", "text", "pattern", "area", "ignore-case", "whole-words", "fill"],
  encrypt: ["output", "new-password", "owner-password", "deny"],
};

/** For each command that makes one PDF of its input: groups of options, of each of which it needs one. */
export const NEEDED: Partial<Record<CommandName, Option[][]>> = {
  merge: [["output"]],
  fill: [["output"], ["set", "values", "flatten"]],
  redact: [["output"], ["text", "pattern", "area"]],
  encrypt: [["output"], ["password", "new-password", "owner-password"]],
};
/** For each command that has formats: each format's file extensions, the default format first. */
const FORMATS: Partial<Record<CommandName, Record<string, string[]>>> = {
  render: { png: ["png"], jpeg: ["jpg", "jpeg"] },
  text: Object.fromEntries(Object.entries(EXPORT_FORMATS).map(([name, { extension }]) => [name, [extension]])),
};

export interface Invocation {
  command: CommandName;
  files: string[];
  values: Values;
  limits: Record<string, number>;
}

export function parseCommandLine(args: readonly string[]): Invocation | "help" | "version" {
  const { values, positionals: [name, ...files] } = asUsage(() =>
    parseArgs({ args: [...args], options: OPTIONS, allowPositionals: true })
  );
  if (values.help || name === "help") return "help";
  if (values.version) return "version";
  const command = oneOf("The command", name, Object.keys(ACCEPTED)) as CommandName;
  for (const option of Object.keys(values) as Option[]) {
    if (![...COMMON, ...ACCEPTED[command]].includes(option)) throw new UsageError(`${command} takes no --${option}`);
  }
  if (!files.length) throw new UsageError("Name a file, or - for standard input");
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
  const formats = FORMATS[command];
  if (formats) {
    values.format = oneOf("--format", values.format ?? formatOf(values.output, formats), Object.keys(formats));
  }
  return { command, files, values, limits: Object.fromEntries((values.limit ?? []).map(parseLimit)) };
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
  if (!/^[1-9]\d*$/.test(values.every ?? "1")) {
    throw new UsageError(`--every must be a number of pages, not "${values.every}"`);
  }
  asUsage(() => [values.set?.map(parseSetting), values.pattern?.map(parsePattern), values.area?.map(parseArea)]);
  asUsage(() => parsePermissions(values.deny ?? []));
  // Only the syntax can be checked before a page count is known.
  asUsage(() => values.pages?.split(",").map(parseRange));
}

/** The format whose extension the output has, `x.alto.xml` being ALTO rather than XML; otherwise the first. */
function formatOf(output: string | undefined, formats: Record<string, string[]>): string {
  const names = Object.keys(formats), path = output?.toLowerCase() ?? "";
  const matching = names.filter((name) => formats[name].some((end) => path.endsWith(`.${end}`)));
  return matching.at(-1) ?? names[0];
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
