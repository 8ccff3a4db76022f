// The npm package, installed outside the checkout. Every runtime must give what the source gives here.
import { copyFileSync, cpSync, existsSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import * as source from "../../mod.ts";
import { CORE_PACKAGES, SERVICE_PACKAGES } from "../support/packages.ts";
import { probe } from "./probe.js";
import { FILES } from "./samples.ts";
import { inChromium, ROOT, scratch, serveWorker, succeed, tool } from "./support.ts";

const PACKAGE = "node_modules/@tessera/pdf";
const mainFor = (library) =>
  `import * as library from "${library}"; import { probe } from "./probe.js";
  console.log(JSON.stringify(await probe(library, ${JSON.stringify(FILES)})));`;
let expected;

beforeAll(async () => {
  expected = await probe(source, FILES);
  expect(expected.map(({ text }) => text).join()).toMatch(/Zoom levels[^]*中文[^]*αβχ/);
  expect(new Set(expected.map(({ pixels }) => pixels)).size).toBe(expected.length);
});

async function install(specifier) {
  const folder = scratch();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  writeFileSync(join(folder, "main.js"), mainFor("@tessera/pdf"));
  copyFileSync("test/package/probe.js", join(folder, "probe.js"));
  copyFileSync("test/package/consumer.ts.txt", join(folder, "consumer.ts"));
  await succeed(folder, ["npm", "install", "--prefer-offline", "--no-audit", "--no-fund", specifier]);
  return folder;
}

async function tarball() {
  const folder = scratch();
  const { stdout } = await succeed(ROOT, ["npm", "pack", "--json", "--pack-destination", folder]);
  return join(folder, JSON.parse(stdout)[0].filename);
}

/** A repository of the working tree, so that changes not yet committed are tested too. */
async function gitUrl() {
  const folder = scratch(), { stdout } = await succeed(ROOT, ["git", "ls-files", "-zco", "--exclude-standard"]);
  for (const file of stdout.split("\0").filter(existsSync)) cpSync(file, join(folder, file));
  const git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com"];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Test"]]) await succeed(folder, [...git, ...args]);
  return `git+${pathToFileURL(folder)}`;
}

function testInstalled(folder) {
  const output = async (...command) => (await succeed(folder(), command)).stdout;

  test("Node gives the same pixels and text", async () => {
    expect(JSON.parse(await output("node", "main.js"))).toEqual(expected);
  });

  test("so does Deno, with no permission", async () => {
    expect(JSON.parse(await output(tool("deno"), "run", "--no-prompt", "main.js"))).toEqual(expected);
  });

  test.each([["nodenext", "nodenext"], ["preserve", "bundler"]])(
    "every entry is typed and runs: %s",
    async (module, resolution) => {
      const options = ["--strict", "--target", "es2022", "--skipLibCheck", "false"];
      await output(tool("tsc"), ...options, "--module", module, "--moduleResolution", resolution, "consumer.ts");
      expect(await output("node", "consumer.js")).toContain("80 not-pdf Typed Typed 0");
    },
  );

  test("every entry is typed and runs in Deno", async () => {
    expect(await output(tool("deno"), "run", "--check", "--no-prompt", "consumer.ts")).toContain(
      "80 not-pdf Typed Typed 0",
    );
  });

  test("the README's example runs in Node", async () => {
    writeFileSync(join(folder(), "readme.js"), /```ts\n([^]*?)```/.exec(readFileSync("README.md", "utf8"))[1]);
    expect(await output("node", "readme.js")).toContain("A picture in pieces");
    expect(readFileSync(join(folder(), "page.png")).readUInt32BE(16)).toBe(800);
  });

  test("the commands of the manual run", async () => {
    const lines = ["README.md", "docs/cli.md"].flatMap((page) => readFileSync(page, "utf8").match(/^npx tessera .*/gm));
    expect(await output("sh", "-ec", lines.join("\n").replaceAll("npx ", "npx --no -- "))).toContain("# Zoom levels");
    expect(globSync("{pages/*,cover.jpg,reordered.pdf}", { cwd: folder() })).toHaveLength(5);
    expect(await output(tool("deno"), "run", "-R", "npm:@tessera/pdf", "info", "sample.pdf")).toMatch(
      /Pages: +3/,
    );
  });

  test("it holds every licence, and no source or test", () => {
    const files = globSync("**/*.*", { cwd: join(folder(), PACKAGE) });
    expect(files).toEqual(expect.arrayContaining(globSync("assets/**/LICENSE*")));
    expect(files.filter((file) => !/^(dist\/|docs\/|package\.json)|README|LICENSE/.test(file))).toEqual([]);
    const notices = readFileSync(join(folder(), PACKAGE, "dist/THIRD-PARTY.txt"), "utf8");
    expect([...CORE_PACKAGES, ...SERVICE_PACKAGES].filter((name) => !notices.includes(`== ${name} `))).toEqual([]);
  });

  test("it installs no other package, and exports its package.json", async () => {
    expect(globSync("node_modules/{*,@*/*}/package.json", { cwd: folder() })).toEqual([`${PACKAGE}/package.json`]);
    expect(await output("node", "-p", 'require("@tessera/pdf/package.json").name')).toBe("@tessera/pdf\n");
  });
}

describe("from a git URL", () => {
  let folder;
  beforeAll(async () => void (folder = await install(await gitUrl())), 600_000);
  testInstalled(() => folder);
});

describe("from npm pack", () => {
  let folder;
  beforeAll(async () => void (folder = await install(await tarball())));
  testInstalled(() => folder);

  test("the app has the type of the user's own Hono, if there is one", async () => {
    const own = scratch();
    cpSync(join(folder, PACKAGE), join(own, PACKAGE), { recursive: true });
    cpSync("node_modules/hono", join(own, "node_modules/hono"), { recursive: true });
    writeFileSync(
      join(own, "mount.mts"),
      `import { Hono } from "hono"; import { createApp } from "@tessera/pdf/edge";
      export const app: Hono = createApp(); new Hono().route("/pdf", createApp());
      // @ts-expect-error: there is no such method
      createApp().nothing();`,
    );
    await succeed(own, [tool("tsc"), "--noEmit", "--strict", "--module", "nodenext", "mount.mts"]);
  });

  test("a user's Worker, bundled by Wrangler with no configuration, gives the same", async () => {
    writeFileSync(
      join(folder, "worker.js"),
      `import * as library from "@tessera/pdf"; import { probe } from "./probe.js";
      export default { fetch: async (request) => Response.json(await probe(library, await request.json())) };`,
    );
    const url = await serveWorker(folder, "worker.js");
    expect(await (await fetch(url, { method: "POST", body: JSON.stringify(FILES) })).json()).toEqual(expected);
  });

  test("Chromium gives the same from a static server, on a page and in a Web Worker", async () => {
    const imports = `import * as library from "/${PACKAGE}/dist/mod.js"; import { probe } from "/probe.js";`;
    writeFileSync(
      join(folder, "web-worker.js"),
      `${imports} onmessage = async ({ data }) => postMessage(await probe(library, data));`,
    );
    writeFileSync(
      join(folder, "index.html"),
      `<script type="module">${imports} self.run = (files) => probe(library, files);</script>`,
    );
    const { page, origin, asked } = await inChromium(folder);
    await page.goto(`${origin}/index.html`);
    // The entry, the one eager chunk and the bundler's helpers: no font yet.
    expect(asked.filter((path) => path.includes(PACKAGE)).length).toBeLessThanOrEqual(3);
    expect(await page.evaluate((files) => self.run(files), FILES)).toEqual(expected);
    const inWorker = (files) =>
      new Promise((resolve, reject) => {
        const worker = new Worker("/web-worker.js", { type: "module" });
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = reject;
        worker.postMessage(files);
      });
    expect(await page.evaluate(inWorker, FILES)).toEqual(expected);
  });
});

test("the source, as JSR serves it, gives the same in Deno with no permission", async () => {
  const folder = scratch();
  copyFileSync("test/package/probe.js", join(folder, "probe.js"));
  writeFileSync(join(folder, "main.js"), mainFor("@tessera/pdf"));
  const { stdout } = await succeed(folder, [
    tool("deno"),
    "run",
    "--no-prompt",
    "--config",
    join(ROOT, "deno.json"),
    "main.js",
  ]);
  expect(JSON.parse(stdout)).toEqual(expected);
});
