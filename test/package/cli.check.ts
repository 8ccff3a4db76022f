// The built command, on the machine's own Node, and its source in Deno.
import { Buffer } from "node:buffer";
import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { EXPORT_FORMATS } from "../../src/export/mod.ts";
import { LOCKED, PASSWORD } from "../support/documents.ts";
import { buildPdf, HELVETICA, onePage, stream } from "../support/pdf.ts";
import { formPdf } from "../write/helpers.ts";
import { ROOT, run, scratch, succeed, tool } from "./support.ts";

const SAMPLE = readFileSync("sample.pdf"), CLI = join(ROOT, "dist/cli.js");
let folder;
beforeEach(() => void (folder = scratch()));

const tessera = (line, input) => run(folder, ["node", CLI, ...line.split(" ").filter(Boolean)], { input });
const popplerText = async (name, ...more) => (await succeed(folder, ["pdftotext", ...more, name, "-"])).stdout;
const put = (name, bytes) => writeFileSync(join(folder, name), bytes);
const read = (name) => readFileSync(join(folder, name));
const list = (name = ".") => readdirSync(join(folder, name)).sort();
const sizeOf = (png) => [png.readUInt32BE(16), png.readUInt32BE(20)];
const saying = (text) => onePage(`BT /F1 12 Tf 9 9 Td (${text}) Tj ET`, { resources: HELVETICA });
/** Objects 0 to 2. */
const PAGE_TREE = ["null", "<< /Type /Catalog /Pages 2 0 R >>", "<< /Type /Pages /Count 1 /Kids [3 0 R] >>"];

test("render writes the selected pages, silently", async () => {
  expect(await tessera("render sample.pdf -p 1,3- --dpi 144 -o a/b")).toMatchObject({
    status: 0,
    stdout: "",
    stderr: "",
  });
  expect(list("a/b")).toEqual(["sample-1.png", "sample-3.png"]);
  expect(sizeOf(read("a/b/sample-3.png"))).toEqual([595 * 2, 842 * 2]);
});

test("one page goes to a file, whose name sets the format, or through a pipe", async () => {
  await tessera("render sample.pdf:2 -o page.jpg");
  expect(read("page.jpg").toString("hex", 0, 3)).toBe("ffd8ff");
  expect(sizeOf((await tessera("render - -p 1 --rotate 90 -o -", SAMPLE)).bytes)).toEqual([842, 595]);
  expect(await tessera("render sample.pdf -o all.png")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("folder"),
  });
  expect(list()).toEqual(["page.jpg", "sample.pdf"]);
});

test("text writes several files in order, and every format", async () => {
  put("a.pdf", saying("Alpha"));
  expect((await tessera("text a.pdf -", saying("Beta"))).stdout).toBe("Alpha\nBeta\n");
  expect(JSON.parse((await tessera("text a.pdf --json")).stdout)[0].text.trim()).toBe("Alpha");
  for (const [format, { extension }] of Object.entries(EXPORT_FORMATS)) {
    expect((await tessera(`text sample.pdf -p 2 -f ${format} -o out`)).status).toBe(0);
    expect(`${read(`out/sample.${extension}`)}`).toContain("Level");
  }
  await tessera("text a.pdf -o a.alto.xml");
  expect(`${read("a.alto.xml")}`).toContain("<alto");
});

test("images writes each image once, under a name of its own, and copies a JPEG", async () => {
  const jpeg = (await tessera("render sample.pdf:1 --width 8 -f jpeg -o -")).bytes;
  const image = "/Subtype /Image /BitsPerComponent 8 /ColorSpace /DeviceRGB";
  put(
    "i.pdf",
    buildPdf([
      ...PAGE_TREE,
      "<< /Type /Page /MediaBox [0 0 9 9] /Contents 4 0 R /Resources << /XObject << /..#2Fx 5 0 R /J 6 0 R >> >> >>",
      stream("", "/..#2Fx Do /..#2Fx Do /J Do"),
      stream(`${image} /Width 2 /Height 1`, "abcdef"),
      stream(`${image} /Width 8 /Height 11 /Filter [/ASCIIHexDecode /DCTDecode]`, `${jpeg.toString("hex")}>`),
    ]),
  );
  expect((await tessera("images i.pdf -o out")).status).toBe(0);
  expect(list("out")).toEqual(["i-1-1.png", "i-1-2.jpg"]);
  expect([sizeOf(read("out/i-1-1.png")), read("out/i-1-2.jpg")]).toEqual([[2, 1], jpeg]);
});

test("info describes a file, and keeps control codes off the terminal", async () => {
  expect((await tessera("info sample.pdf")).stdout).toMatch(/Pages: +3\nPage size: 595 x 842 pt \(A4\)/);
  put(
    "t.pdf",
    buildPdf([...PAGE_TREE, "<< /Type /Page >>", "<< /Title <FEFF0061000700620009000A0063> >>"], "/Info 4 0 R"),
  );
  expect((await tessera("info t.pdf")).stdout).toMatch(/^Title: +a ?b +c$/m);
});

test("a large file is read by range", async () => {
  put("big.pdf", buildPdf([...PAGE_TREE, "<< /Type /Page /MediaBox [0 0 30 40] >>", stream("", "x".repeat(17 << 20))]));
  expect(sizeOf((await tessera("render big.pdf -o -")).bytes)).toEqual([30, 40]);
});

test("merge joins the selected pages, as Poppler reads them", async () => {
  put("a.pdf", saying("Alpha"));
  expect((await tessera("merge sample.pdf:2 a.pdf -o both.pdf")).status).toBe(0);
  const pages = (await succeed(folder, ["pdftotext", "both.pdf", "-"])).stdout.split("\f");
  expect(pages.map((page) => page.split("\n")[0])).toEqual(["Zoom levels", "Alpha", ""]);
});

test("a bad file is named, and the others are done", async () => {
  put("bad.pdf", "<html>");
  put("locked.pdf", LOCKED);
  const { status, stdout, stderr } = await tessera(
    "render bad.pdf none.pdf locked.pdf sample.pdf:9 sample.pdf:1 --json",
  );
  expect(JSON.parse(stdout).map(({ errors, outputs }) => errors[0]?.code ?? outputs[0]))
    .toEqual(["not-pdf", "io", "password-required", "invalid-argument", "sample-1.png"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^tessera: bad\.pdf: /)]);
  expect((await tessera("merge bad.pdf sample.pdf -o m.pdf")).status).toBe(1);
  expect((await succeed(folder, ["pdfinfo", "m.pdf"])).stdout).toMatch(/Pages: +3/);
});

test("a missing page fails the run, and the other pages are done", async () => {
  put(
    "gap.pdf",
    onePage("BT /F1 12 Tf 9 9 Td (Alpha) Tj ET", {
      resources: HELVETICA,
      objects: { 2: "<< /Type /Pages /Kids [9 0 R 3 0 R] /Count 2 /MediaBox [0 0 99 99] >>" },
    }),
  );
  const failed = { status: 1, stderr: expect.stringContaining("page 1") };
  expect(await tessera("text gap.pdf")).toMatchObject({ ...failed, stdout: expect.stringContaining("Alpha") });
  expect([await tessera("render gap.pdf -o out"), list("out")]).toMatchObject([failed, ["gap-2.png"]]);
});

test("an encrypted file needs its password, and --decrypt to be merged", async () => {
  put("locked.pdf", LOCKED);
  const line = `merge locked.pdf --password no --password ${PASSWORD} -o m.pdf`;
  expect([(await tessera(line)).status, list()]).toEqual([1, ["locked.pdf", "sample.pdf"]]);
  expect((await tessera(`${line} --decrypt`)).status).toBe(0);
});

test("a failure leaves the earlier file, and no part of a new one", async () => {
  put("page.png", "earlier");
  const { status, stderr } = await tessera("render sample.pdf:1 --limit imagePixels=9 -o page.png");
  expect([status, stderr]).toEqual([1, expect.stringContaining("limit-exceeded")]);
  expect([list(), `${read("page.png")}`]).toEqual([["page.png", "sample.pdf"], "earlier"]);
});

test("split writes a file for each page, or for every few", async () => {
  expect((await tessera("split sample.pdf -p 1,3 -o one")).status).toBe(0);
  expect((await tessera("split sample.pdf --every 2 -o two")).status).toBe(0);
  expect([list("one"), list("two")]).toEqual([["sample-1.pdf", "sample-3.pdf"], ["sample-1-2.pdf", "sample-3.pdf"]]);
  expect(await popplerText("two/sample-3.pdf")).toBe(await popplerText("sample.pdf", "-f", "3"));
});

test("fill takes values from the line and from a file, and names the fields if one is wrong", async () => {
  put("form.pdf", formPdf());
  put("values.json", '{ "name": "overridden", "country": "fr" }');
  const line = "fill form.pdf --values values.json --set name=a=b --set agree=true --set days=Mon --set days=Tue";
  expect((await tessera(`${line} --flatten -o flat.pdf`)).status).toBe(0);
  expect(await popplerText("flat.pdf")).toMatch(/a=b[^]*France/);
  expect(JSON.parse((await tessera("info flat.pdf --json")).stdout)[0].metadata.form).toBe(undefined);
  expect(await tessera("fill form.pdf --set nmae=x -o x.pdf")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"name", "code"'),
  });
});

test("redact removes, reports without repeating the text, and warns if it finds nothing", async () => {
  put("a.pdf", saying("Ann 4711 Bob X"));
  const { stdout } = await tessera(
    "redact a.pdf --text ann --ignore-case --pattern \\d+ --area 1:89,70,100,100 -o b.pdf --json",
  );
  expect([(await popplerText("b.pdf")).trim(), JSON.parse(stdout)[0].removed.glyphs, stdout.includes("4711")]).toEqual([
    "Bob",
    8,
    false,
  ]);
  expect((await tessera("redact a.pdf --text Cy -o c.pdf")).stderr).toContain("Nothing was found");
});

test("encrypt sets a password, and changes one", async () => {
  put("a.pdf", saying("Alpha"));
  await tessera("encrypt a.pdf --password one -o b.pdf");
  await tessera("encrypt b.pdf --password one --new-password two --owner-password own --deny print -o c.pdf");
  expect([(await tessera("text b.pdf")).status, (await tessera("text c.pdf --password one")).status]).toEqual([1, 1]);
  expect((await succeed(folder, ["pdfinfo", "-upw", "two", "c.pdf"])).stdout).toContain("print:no copy:yes");
});

test("an input is not overwritten, under any name", async () => {
  symlinkSync("sample.pdf", join(folder, "soft.pdf"));
  linkSync(join(folder, "sample.pdf"), join(folder, "hard.pdf"));
  for (const output of ["./sample.pdf", "soft.pdf", "hard.pdf", "new/../sample.pdf"]) {
    const { status, stderr } = await tessera(`merge sample.pdf:1 -o ${output}`);
    expect([status, stderr]).toEqual([1, expect.stringContaining("is an input")]);
  }
  expect((await run(folder, ["sh", "-c", `node "${CLI}" text - -f text -o sample.pdf < sample.pdf`])).status).toBe(1);
  expect(Buffer.compare(read("sample.pdf"), SAMPLE)).toBe(0);
});

test("results of files with one name stay apart, and inside the folder", async () => {
  mkdirSync(join(folder, "d"));
  for (const name of ["d/sample.pdf", "..\\x.pdf"]) put(name, saying("Other"));
  await tessera("text sample.pdf d/sample.pdf ..\\x.pdf -o out");
  expect(list("out")).toEqual([".._x.txt", "sample.txt", "sample~2.txt"]);
});

test.each([
  "",
  "paint sample.pdf",
  "render",
  "render sample.pdf --colour gray",
  "render sample.pdf --dpi many",
  "render sample.pdf --dpi 9 --width 9",
  "render sample.pdf -p 3-1",
  "render sample.pdf -f gif",
  "render sample.pdf sample.pdf -o one.png",
  "info sample.pdf --dpi 9",
  "info sample.pdf --limit speed=9",
  "text - -",
  "merge sample.pdf",
  "split sample.pdf --every 0",
  "fill sample.pdf -o x.pdf",
  "fill sample.pdf --set name -o x.pdf",
  "redact sample.pdf --pattern ( -o x.pdf",
  "redact sample.pdf --area 1:2,3 -o x.pdf",
  "encrypt sample.pdf -o x.pdf",
  "encrypt sample.pdf --password a --deny fly -o x.pdf",
])("`tessera %s` is a wrong command line", async (line) => {
  const { status, stdout, stderr } = await tessera(line);
  expect([status, stdout, stderr, list()]).toEqual([2, "", expect.stringContaining("--help"), ["sample.pdf"]]);
});

test("the help and the manual name the same options", async () => {
  const optionsIn = (text) => new Set(text.match(/--[a-z][a-z-]+/g).filter((name) => !/help|version/.test(name)));
  expect(optionsIn((await tessera("--help")).stdout)).toEqual(optionsIn(readFileSync("docs/cli.md", "utf8")));
  expect((await tessera("--version")).stdout.trim()).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});

test("progress shows on a terminal", async () => {
  const { stdout } = await succeed(folder, ["script", "-qec", `node "${CLI}" render sample.pdf`, "/dev/null"]);
  expect(stdout).toContain("sample.pdf: 2 of 3 pages");
});

test("a reader that stops early is no failure", async () => {
  const line = `set -o pipefail; node "${CLI}" text sample.pdf sample.pdf -f svg | head -c 1`;
  expect(await run(folder, ["bash", "-c", line])).toMatchObject({ status: 0, stderr: "" });
});

test("Deno runs the source, allowed only to read and write", async () => {
  const deno = [tool("deno"), "run", "-RW", join(ROOT, "cli/mod.ts")];
  await succeed(folder, [...deno, "render", "-", "-p", "1", "-o", "out"], { input: SAMPLE });
  expect(sizeOf(read("out/stdin-1.png"))).toEqual([595, 842]);
  expect((await succeed(folder, [...deno, "text", "sample.pdf:2"])).stdout).toMatch(/^Zoom levels/);
  expect((await run(folder, [...deno, "info", "none.pdf"])).status).toBe(1);
});
