import { afterEach, expect, test, vi } from "vitest";
import { openPdf } from "../../mod.ts";
import { createPdf, editPdf, mergePdfs } from "../../src/write/mod.ts";
import { pagesPdf } from "../support/documents.ts";

const FILE = pagesPdf(2), AT = { x: 9, y: 9 };
const meantIn = (message) => /did you mean `(\w+)`/.exec(message)?.[1];

afterEach(() => void vi.restoreAllMocks());

test.each([
  ["an edited draft", async () => {
    using pdf = await editPdf(FILE);
    return pdf.stream();
  }],
  ["a draft that has taken pages", async () => {
    using doc = await openPdf(FILE);
    const pdf = createPdf();
    await pdf.addPages(doc);
    return pdf.stream();
  }],
  ["a redacted draft", async () => {
    using pdf = await editPdf(FILE);
    await pdf.redact("1");
    return pdf.stream();
  }],
])("the stream of %s outlasts the closing", async (_, start) => {
  using saved = await openPdf(await start());
  expect(await (await saved.page(2)).text()).toBe("Page 2");
});

test.each([
  ["landscape", (pdf) => pdf.addPage({ landscpe: true })],
  ["size", (pdf) => pdf.page(1).text("a", { ...AT, fontSize: 9 })],
  ["lineHeight", (pdf) => pdf.page(1).back.paragraph("a", { ...AT, width: 50, lineheight: 2 })],
  ["stroke", (pdf) => pdf.page(1).group({}, (group) => group.path({ ...AT, width: 1, height: 1 }, { strok: "#000" }))],
  ["mediaType", (pdf) => pdf.attach(FILE, { name: "a", mediatype: "application/pdf" })],
  ["ignoreCase", (pdf) => pdf.redact("page", { ignorecase: true })],
  ["signal", (pdf) => pdf.page(1).elements({ singal: null })],
  ["signal", (pdf) => pdf.page(1).removeAnnotations(undefined, { singal: null })],
  ["password", (pdf) => pdf.save({ pasword: "a" })],
])("a draft warns of a slip for %s", async (meant, call) => {
  using pdf = await editPdf(FILE);
  await call(pdf);
  expect(pdf.warnings.map(({ code, message }) => [code, meantIn(message)])).toEqual([["unknown-option", meant]]);
});

test("mergePdfs warns once of a slip, on the console if nobody listens, and not of its own options", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {}), heard = [];
  const options = { pages: ["1"], metadata: {}, decrpyt: true };
  await mergePdfs([FILE, FILE], { ...options, onWarning: ({ message }) => heard.push(message) });
  await mergePdfs([FILE, FILE], options);
  expect([heard, warn.mock.calls.flat()].map((messages) => messages.map(meantIn))).toEqual([["decrypt"], ["decrypt"]]);
});
