// What is promised: each entry point's exports with their declarations, and the routes with their parameters.
import { globSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";

const { "./package.json": _, ...entries } = JSON.parse(readFileSync("package.json", "utf8")).exports;

/** The top-level statements of a declaration file, without comments. */
const statementsOf = (file) =>
  readFileSync(file, "utf8").replace(/^ *\/\*\*[^]*?\*\/\n|^(#!|\/\/\/| +#private;).*\n/gm, "").trim().split(
    /\n(?=[a-z])/,
  );

/** From each name that a declaration file exports to its declaration. */
function exportsOf(file) {
  const found = new Map(), imported = new Map();
  for (const statement of statementsOf(file)) {
    const [, verb, names, from] = /^(import|export) (?:type )?(\*|\{.*\})(?: from "(.*)")?;$/.exec(statement) ?? [];
    const declared = /^export (?:declare )?(?:abstract )?\w+ (\w+)/.exec(statement)?.[1];
    const target = from?.startsWith(".") && join(dirname(file), from.replace(/\.js$/, ".d.ts"));
    if (names === "*") exportsOf(target).forEach((text, name) => found.set(name, text));
    else if (names) {
      for (const [, name, alias = name] of names.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)) {
        if (verb === "import") imported.set(alias, () => exportsOf(target).get(name));
        else found.set(alias, target ? exportsOf(target).get(name) : imported.get(name)());
      }
    } else if (declared) found.set(declared, [found.get(declared), statement].filter(Boolean).join("\n"));
  }
  return found;
}

async function routes() {
  const { createApp } = await import(resolve(entries["./edge"].default));
  const { paths } = await (await createApp({ public: true, log() {} }).request("/openapi.json")).json();
  const describe = ({ name, schema }) => schema?.enum ? `${name}=${schema.enum.join("|")}` : name;
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { parameters = [] }]) =>
      [method.toUpperCase(), path, ...parameters.filter((one) => one.in !== "path").map(describe)].join(" ")
    )
  ).sort();
}

test("the public surface is the one in surface.txt", async () => {
  const sections = [];
  for (const [entry, files] of Object.entries(entries)) {
    const declarations = [...exportsOf(files.types)].sort(([a], [b]) => a < b ? -1 : 1).map(([, text]) => text);
    expect(declarations).not.toContain(undefined);
    const values = Object.keys(await import(resolve(files.default))).sort();
    sections.push(`## ${entry}\n\nAt run time: ${values.join(", ")}\n\n${declarations.join("\n")}`);
  }
  sections.push(`## Routes\n\n${(await routes()).join("\n")}`);
  await expect(`${sections.join("\n\n")}\n`).toMatchFileSnapshot("surface.txt");
});

test("the declarations name no package but Hono", () => {
  const text = globSync("dist/types/**/*.d.ts").flatMap(statementsOf).join("\n");
  expect(new Set(text.match(/(?<=from "|import\(")[^."][^"]*/g))).toEqual(new Set(["hono"]));
});
