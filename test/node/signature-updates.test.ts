// The verdict on a signature after incremental updates.
import { describe, expect, test } from "vitest";
import { fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { END_USER, testAuthority } from "../support/authority.ts";
import { buildPdf, HELVETICA, stream } from "../support/pdf.ts";
import { blankSignature, withSignature } from "../support/signed-pdf.ts";
import { updated } from "../support/updates.ts";

const { certify, cms, timestamp, checkAll } = testAuthority();
certify("stranger", undefined, END_USER);

const catalog = (fields = "", form = "", rest = "") =>
  `<< /Type /Catalog /Pages 2 0 R /AcroForm << /Fields [5 0 R 7 0 R 8 0 R 9 0 R ${fields}] ${form} >> /Metadata 11 0 R
    /OCProperties << /OCGs [12 0 R] /D << /OFF [12 0 R] >> >> /StructTreeRoot 13 0 R ${rest} >>`;
const page = (annotations = "", rest = "", layer = 12) =>
  `<< /Type /Page /Parent 2 0 R /Contents [4 0 R 19 0 R] /Annots [5 0 R 7 0 R 8 0 R 9 0 R ${annotations}]
    /Resources << ${HELVETICA} /Properties << /L ${layer} 0 R >> >> ${rest} >>`;
const pages = (kids = "") => `<< /Type /Pages /Kids [3 0 R ${kids}] /Count 1 /MediaBox [0 0 300.123456 300] >>`;
const widget = (name, rect, rest = "") =>
  `<< /Subtype /Widget /FT /Sig /T (${name}) /Rect [${rect}] /P 3 0 R ${rest} >>`;
const amount = (value, rest = "") =>
  `<< /Subtype /Widget /FT /Tx /T (amount) /Rect [20 200 120 220] /DA (/Own 9 Tf) /V (${value}) ${rest} >>`;
const xmp = (properties) =>
  stream(
    "",
    `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description ${properties}/></rdf:RDF>`,
  );
const text = (words) => `BT /F1 9 Tf 20 250 Td (${words}) Tj ET`;
const CONTENT = `${text("Pay 100")} 10 60 m 140 60 l S BT /F1 9 Tf 160 60 Td (${".".repeat(45)}) Tj ET`;
const LOOK = stream(`/BBox [0 0 100 300] /Resources << ${HELVETICA} >>`, `1 g 0 0 100 300 re f 0 g ${text("Pay 900")}`);
const [ON_RULE, ON_DOTS, ON_TEXT] = ["20 50 120 90", "170 50 260 90", "15 245 70 262"];

/** Object 19 is named and not defined. 8 and 9 are empty signature fields, one of them over the text. */
function original(entries = "/Reason (I reject this) /Name (A) /M (D:2020)", objects = {}) {
  const file = buildPdf({
    1: catalog(),
    2: pages(),
    3: page(),
    4: stream("", CONTENT),
    5: widget("first", "0 0 0 0", "/V 6 0 R"),
    6: blankSignature(undefined, entries),
    7: amount(100),
    8: widget("provided", "20 120 120 150"),
    9: widget("lurking", ON_TEXT),
    10: "<< /Title (Contract) /Producer (A) >>",
    11: xmp('dc:title="Contract" xmp:ModifyDate="2020"'),
    12: "<< /Type /OCG /Name (Hidden) >>",
    13: "<< /K [14 0 R] /ParentTree << /Nums [0 [14 0 R]] >> >>",
    14: "<< /S /P /K 0 /Pg 3 0 R >>",
    ...objects,
  }, "/Info 10 0 R");
  return toLatin1(withSignature(toLatin1(file), cms("ec", "-noattr")));
}
const FILE = original();
const certified = (level) =>
  original(`/Reference [<< /TransformMethod /DocMDP /Data 1 0 R /TransformParams << /P ${level} >> >>]`);

/** Adds a field, as object `at`, and signs. A `rect` gives it an appearance. */
function signedAgain(file, { sign = cms("ec"), at = 20, earlier = "", rect, more = "", objects, ...options } = {}) {
  const fields = `${earlier} ${at} 0 R`;
  const blank = updated(file, {
    1: catalog(fields, "/SigFlags 3"),
    3: page(fields),
    [at]: widget(`field${at}`, rect ?? "0 0 0 0", `/V ${at + 1} 0 R /F 132 /AP << /N ${at + 2} 0 R >> ${more}`),
    [at + 1]: blankSignature(sign === timestamp ? "ETSI.RFC3161" : undefined),
    [at + 2]: LOOK,
    ...objects,
  }, options);
  return toLatin1(withSignature(blank, sign));
}

function filledIn(number, field, sign, options) {
  return toLatin1(withSignature(updated(FILE, { [number]: field, 21: blankSignature(), 22: LOOK }, options), sign));
}

const SIGNED = "/V 21 0 R /AP << /N 22 0 R >>";
const validation = (fields) => ({
  1: catalog(fields, "", "/DSS << /Certs [30 0 R] /VRI << >> >> /Extensions << /ESIC << /ExtensionLevel 5 >> >>"),
  30: stream("", "a certificate"),
});
const check = async (file) => (await checkAll(fromLatin1(file)))[0];

describe.each([{ packed: false }, { packed: true }])("with %o", (how) => {
  const again = (options, file = FILE) => signedAgain(file, { ...how, ...options });
  const update = (objects, options) => updated(FILE, objects, { ...how, ...options });

  test.each([
    ["a line end", () => `${FILE}\r\n`],
    ["objects written again", () => update({ 3: page(), 4: stream("", CONTENT), 40: "(unused)" })],
    ["a list made indirect", () => update({ 2: pages().replace(/\[3 0 R \]/, "40 0 R"), 40: "[3 0 R]" })],
    ["a real number rounded", () => update({ 2: pages().replace("300.123456", "300.1235") })],
    ["validation data", () => update(validation())],
    ["a timestamp", () => again({ sign: timestamp })],
    ["a stranger's invisible signature", () => again({ sign: cms("stranger") })],
    ["a signature on a rule", () => again({ rect: ON_RULE })],
    ["a signature on a dotted line", () => again({ rect: ON_DOTS })],
    [
      "a stranger's signature in the place provided",
      () => filledIn(8, widget("provided", "20 120 120 150", SIGNED), cms("stranger"), how),
    ],
    ["a signature with all that signers do beside it", () =>
      again({
        rect: ON_RULE,
        objects: {
          1: catalog(
            "20 0 R",
            "/DA (/Helv 0 Tf) /DR << /Font << /Helv << /BaseFont /Helvetica >> >> >>",
            "/Version /2.0",
          ),
          3: page("20 0 R", "/Tabs /S"),
          7: amount(100, "/Ff 1"),
          10: "<< /Title (Contract) /Producer (B) /ModDate (D:2021) >>",
          11: xmp('dc:title="Contract" xmp:ModifyDate="2021" xmpMM:InstanceID="2"'),
          13: "<< /K [14 0 R 23 0 R] /ParentTree << /Nums [0 [14 0 R] 1 23 0 R] >> /ParentTreeNextKey 2 >>",
          23: "<< /S /Form /K << /Type /OBJR /Obj 20 0 R >> >>",
        },
      })],
  ])("%s leaves it accepted", async (_, make) => {
    expect(await check(make())).toMatchObject({ accepted: true, changedAfter: true, alteration: undefined });
  });

  test("of two signatures, validation data and a timestamp, the signatures are accepted", async () => {
    const twice = updated(again({ rect: ON_RULE }), validation("20 0 R"), how);
    const file = fromLatin1(again({ sign: timestamp, at: 50, earlier: "20 0 R" }, twice)), all = await checkAll(file);
    expect(all.map(({ kind, trust, accepted }) => [kind, trust, accepted])).toEqual([
      ["approval", "trusted", true],
      ["approval", "trusted", true],
      ["timestamp", "trusted", false],
    ]);
    const read = (offset, length) => Promise.resolve(file.slice(offset, offset + length));
    expect(await checkAll({ size: file.length, read })).toEqual(all);
  });

  const NEW_TEXT = stream("", text("Pay 900"));
  const CHANGES = [
    ["new content", /Contents/, { 4: NEW_TEXT }],
    ["content of the same length", /Contents/, { 4: stream("", CONTENT.replace("100", "900")) }],
    ["freed content", /Contents/, { 4: null }],
    ["an object that was only named", /Contents/, { 19: NEW_TEXT }],
    ["a field's value", /V has/, { 7: amount(900) }],
    ["a hidden field", /F has/, { 7: amount(100, "/F 2") }],
    ["an appearance for the signature", /Rect|AP/, {
      5: widget("first", ON_TEXT, "/V 6 0 R /AP << /N 40 0 R >>"),
      40: LOOK,
    }],
    ["a page that poses as a signature field", /Kids/, { 2: pages("40 0 R"), 40: "<< /FT /Sig /T (x) >>" }],
    ["a smaller page", /MediaBox/, { 2: pages().replace("300.123456", "300.1") }],
    ["another title", /Title/, { 10: "<< /Title (Gift) >>" }],
    ["another title in XMP", /Metadata/, { 11: xmp('dc:title="Gift"') }],
    ["a tag with other text", /K has/, {
      13: "<< /K [14 0 R << /S /P /ActualText (900) >>] /ParentTree << /Nums [0 [14 0 R]] >> >>",
    }],
  ];
  test.each(CHANGES)("%s is a change, whatever comes with it or after it", async (_, alteration, objects) => {
    const files = [
      update(objects),
      update({ ...objects, ...validation() }),
      again({ objects }),
      again({ sign: timestamp }, update(objects)),
    ];
    for (const file of files) {
      expect(await check(file)).toMatchObject({
        accepted: false,
        trust: "trusted",
        alteration: expect.stringMatching(alteration),
      });
    }
  });

  const annotated = (annotation) => update({ 3: page("40 0 R"), 40: annotation, 41: LOOK });
  test.each([
    ["an annotation", /Annots/, () => annotated(`<< /Subtype /FreeText /FT /Sig /Rect [${ON_TEXT}] >>`)],
    ["a text field", /Annots/, () => annotated(amount(900))],
    ["a removed field", /Annots/, () => update({ 3: page().replace("7 0 R", "") })],
    [
      "a layer swapped for its copy",
      /Properties/,
      () => update({ 3: page("", "", 40), 40: "<< /Type /OCG /Name (Hidden) >>" }),
    ],
    [
      "another catalog",
      /OpenAction/,
      () => update({ 40: catalog("", "", "/OpenAction [3 0 R /Fit]") }, { trailer: "/Root 40 0 R" }),
    ],
    [
      "an unsigned widget that shows",
      /no later approval/,
      () => annotated(widget("x", ON_RULE, "/AP << /N 41 0 R >>")),
    ],
    [
      "a widget of the first signature",
      /not new/,
      () => annotated(widget("x", ON_RULE, "/V 6 0 R /AP << /N 41 0 R >>")),
    ],
    [
      "the signature copied to another field",
      /not new/,
      () => update({ 8: widget("provided", "20 120 120 150", "/V 6 0 R") }),
    ],
    ["a signature over the text", /covers/, () => again({ rect: ON_TEXT })],
    [
      "a signature over one digit",
      /covers some/,
      () => again({ rect: "38 249 43.3 258" }, original(undefined, { 9: widget("lurking", "0 0 0 0") })),
    ],
    ["a signature over a field", /covers an annotation/, () => again({ rect: "15 195 60 225" })],
    [
      "a signature in a place provided over the text",
      /covers some/,
      () => filledIn(9, widget("lurking", ON_TEXT, SIGNED), cms("ec"), how),
    ],
    ["a stranger's visible signature", /not accepted/, () => again({ rect: ON_RULE, sign: cms("stranger") })],
    ["a visible timestamp", /no later approval/, () => again({ rect: ON_RULE, sign: timestamp })],
    [
      "a later signature's new appearance",
      /no later approval/,
      () => updated(again({ rect: ON_RULE }), { 22: LOOK.replace("900", "999") }, how),
    ],
    ["an appearance without a box", /held to its box/, () => again({ objects: { 22: NEW_TEXT } })],
    [
      "a signature with an action",
      /Annots|Fields/,
      () => again({ more: "/AA << /PO << /S /JavaScript /JS (1) >> >>" }),
    ],
    ["a signature named as a field", /under the name/, () => again({ more: "/T (amount)" })],
    [
      "a font that a field was waiting for",
      /Resources/,
      () => update({ 1: catalog("", "/DR << /Font << /Own << /BaseFont /Symbol >> >> >>") }),
    ],
    [
      "an object outside the cross-reference",
      /leaves out/,
      () => update(validation(), { unlisted: `4 0 obj\n${NEW_TEXT}\nendobj\n` }),
    ],
    ["an object after the end", /./, () => `${FILE}4 0 obj\n${NEW_TEXT}\nendobj\n`],
    ["bytes after the end", /not an update/, () => `${update(validation())}<html>`],
    ["an update that needs repair", /repaired/, () => update(validation()).replace(/\d+(?=\n%%EOF\n$)/, "7")],
  ])("%s is a change", async (_, alteration, make) => {
    expect(await check(make())).toMatchObject({ accepted: false, alteration: expect.stringMatching(alteration) });
  });

  test("a certification that permits no change permits timestamps and validation data, and no approval", async () => {
    const final = certified(1), files = [again({}, certified(2)), updated(final, validation(), how)];
    files.push(again({ sign: timestamp }, final), again({}, final), updated(certified(3), { 7: amount(900) }, how));
    const found = await Promise.all(files.map(check));
    expect(found.map(({ accepted }) => accepted)).toEqual([true, true, true, false, false]);
    expect(found[3]).toMatchObject({ kind: "certification", alteration: expect.stringMatching(/permits no more/) });
  });

  test("what a signature says comes from the signed bytes", async () => {
    const forged = /<< \/Type \/Sig.*>>/.exec(FILE)[0].replace("I reject this", "I approve").replace("(A)", "(B)")
      .replace("D:2020", "D:2010").replace(/>>$/, "/Reference [<< /TransformMethod /DocMDP >>] >>");
    const moved = { 5: widget("renamed", "0 0 0 0", "/V 40 0 R"), 40: forged };
    for (const objects of [{ 6: forged }, moved, { 6: forged.replace("/Contents <30", "/Contents <31") }]) {
      expect(await check(update(objects))).toMatchObject({
        accepted: false,
        kind: "approval",
        field: "first",
        reason: "I reject this",
        name: "A",
        signedAt: new Date("2020-01-01T00:00Z"),
      });
    }
  });
});

test("a stream that spans the signature is a problem", async () => {
  const spanning = { 4: "<< /Length 19 0 R >>\nstream\n", 15: "(\nendstream\n)", 19: "0000000" };
  const blank = toLatin1(
    buildPdf({
      1: catalog(),
      2: pages(),
      3: page(),
      ...spanning,
      5: widget("first", "0 0 0 0", "/V 6 0 R"),
      6: blankSignature(),
    }),
  );
  const length = String(blank.indexOf("\nendstream") - blank.indexOf("stream\n") - "stream\n".length).padStart(7, "0");
  const file = withSignature(blank.replace("obj\n0000000", `obj\n${length}`), cms("ec"));
  expect(await check(toLatin1(file))).toMatchObject({
    accepted: false,
    problems: [expect.stringMatching(/not signed/)],
  });
});
