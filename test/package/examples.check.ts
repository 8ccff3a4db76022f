// Every `ts` block of the README, the manual and the JSDoc, type-checked and run by Deno against the source.
// Those that start with a file's name need another runtime, and recipes.check.ts has them.
import { copyFileSync, globSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, succeed, tool } from "./support.ts";

const FONT = "assets/fonts/sans-regular.ttf";
/** What an example may use without declaring it. */
const GIVEN = `import { openPdf } from "@tessera/pdf";
  globalThis.doc = await openPdf(await Deno.readFile("sample.pdf"));
  globalThis.page = await doc.page(1);
  globalThis.roots = [];
  // A server is asked once, and listens nowhere.
  Deno.serve = async (handle) => (await handle(new Request("http://127.0.0.1/healthz"))).ok || Deno.exit(1);`;
const GIVEN_TYPES = `import type { PdfDocument, PdfPage } from "@tessera/pdf";
  declare global { const doc: PdfDocument, page: PdfPage, roots: string[]; }`;

const examples = globSync(["README.md", "docs/*.md", "mod.ts", "{src,edge,cli}/**/*.ts"]).flatMap((file) => {
  const text = readFileSync(file, "utf8"), prose = file.endsWith(".ts") ? text.replace(/^ *\* ?/gm, "") : text;
  return [...prose.matchAll(/^```ts\n(?!\/\/ \S+\n)([^]*?)^```/gm)].map((
    [, code],
    index,
  ) => [`${file} ${index + 1}`, code]);
});

test("the examples are found", () => {
  for (const place of ["README", "docs", "src", "edge", "cli"]) {
    expect(examples.some(([name]) => name.startsWith(place)), place).toBe(true);
  }
});

test("they are typed", async () => {
  const folder = project();
  const files = examples.map(([name, code]) => {
    const file = `${name.replace(/\W/g, "-")}.ts`;
    writeFileSync(join(folder, file), `${code}\nexport {};\n`);
    return file;
  });
  writeFileSync(join(folder, "given.ts"), GIVEN_TYPES);
  await succeed(folder, [tool("deno"), "check", "--config", join(ROOT, "deno.json"), "given.ts", ...files]);
});

function project() {
  const folder = scratch();
  copyFileSync("package.json", join(folder, "package.json"));
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  return folder;
}

test.concurrent.each(examples)("%s", async (name, code) => {
  const folder = project(), isJsDoc = name.includes(".ts ");
  mkdirSync(join(folder, "assets/fonts"), { recursive: true });
  for (const path of [FONT, "font.ttf"]) copyFileSync(FONT, join(folder, path));
  writeFileSync(join(folder, "given.js"), GIVEN);
  // JSDoc is read one symbol at a time, so its examples have to be whole.
  writeFileSync(join(folder, "example.ts"), isJsDoc ? code : `import "./given.js";\n${code}`);
  const permissions = [
    "--no-prompt",
    `--allow-read=.,${join(ROOT, "node_modules/unicode-properties")}`,
    "--allow-write=.",
    "--allow-env=API_TOKEN",
  ];
  await succeed(folder, [tool("deno"), "run", ...permissions, "--config", join(ROOT, "deno.json"), "example.ts"]);
});
