// What is written, checked by qpdf and read by Poppler.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { toLatin1 } from "../../src/base/bytes.ts";
import { changeElement, createMask, editPdf, loadFont, loadImage, mergePdfs } from "../../src/write/mod.ts";
import { expectColor } from "../support/render.ts";
import {
  alphaPng,
  BLACK,
  BLUE,
  box,
  drawn,
  edited,
  expectRefusal,
  FORM_VALUES,
  formPdf,
  RED,
  richPdf,
  testFont,
  WHITE,
} from "../write/helpers.ts";

const folder = mkdtempSync(join(tmpdir(), "write-")), path = join(folder, "file.pdf");
afterAll(() => rmSync(folder, { recursive: true }));

/** Fails on any warning as well. */
function run(tool, ...args) {
  const { status, stdout, stderr } = spawnSync(tool, args);
  expect([status, String(stderr)]).toEqual([0, ""]);
  return stdout;
}

/** Has qpdf check a file, and gives Poppler's view of it. */
async function checked(bytes, password = "") {
  writeFileSync(path, await bytes);
  run("qpdf", `--password=${password}`, "--check", path);
  const poppler = (tool, ...args) => run(tool, "-upw", password, ...args);
  const picture = poppler("pdftoppm", "-r", "72", "-l", "1", path), start = picture.indexOf("255\n") + 4;
  const width = Number(toLatin1(picture, 3, 12).split(" ")[0]);
  return {
    at: (x, y) => [...picture.subarray(start + (y * width + x) * 3).subarray(0, 3)],
    words: String(poppler("pdftotext", path, "-")).trim().split(/\s+/),
    info: (...args) => String(poppler("pdfinfo", ...args, path)),
  };
}

function encrypted(bytes, user, ...method) {
  writeFileSync(path, bytes);
  return new Uint8Array(
    execFileSync("qpdf", ["--allow-weak-crypto", "--encrypt", user, "owner", ...method, "--", path, "-"]),
  );
}

test("shapes, images, groups and clips", async () => {
  const { at } = await checked(drawn((page) => {
    page.path(box(0, 0, 20), { fill: RED }).image(loadImage(alphaPng()), { x: 20, y: 0, width: 40 });
    page.image(createMask({ width: 1, height: 2, data: [1, 0] }), { x: 70, y: 0, width: 20, fill: BLUE });
    page.group({ opacity: 0.5 }, (group) => group.path(box(0, 25, 20)).path(box(10, 25, 20)));
    page.clipText("A", { x: 0, y: 100, size: 100, font: loadFont(testFont()) }).path(box(0, 0, 100), { fill: RED });
  }));
  expect([at(10, 10), at(22, 10), at(80, 5), at(80, 35), at(25, 75), at(55, 75)]).toEqual([
    RED,
    RED,
    BLUE,
    WHITE,
    RED,
    WHITE,
  ]);
  expectColor(at(58, 10), [0.5, 0.5, 1]);
  expectColor(at(15, 35), [0.5, 0.5, 0.5]);
});

test.each([undefined, "1a", "2b", "3a"])("embedded text, tags and metadata with pdfa %s", async (pdfa) => {
  const real = loadFont(readFileSync("assets/fonts/sans-regular.ttf"));
  const { at, words, info } = await checked(drawn((page, pdf) => {
    page.tag("H1", { language: "fr" }, () => page.text("Été", { x: 5, y: 15, font: real }));
    page.tag("P", {}, () => page.text("AÅ😀", { x: 0, y: 70, size: 40, font: loadFont(testFont()) }));
    page.link(box(0, 0, 9), { url: "https://example.com/" });
    pdf.setMetadata({ title: "Tïtle" });
    pdf.setOutline([{ title: "One", target: { page } }]);
  }, { pdfa }));
  expect(words).toEqual(["Été", "AÅ😀"]);
  expect([at(10, 60), at(50, 65), at(57, 65)]).toEqual([BLACK, WHITE, BLACK]);
  expect(info()).toMatch(/Title: +Tïtle[^]*Tagged: +yes/);
  expect(info("-struct-text")).toMatch(/H1[^]*"Été"[^]*P[^]*"AÅ😀"/);
  expect(info("-url")).toContain("https://example.com/");
});

test("standard fonts", async () => {
  const file = drawn((page) => page.text("Łódź €", { x: 5, y: 20 }).text("αβ", { x: 5, y: 50, font: "Symbol" }));
  expect((await checked(file)).words).toEqual(["Łódź", "€", "αβ"]);
});

test.each([false, true])("an edit, with incremental %s", async (incremental) => {
  using pdf = await editPdf(richPdf(""));
  const page = pdf.page(1), elements = await page.elements();
  page.setElements(
    elements.map((element) => element.kind === "text" ? changeElement(element, { text: "new" }) : element),
  );
  pdf.copyPage(2, { at: 2 }).rotate(90);
  const { at, words } = await checked(pdf.save({ incremental }));
  expect([words, at(10, 90), at(90, 90)]).toEqual([["new", "two", "two"], WHITE, BLUE]);
});

test("a merge", async () => {
  const { words, info } = await checked(mergePdfs([richPdf("a"), richPdf("b")], { pages: [2] }));
  expect(words).toEqual(["atwo", "bone", "btwo"]);
  expect(info("-struct-text")).toMatch(/"atwo"[^]*H1[^]*"bone"[^]*"btwo"/);
});

describe.each(
  [["40"], ["128", "--use-aes=n"], ["128", "--use-aes=y", "--cleartext-metadata"], ["256"]].map((method) => [method]),
)("encryption %s", (method) => {
  test.each([false, true])("is kept, with incremental %s", async (incremental) => {
    using pdf = await editPdf(encrypted(richPdf(""), "user", ...method), { password: "user" });
    pdf.page(1).text("stamp", { x: 5, y: 60 });
    pdf.setMetadata({ title: "Hidden" });
    const file = await pdf.save({ incremental }), { words, info } = await checked(file, "user");
    expect([words, /Title: +(.*)/.exec(info())[1]]).toEqual([["one", "stamp", "two"], "Hidden"]);
    expect(await pdf.save({ incremental })).toEqual(file);
    expect(toLatin1(file)).not.toMatch(/Hidden|stamp/);
    await expectRefusal(() => openPdf(file), /password/, "password-required");
  });
});

test("content from an encrypted file stays protected unless the caller asks", async () => {
  const locked = encrypted(richPdf("c"), "user", "256"),
    sources = [richPdf("a"), encrypted(richPdf("b"), "", "40"), locked];
  const options = { password: "user", pages: [1, 1, 1] }, merged = await mergePdfs(sources, options);
  await expectRefusal(() => openPdf(merged), /password/, "password-required");
  expect((await checked(merged, "user")).words).toEqual(["aone", "bone", "cone"]);
  expect((await checked(mergePdfs(sources, { ...options, decrypt: true }))).info()).toMatch(/Encrypted: +no/);
  await expectRefusal(() => mergePdfs(sources, { ...options, pdfa: "2b" }), /encryption/);

  using doc = await openPdf(locked, { password: "user" });
  using pdf = await editPdf(richPdf("a"));
  pdf.page(1).append((await (await doc.page(1)).elements())[1]);
  await expectRefusal(async () => openPdf(await pdf.save()), /password/, "password-required");
  await expectRefusal(() => pdf.save({ incremental: true }), /lose its protection/);
});

test.each([false, true])("a filled form, flattened %s", async (flatten) => {
  const { words, at } = await checked(edited(formPdf(), async (pdf) => {
    await pdf.setFields(FORM_VALUES);
    if (flatten) await pdf.flatten();
  }));
  expect(words).toEqual(expect.arrayContaining(["Łukasz", "4", "2", "six", "Poland", "Wed", "untouched"]));
  expect([at(15, 95), at(35, 95)]).toEqual([WHITE, BLUE]);
});

test("new passwords", async () => {
  const options = { password: "üser", ownerPassword: "owner", permissions: { print: false, copy: false } };
  const { words, info } = await checked(edited(richPdf(""), () => {}, options), "üser");
  expect([words, /Encrypted: +(.*)/.exec(info())[1]]).toEqual([
    ["one", "two"],
    "yes (print:no copy:no change:yes addNotes:yes algorithm:AES-256)",
  ]);
  expect(String(run("qpdf", "--password=owner", "--show-encryption", path))).toMatch(
    /R = 6[^]*password is owner password/,
  );
  expect(spawnSync("qpdf", ["--check", path]).status).toBe(2);
});

test("a redaction", async () => {
  const { words, at } = await checked(edited(richPdf("a"), async (pdf) => {
    await pdf.redact(["one", { page: 1, bbox: box(85, 85, 5) }]);
  }));
  expect([words, at(95, 95)]).toEqual([["a", "atwo"], WHITE]);
});
