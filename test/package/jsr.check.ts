// Dry runs only. They fail on slow types, and on a module that is imported and not published.
import { globSync, readFileSync, statSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { ROOT, succeed, tool } from "./support.ts";

const DRY_RUN = ["publish", "--dry-run", "--allow-dirty"];

test("deno publishes the source, the data and the licences, within JSR's sizes", async () => {
  const { stderr } = await succeed(ROOT, [tool("deno"), ...DRY_RUN]);
  expect(stderr).not.toMatch(/warning\[/);
  const files = [...stderr.matchAll(/^ +(file:\S+) \(/gm)].map(([, url]) => relative(ROOT, fileURLToPath(url)));
  expect(files).toEqual(expect.arrayContaining(["LICENSE", ...globSync(["assets/**/LICENSE*", "src/data/**/*.ts"])]));
  expect(files.filter((file) => /^(test|bench|scripts|dist|edge\/web)\/|\.(ttf|bin)$/.test(file))).toEqual([]);
  const sizes = files.map((file) => statSync(file).size);
  expect(Math.max(...sizes)).toBeLessThan(4e6);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(20e6);
});

test("so does jsr", async () => {
  const { stderr } = await succeed(ROOT, [tool("jsr"), ...DRY_RUN], { env: { DENO_BIN_PATH: tool("deno") } });
  expect(stderr).toContain("Dry run complete");
});

test("both packages have one name, version and set of entry points", () => {
  const [npm, jsr] = ["package.json", "deno.json"].map((file) => {
    const { name, version, exports } = JSON.parse(readFileSync(file, "utf8"));
    return { name, version, entries: Object.keys(exports).filter((entry) => entry !== "./package.json") };
  });
  expect(npm).toEqual(jsr);
});
