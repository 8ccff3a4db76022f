// The command on folders, its choice of format, its flags, and its interruption.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { globSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { EXPORT, IMAGE } from "../../src/document/option-names.ts";
import { noisePdf, pagesPdf } from "../support/documents.ts";
import { HELVETICA, onePage } from "../support/pdf.ts";
import { ROOT, run, scratch, succeed, tool } from "./support.ts";

const CLI = join(ROOT, "dist/cli.js");
let folder;
beforeEach(() => void (folder = scratch()));

const tessera = (line) => run(folder, ["node", CLI, ...line.split(" ")]);
const read = (name) => readFileSync(join(folder, name));
const saying = (text) => onePage(`BT /F1 12 Tf 9 9 Td (${text}) Tj ET`, { resources: HELVETICA });
function put(name, bytes) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), bytes);
}

test("a folder stands for its PDFs, in order, and results keep its subfolders", async () => {
  for (const name of ["10.pdf", "2.PDF", "sub/2.pdf", ".hidden.pdf"]) put(`in/${name}`, saying(name));
  put("in/notes.txt", "no PDF");
  symlinkSync("..", join(folder, "in/sub/loop"));
  expect(await tessera("text in")).toMatchObject({ status: 0, stdout: "2.PDF\n10.pdf\nsub/2.pdf\n" });
  expect((await tessera("render in:1 -o out")).status).toBe(0);
  expect(globSync("out/**/*.png", { cwd: folder }).sort()).toEqual(["out/10-1.png", "out/2-1.png", "out/sub/2-1.png"]);
  await tessera("merge in -o all.pdf");
  expect((await succeed(folder, ["pdfinfo", "all.pdf"])).stdout).toMatch(/Pages: +3/);
  await tessera("encrypt in/sub --password a -o locked");
  expect(readdirSync(join(folder, "locked"))).toEqual(["2.pdf"]);
  expect(await tessera("info out")).toMatchObject({ status: 1, stderr: expect.stringContaining("holds no file") });
});

test.each([
  "render sample.pdf:1 -o x.webp",
  "render sample.pdf:1 -o x.PDF",
  "images sample.pdf -o x.tiff",
  "text sample.pdf -o x.docx",
  "merge sample.pdf -o x.png",
])("%s is refused", async (line) => {
  expect(await tessera(line)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/cannot write x\.\w+: it writes/),
  });
  expect(readdirSync(folder)).toEqual(["sample.pdf"]);
});

test("a name that promises no format, a folder, and a stated format are taken", async () => {
  for (const rest of ["-o x.tmp", "-o x.gif/", "-f png -o y.gif"]) await tessera(`render sample.pdf:1 --dpi 9 ${rest}`);
  for (const name of ["x.tmp", "x.gif/sample-1.png", "y.gif"]) expect(read(name).toString("latin1", 1, 4)).toBe("PNG");
  put("noise.pdf", noisePdf(4));
  expect(await tessera("images noise.pdf -o x.jpg")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/\.png/),
  });
});

test("every option of rendering and of the exports has a flag, and a slip gets the nearest", async () => {
  const { stdout } = await tessera("--help");
  const flags = Object.keys({ ...IMAGE, ...EXPORT }).filter((name) => !["signal", "onProgress"].includes(name))
    .map((name) => name === "layers" ? "layer" : name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`));
  expect(flags.filter((flag) => !new RegExp(`--(no-)?${flag}\\b`).test(stdout))).toEqual([]);
  expect((await tessera("render sample.pdf --widht 9")).stderr).toContain("did you mean --width?");
  for (
    const line of ["--dehyphenate --no-dehyphenate", "--region 1,2", "--layer x", "--max-length x", "--segmenter x"]
  ) {
    expect((await tessera(`text sample.pdf ${line}`)).status, line).toBe(2);
  }
});

test("the flags reach the library, with no warning", async () => {
  const shown = (y, text) => `BT /F1 12 Tf 9 ${y} Td (${text}) Tj ET`;
  put(
    "a.pdf",
    onePage(`${shown(80, "Top")} /OC /L BDC ${shown(50, "Layer")} EMC 3 Tr ${shown(20, "Unseen")}`, {
      resources: `${HELVETICA} /Properties << /L 5 0 R >>`,
      catalog: "/OCProperties << /OCGs [5 0 R] /D << /OFF [5 0 R] >> >>",
      objects: { 5: "<< /Type /OCG /Name (Notes) >>" },
    }),
  );
  const words = async (flags) => {
    const { stdout, stderr } = await tessera(`text a.pdf ${flags}`);
    return `${stdout.match(/\w+/g).join(" ")}${stderr}`;
  };
  expect(await words("--remove-invisible")).toBe("Top");
  expect(await words("--layer Notes=on --region 0,30,100,100")).toBe("Layer Unseen");
  expect(await words("--no-remove-hidden-layers")).toBe("Top Layer Unseen");
  const chunks = (await tessera("text sample.pdf -f chunks --max-length 200")).stdout.trim().split("\n");
  expect(chunks.length).toBeGreaterThan(8);
  expect(chunks.filter((line) => JSON.parse(line).text.length > 200)).toEqual([]);
  expect((await tessera("text sample.pdf:2 -f markdown --figure-url f{page}.png")).stdout).toContain("(f2.png)");
  const { bytes, stderr } = await tessera("render a.pdf --width 40 --height 90 --fit fill --region 10,20,40,90 -o -");
  expect([bytes.readUInt32BE(16), bytes.readUInt32BE(20), stderr]).toEqual([30, 70, ""]);
  put("b.pdf", noisePdf(2));
  await tessera("merge b.pdf --pdfa 2b -o archived.pdf");
  expect((await succeed(folder, ["pdfinfo", "-meta", "archived.pdf"])).stdout).toMatch(/pdfaid:part[>="]+2/);
});

test("progress counts the files", async () => {
  for (const name of ["a", "b"]) put(`in/${name}.pdf`, pagesPdf(2));
  const { stdout } = await succeed(folder, ["script", "-qec", `node "${CLI}" render in`, "/dev/null"]);
  expect(stdout).toMatch(/file 1 of 2, in\/a\.pdf: 1 of 2 pages[^]*file 2 of 2, in\/b\.pdf: 1 of 2 pages/);
});

test.each([
  ["Node", "SIGINT", ["node", CLI], [null, "SIGINT"]],
  ["Node", "SIGTERM", ["node", CLI], [null, "SIGTERM"]],
  ["Deno", "SIGINT", [join(ROOT, "node_modules/deno/deno"), "run", "-RW", "--no-prompt", join(ROOT, "cli/mod.ts")], [
    130,
    null,
  ]],
])("in %s, %s leaves the old file and no part of the new", async (_, signal, [command, ...args], ending) => {
  put("noise.pdf", noisePdf(1000));
  put("out/noise-1.png", "old");
  const child = spawn(command, [...args, ..."render noise.pdf --width 12000 -o out".split(" ")], { cwd: folder });
  const exited = once(child, "exit"), left = () => readdirSync(join(folder, "out"));
  await expect.poll(() => left().length, { timeout: 60_000, interval: 10 }).toBe(2);
  child.kill(signal);
  expect([await exited, left(), `${read("out/noise-1.png")}`]).toEqual([ending, ["noise-1.png"], "old"]);
});

test("the clone's own command takes paths from the user's folder, through npm and through Deno", async () => {
  put("here.pdf", saying("Here"));
  for (
    const start of [["npm", "run", "-s", "--prefix", ROOT, "cli", "--"], [
      tool("deno"),
      "task",
      "-c",
      join(ROOT, "deno.json"),
      "cli",
    ]]
  ) {
    expect((await succeed(folder, [...start, "text", "here.pdf"])).stdout).toBe("Here\n");
  }
});

test.each([
  "render in -o out --width 40",
  "text in",
  "text in -o out",
  "text in -f markdown -o out",
  "images in -o out",
])(
  "several jobs give what one gives: %s",
  async (line) => {
    put("in/a.pdf", pagesPdf(70));
    put("in/b.pdf", "no PDF");
    put("in/c.pdf", noisePdf(20));
    put("in/C.PDF", read("sample.pdf"));
    put("in/d.pdf", read("in/a.pdf").toString("latin1").replace(/startxref\s+\d+/, "startxref 1"));
    const outcomeOf = async (jobs) => {
      rmSync(join(folder, "out"), { recursive: true, force: true });
      const { status, stdout, stderr } = await tessera(`${line} --json --jobs ${jobs}`);
      const files = globSync("out/*", { cwd: folder }).sort().map((name) => [name, read(name).toString("base64")]);
      return { status, stdout, stderr, files };
    };
    const one = await outcomeOf(1);
    expect(JSON.parse(one.stdout).map(({ ok }) => ok)).toEqual([true, false, true, true, true]);
    expect(await outcomeOf(3)).toEqual(one);
  },
);

test("--jobs starts threads, does without them if they fail, and must be a count", async () => {
  put("a.pdf", pagesPdf(9));
  // Node loads this into every thread.
  const hook = (action) => `if (!require("node:worker_threads").isMainThread) { ${action} }`;
  put("note.cjs", hook(`require("node:fs").appendFileSync("threads", "x")`));
  put("crash.cjs", hook("process.exit(1)"));
  for (const name of ["note", "crash"]) {
    await succeed(folder, ["node", "-r", `./${name}.cjs`, CLI, "render", "a.pdf", "-j", "2", "-o", name]);
    expect(readdirSync(join(folder, name))).toHaveLength(9);
  }
  expect(`${read("threads")}`).toBe("xx");
  expect(await tessera("render a.pdf --jobs 0")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--jobs"),
  });
});
