import { expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { toLatin1 } from "../../src/base/bytes.ts";
import { parseDate } from "../../src/inspect/dates.ts";
import { buildPdf, HELVETICA, onePage, stream } from "../support/pdf.ts";

const open = (options, content = "") => openPdf(onePage(content, { resources: HELVETICA, ...options }));

test("information strings come in three encodings", async () => {
  const info = "<< /Title <FEFF03A9D83DDE00> /Author <EFBBBFC3A9> /Subject (\\200\\240) /Trapped /True /Mine (x) >>";
  const metadata = await (await open({ trailer: "/Info 5 0 R /ID [<0aff> <01>]", objects: { 5: info } })).metadata();
  expect(metadata).toMatchObject({ title: "Ω😀", author: "é", subject: "•€", info: { Trapped: "True", Mine: "x" } });
  expect(metadata).toMatchObject({ id: ["0aff", "01"], encryption: undefined, permissions: { print: true } });
});

test.each([
  ["D:199812231952-08'00'", "1998-12-24T03:52:00.000Z"],
  ["D:20240229120000+05'30", "2024-02-29T06:30:00.000Z"],
  ["D:20240229120000Z00'00'", "2024-02-29T12:00:00.000Z"],
  ["2001", "2001-01-01T00:00:00.000Z"],
  ["2020-05-06T07:08:09.5-01:00", "2020-05-06T08:08:09.000Z"],
  ["D:20230229", undefined],
  ["yesterday", undefined],
])("the date %s", (text, iso) => expect(parseDate(text)?.toISOString()).toBe(iso));

test("XMP is read by namespace, and fills what the information dictionary lacks", async () => {
  const xml = `<?xpacket begin=""?><x:xmpmeta xmlns:x="adobe:ns:meta/">
    <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <r:Description xmlns:d="http://purl.org/dc/elements/1.1/" xmlns:xap="http://ns.adobe.com/xap/1.0/" xap:CreateDate="2020-01-02">
    <d:title><r:Alt><r:li xml:lang="fr">Titre</r:li><r:li xml:lang="x-default">A &amp; B</r:li></r:Alt></d:title>
    <d:creator><r:Seq><r:li>One</r:li><r:li>Two</r:li></r:Seq></d:creator>
    <xap:Box r:parseType="Resource"><xap:w>3</xap:w></xap:Box>
    </r:Description></r:RDF></x:xmpmeta>\0\0<?xpacket end="w"?>\0`;
  const metadata = await (await open({ catalog: "/Metadata 5 0 R", objects: { 5: stream("", xml) } })).metadata();
  expect(metadata).toMatchObject({ title: "A & B", author: "One, Two", created: new Date("2020-01-02") });
  expect(metadata.xmp.properties["xmp:Box"]).toEqual({ "xmp:w": "3" });
});

test("broken XMP keeps its text and warns", async () => {
  const doc = await open({ catalog: "/Metadata 5 0 R", objects: { 5: stream("", "<a><b></a>") } });
  expect((await doc.metadata()).xmp).toEqual({ xml: "<a><b></a>", properties: {} });
  expect(doc.warnings).toMatchObject([{ code: "damaged-object" }]);
});

test("page labels", async () => {
  const ranges = "1 << /S /r /St 48 >> 3 << /S /A /St 26 /P (A-) >> 5 << /P (Back) >>";
  const pages = Object.fromEntries([3, 4, 5, 6, 7, 8].map((number) => [number, "<< /Type /Page >>"]));
  const doc = await openPdf(buildPdf({
    1: `<< /Pages 2 0 R /PageLabels << /Kids [<< /Nums [${ranges}] >>] >> >>`,
    2: `<< /Count 6 /Kids [${Object.keys(pages).map((number) => `${number} 0 R`).join(" ")}] >>`,
    ...pages,
  }));
  expect(await doc.pageLabels()).toEqual(["1", "xlviii", "xlix", "A-Z", "A-AA", "Back"]);
});

test.each([[[595, 842], "A4"], [[792, 612], "Letter"], [[499, 709], "B5"], [[500, 500], undefined]])(
  "the paper size of %s",
  async (size, name) => expect(await (await (await open({ size })).page(1)).paperSize()).toBe(name),
);

test("the outline resolves names, turns with the page, and survives a circle", async () => {
  const doc = await open({
    page: "/Rotate 90",
    catalog: "/Outlines << /First 5 0 R >> /Names << /Dests << /Names [(top) << /D [3 0 R /XYZ null 70 2] >>] >> >>",
    objects: {
      5: "<< /Title (One) /Dest (top) /First 6 0 R /Count 1 /F 2 /C [1 0 0] /Next 7 0 R >>",
      6: "<< /Title (Web) /A << /S /URI /URI (https://example.org/) >> >>",
      7: "<< /Title (Other) /A << /S /GoToR /F (b.pdf) /D [4 /Fit] >> /Next 5 0 R >>",
    },
  });
  const destination = { name: "top", page: 1, fit: "XYZ", x: 70, y: undefined, zoom: 2 };
  expect(await doc.outline()).toMatchObject([
    {
      title: "One",
      open: true,
      bold: true,
      color: [255, 0, 0],
      destination,
      children: [{ url: "https://example.org/" }],
    },
    { title: "Other", destination: undefined, action: { type: "GoToR", file: "b.pdf", page: 5 } },
  ]);
  expect(await doc.destinations()).toEqual([destination]);
  expect(doc.warnings).toMatchObject([{ message: expect.stringMatching(/circle/) }]);
});

test("links and markup have the text under them", async () => {
  // In Helvetica at 10 points "one " is 19.46 wide and "two" 15.56.
  const annotations = `<< /Subtype /Link /Rect [29 78 45 90] /A << /S /URI /URI (b) >> >>
    << /Subtype /Highlight /Rect [0 0 99 99] /T (Ann) /F 4 /C [1 1 0] /QuadPoints [29 90 99 90 29 78 99 78 9 70 31 70 9 58 31 58] >>
    << /Subtype /Ink /Rect [0 0 9 9] /InkList [[1 2 3 4]] >>`;
  const doc = await open(
    { page: `/Annots [${annotations}]`, catalog: "/URI << /Base (https://example.org/a/) >>" },
    "BT /F1 10 Tf 10 80 Td (one two, 3) Tj 0 -20 Td (four five) Tj ET",
  );
  const page = await doc.page(1);
  expect(await page.links()).toMatchObject([{ text: "two", url: "https://example.org/a/b", bbox: { y0: 10, y1: 22 } }]);
  expect(await page.annotations()).toMatchObject([
    { kind: "link" },
    {
      kind: "markup",
      text: "two, 3 four",
      author: "Ann",
      flags: ["print"],
      color: [255, 255, 0],
      hasAppearance: false,
    },
    { kind: "shape", lines: [[{ x: 1, y: 98 }, { x: 3, y: 96 }]] },
  ]);
});

test("fields inherit, gather their widgets, and are found even if the form omits them", async () => {
  const widget = (entries) => `<< /Subtype /Widget /Rect [0 0 10 10] ${entries} >>`;
  const doc = await open({
    catalog: "/AcroForm << /Fields [5 0 R 7 0 R] >>",
    page: "/Annots [6 0 R 8 0 R 9 0 R 10 0 R]",
    objects: {
      5: "<< /T (person) /FT /Tx /Ff 4098 /V (Jo) /Kids [6 0 R 5 0 R] >>",
      6: widget("/T (name) /Parent 5 0 R /MaxLen 9"),
      7: "<< /T (size) /FT /Btn /Ff 32768 /V /1 /Opt [(S) (L)] /Kids [8 0 R 9 0 R] >>",
      8: widget("/Parent 7 0 R /AP << /N << /Off 4 0 R /0 4 0 R >> >>"),
      9: widget("/Parent 7 0 R /AP << /N << /1 4 0 R >> >>"),
      10: widget("/T (land) /FT /Ch /Ff 131072 /V (fr) /Opt [[(fr) (France)] (Peru)]"),
    },
  });
  expect(await doc.fields()).toMatchObject([
    {
      kind: "text",
      name: "person.name",
      value: "Jo",
      required: true,
      multiline: true,
      maxLength: 9,
      widgets: [{ page: 1 }],
    },
    { kind: "radio", checked: true, value: "1", options: [{ value: "0", label: "S" }, { value: "1", label: "L" }] },
    { kind: "combo", value: ["fr"], options: [{ value: "fr", label: "France" }, { value: "Peru", label: "Peru" }] },
  ]);
});

test("attachments are listed once, under names that hold no path", async () => {
  const doc = await open({
    catalog: "/Names << /EmbeddedFiles << /Names [(k) 5 0 R] >> >> /AF [5 0 R]",
    page: "/Annots [<< /Subtype /FileAttachment /FS << /F (..) /EF << /F 6 0 R >> >> >>]",
    objects: {
      5: "<< /F (old) /UF (..\\\\../etc/a:b.txt) /AFRelationship /Source /EF << /F 6 0 R >> >>",
      6: stream("/Subtype /text#2Fplain /Params << /Size 2 >> /Filter /ASCIIHexDecode", "6869>"),
    },
  });
  const attachments = await doc.attachments();
  expect(attachments).toMatchObject([
    {
      name: "a_b.txt",
      path: "..\\../etc/a:b.txt",
      mediaType: "text/plain",
      size: 2,
      relationship: "Source",
      page: undefined,
    },
    { name: "attachment", page: 1 },
  ]);
  expect(toLatin1(await attachments[0].bytes())).toBe("hi");
});

test("layers come in the viewer's order", async () => {
  const doc = await open({
    catalog: `/OCProperties << /OCGs [5 0 R 6 0 R 7 0 R]
      /D << /OFF [6 0 R] /Locked [7 0 R] /RBGroups [[6 0 R 7 0 R]] /Order [[(Map) 7 0 R [6 0 R]]] >> >>`,
    objects: { 5: "<< /Name (Unlisted) >>", 6: "<< /Name (Lanes) >>", 7: "<< /Name (Roads) >>" },
  });
  expect(await doc.layers()).toEqual([
    { id: "7R", name: "Roads", visible: true, locked: true, path: ["Map"], excludes: ["6R"] },
    { id: "6R", name: "Lanes", visible: false, locked: false, path: ["Map", "Roads"], excludes: ["7R"] },
    { id: "5R", name: "Unlisted", visible: true, locked: false, path: undefined, excludes: [] },
  ]);
});

test("structure joins text in logical order, within words and between them", async () => {
  const show = (mcid, text) => `/P <</MCID ${mcid}>> BDC (${text}) Tj EMC `;
  const doc = await open({
    catalog: "/StructTreeRoot << /K [5 0 R] /RoleMap << /Head /H1 >> /ClassMap << /c << /O /Table /ColSpan 2 >> >> >>",
    objects: {
      5: "<< /S /Document /Pg 3 0 R /K [6 0 R 7 0 R 5 0 R] >>",
      6: "<< /S /Head /Alt (said) /C /c /A << /O /Layout /BBox [1 2] >> /K << /Type /MCR /MCID 2 >> >>",
      7: "<< /S /P /K [0 << /S /Span /K 1 >> << /Type /OBJR /Obj 4 0 R >>] >>",
    },
  }, `BT /F1 10 Tf 10 50 Td ${show(0, "a un")}${show(1, "it")} 0 30 Td ${show(2, "Title")} ET`);
  expect(await doc.structure()).toMatchObject([{
    text: "Title a unit",
    children: [
      { role: "H1", type: "Head", alt: "said", attributes: { ColSpan: 2, BBox: [1, 2] }, text: "Title" },
      {
        children: [{ kind: "content", page: 1, mcid: 0, text: "a un" }, { text: "it" }, { kind: "object", object: 4 }],
      },
    ],
  }]);
  expect(await (await open({})).structure()).toEqual([]);
});
