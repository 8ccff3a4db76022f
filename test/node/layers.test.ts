import { globSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { CORE_PACKAGES } from "../support/packages.ts";

/** A folder may import from those before it. `data` is generated, and imports nothing else. */
const LAYERS = [
  ...["data", "base", "codecs", "outlines", "syntax", "color", "fonts", "scene", "interpret", "raster"],
  ...["document/core", "reading", "render", "inspect", "export", "document", "write", "signatures"],
];
/** The true recursions. Every cycle of imports must pass through one of these. */
const RECURSIONS = ["src/interpret/interpreter.ts", "src/raster/painter.ts"].map((path) => join(path));
const PLATFORM =
  /\b(Deno|process|window|globalThis|navigator|caches|Buffer)\.\w|\b(OffscreenCanvas|ImageData|KVNamespace)\b|\bdocument\.create/;

const codeOf = (path) => readFileSync(path, "utf8").replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, "");
const sources = globSync("src/**/*.ts").filter((path) => !path.startsWith(join("src", "data")))
  .map((path) => ({ path, code: codeOf(path) }));
const importsOf = (code) => [...code.matchAll(/(?:\bfrom |\bimport\(|^import )"([^"]+)"/gm)].map((match) => match[1]);
/** The entry point of the exports takes the public document, whose own methods use the writers behind it. */
const WITH_DOCUMENT = ["src/export/export.ts", "src/export/mod.ts"].map((path) => join(path));
const layerOf = (path) =>
  WITH_DOCUMENT.includes(path)
    ? LAYERS.indexOf("document")
    : LAYERS.findIndex((layer) => path.startsWith(join("src", layer) + sep));

test("every source file lies in a layer", () => {
  expect(sources.length).toBeGreaterThan(100);
  expect(sources.map(({ path }) => path).filter((path) => layerOf(path) < 0)).toEqual([]);
});

test("a layer imports only from the layers above it", () => {
  const upward = sources.flatMap(({ path, code }) =>
    importsOf(code).filter((name) => name.startsWith(".")).map((name) => join(dirname(path), name))
      .filter((target) => layerOf(target) < 0 || layerOf(target) > layerOf(path)).map((target) =>
        `${path} -> ${target}`
      )
  );
  expect(upward).toEqual([]);
});

test("imports make no cycle, even of types, but for forms in the interpreter and groups in the painter", () => {
  const paths = [...sources.map(({ path }) => path), ...globSync("{edge,cli}/**/*.ts")];
  const graph = new Map(
    paths.filter((path) => !RECURSIONS.includes(path)).map((path) => [
      path,
      importsOf(codeOf(path)).filter((name) => name.startsWith(".")).map((name) => join(dirname(path), name)),
    ]),
  );
  const inCycles = [...graph.keys()].filter((path) => {
    const reached = new Set(graph.get(path));
    for (const file of reached) graph.get(file)?.forEach((next) => reached.add(next));
    return reached.has(path);
  });
  expect(inCycles).toEqual([]);
});

test("the core touches no platform API, and only the packages it declares", () => {
  const declared = (name) => CORE_PACKAGES.some((key) => name === key || name.startsWith(`${key}/`));
  const foreign = sources.flatMap(({ code }) => importsOf(code)).filter((name) =>
    !name.startsWith(".") && !declared(name)
  );
  expect(foreign).toEqual([]);
  // `window` is also the rasterizer's word for the part of a surface that may be painted, and a message quotes a call.
  const touching = sources.filter(({ code }) =>
    PLATFORM.test(code.replace(/window\.(x|y|width|height|contains)|\\`await Deno\./g, ""))
  );
  expect(touching.map(({ path }) => path)).toEqual([]);
});

test("the service uses only the library's entry points, and no module of one platform", () => {
  const entries = Object.values(JSON.parse(readFileSync("deno.json", "utf8")).exports).map((path) => join(path));
  const imports = globSync("edge/**/*.ts").flatMap((path) =>
    importsOf(readFileSync(path, "utf8")).map((name) => name.startsWith(".") ? join(dirname(path), name) : name)
  );
  // Two small modules that hold nothing of the engine.
  entries.push(join("src/base/unknown-options.ts"), join("src/export/formats.ts"));
  expect(imports).toContain("mod.ts");
  expect(imports.filter((name) => /^(src[\\/]|node:|cloudflare:)/.test(name) && !entries.includes(name))).toEqual([]);
});
