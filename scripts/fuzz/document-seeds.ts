// Seeds for the file's syntax, and for the dictionaries that inspection reads.
import { fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { u16, u8 } from "../../test/support/font-files.ts";
import { buildPdf, HELVETICA, stream } from "../../test/support/pdf.ts";
import { mutate, type Random } from "./mutate.ts";
import { assemble, ofFile, ofParts, packed, pageParts, type Seed } from "./seed.ts";

const TEXT = "BT /F1 9 Tf 9 80 Td (One two) Tj 0 -12 Td (three) Tj ET";
const PLAIN = pageParts(TEXT, HELVETICA);

/** Object streams and a cross-reference stream, with any of their layers mutated. */
function compressedFile(random: Random): Uint8Array {
  const chosen = random.below(5),
    layer = (index: number, text: string) => index === chosen ? mutate(text, random) : text;
  const bodies = [1, 2, 3].map((number) => `${PLAIN[number]} `);
  const index = `1 0 2 ${bodies[0].length} 3 ${bodies[0].length + bodies[1].length} `;
  let file = `%PDF-1.7\n4 0 obj\n${stream("", TEXT)}\nendobj\n`;
  const objectsAt = file.length, entries = layer(0, `/Type /ObjStm /N 3 /First ${index.length} /Filter /FlateDecode`);
  file += `5 0 obj\n${stream(entries, packed(layer(1, index + bodies.join(""))))}\nendobj\n`;
  const rows = [[0, 0], [2, 5], [2, 5], [2, 5], [1, 9], [1, objectsAt], [1, file.length]];
  const table = rows.map(([type, place]) => u8(0, type) + u16(place) + u8(0)).join("");
  const trailer = "/Type /XRef /W [1 2 1] /Index [0 7] /Size 7 /Root 1 0 R /Prev 0 /Filter /FlateDecode " +
    "/DecodeParms << /Predictor 12 /Columns 4 >>";
  const end = `6 0 obj\n${
    stream(layer(2, trailer), packed(layer(3, table)))
  }\nendobj\nstartxref\n${file.length}\n%%EOF`;
  return fromLatin1(layer(4, file + end));
}

function updatedFile(): Uint8Array {
  const first = toLatin1(assemble(PLAIN)), object = `4 0 obj\n${stream("", TEXT)}\nendobj\n`;
  const table = `xref\n4 1\n${String(first.length).padStart(10, "0")} 00000 n \n`;
  const trailer = `trailer << /Size 5 /Root 1 0 R /Prev ${first.indexOf("xref")} >>`;
  return fromLatin1(`${first}${object}${table}${trailer}\nstartxref\n${first.length + object.length}\n%%EOF`);
}

/** No password opens these, but the handlers read all of the dictionary before they know. */
const locked = (entries: string, length: number): Seed => (random) => {
  const key = `<${"5a".repeat(length)}>`, half = `<${"a5".repeat(32)}>`;
  const encrypt = `<< /Filter /Standard ${entries} /P -4 /O ${key} /U ${key} /OE ${half} /UE ${half} >>`;
  return buildPdf({ 1: PLAIN[1], 2: PLAIN[2], 5: mutate(encrypt, random) }, "/Encrypt 5 0 R /ID [<01> <01>]");
};
const cryptFilter = (method: string) => `/StmF /F /StrF /F /CF << /F << /CFM /${method} /Length 16 >> >>`;

export const SYNTAX: Seed[] = [
  ofFile(assemble(PLAIN)),
  ofFile(updatedFile()),
  compressedFile,
  compressedFile,
  ofParts(PLAIN, {
    2: "<< /Type /Pages /Kids [5 0 R 6 0 R] /Count 10 /MediaBox [0 0 100 100] /Rotate 90 >>",
    5: `<< /Type /Pages /Parent 2 0 R /Count 9 /Kids [${"3 0 R ".repeat(9)}] /CropBox [5 5 90 90] >>`,
    6: "<< /Type /Page /Parent 2 0 R /UserUnit 2 /Contents [4 0 R 4 0 R] /TrimBox [0 0 9 9] >>",
  }),
  (random) =>
    random.pick([
      locked("/V 2 /R 3 /Length 128", 32),
      locked(`/V 4 /R 4 /EncryptMetadata false ${cryptFilter("AESV2")}`, 32),
      locked(`/V 5 /R 5 ${cryptFilter("AESV3")}`, 48),
    ])(random),
];

export const XMP =
  `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/" dc:format="a"><dc:title><rdf:Alt><rdf:li>T</rdf:li></rdf:Alt>
</dc:title></rdf:Description></rdf:RDF></x:xmpmeta>`;

const CATALOG = ofParts(
  pageParts(
    `/OC /L BDC /P << /MCID 0 >> BDC ${TEXT} EMC EMC`,
    `${HELVETICA} /Properties << /L 12 0 R >>`,
    "/StructParents 0",
  ),
  {
    1: `<< /Type /Catalog /Pages 2 0 R /Outlines << /First 5 0 R >> /Names << /Dests 7 0 R /EmbeddedFiles << /Names [(a) 8 0 R] >> >>
    /Metadata 10 0 R /PageLabels << /Nums [0 << /S /r /St 4 /P (x) >> 1 << /S /A /St 30 >>] >> /StructTreeRoot 13 0 R
    /OCProperties << /OCGs [11 0 R] /D << /Order [(a) 11 0 R [11 0 R]] /RBGroups [[11 0 R]] /ON [11 0 R] >> >> >>`,
    5: "<< /Title (One) /Dest [3 0 R /XYZ 1 2 0] /First 6 0 R /Count 1 /C [1 0 0] /F 2 >>",
    6: "<< /Title <feff0041> /A << /S /GoTo /D (b) >> /Next 5 0 R >>",
    7: "<< /Kids [<< /Limits [(b) (c)] /Names [(b) [3 0 R /FitR 1 2 3 4] (c) << /D [0 /Fit] >>] >>] >>",
    8: "<< /Type /Filespec /UF (a.txt) /Desc (d) /EF << /F 9 0 R >> >>",
    9: ["/Subtype /text#2Fplain /Params << /Size 3 /ModDate (D:20200102030405+01'00') >>", "abc"],
    10: ["/Type /Metadata", XMP],
    11: "<< /Type /OCG /Name (Layer) /Usage << /View << /ViewState /ON >> >> >>",
    12: "<< /Type /OCMD /OCGs [11 0 R] /P /AllOn /VE [/Or 11 0 R [/Not 11 0 R]] >>",
    13:
      "<< /K [14 0 R] /RoleMap << /Body /P >> /ParentTree << /Nums [0 [15 0 R]] >> /ClassMap << /C << /O /Layout >> >> >>",
    14:
      "<< /S /Sect /P 13 0 R /K [15 0 R << /Type /OBJR /Obj 9 0 R >>] /Pg 3 0 R /A [<< /O /Table /ColSpan 2 >> 0] /C /C >>",
    15: "<< /S /Body /P 14 0 R /K [0 << /Type /MCR /MCID 1 >>] /Alt (a) /ActualText (b) /Lang (en) >>",
  },
);

const annotated = (...annotations: string[]): Seed =>
  ofParts(
    pageParts(TEXT, HELVETICA, `/Annots [${annotations.map((_, i) => `${7 + i} 0 R`).join(" ")}]`, "/AcroForm 5 0 R"),
    {
      5: `<< /Fields [7 0 R 8 0 R] /NeedAppearances true /DA (/F1 0 Tf 0 g) /DR << ${HELVETICA} >> >>`,
      6: ["/BBox [0 0 9 9] /Matrix [1 0 0 1 0 0]", "0 0 9 9 re f"],
      ...Object.fromEntries(
        annotations.map((entries, i) => [7 + i, `<< /Rect [9 9 90 60] /C [1 0 0] /Subtype ${entries} >>`]),
      ),
    },
  );

export const ANNOTATED: Seed[] = [
  annotated(
    "/Widget /FT /Tx /T (a) /V (Some words to wrap) /Ff 4096 /Q 1 /MK << /R 90 /BC [0] /BG [1 1 0] >> /BS << /W 2 /S /B >>",
    "/Widget /FT /Tx /T (b) /V (123) /Ff 16777216 /MaxLen 5 /Parent 7 0 R /Kids [9 0 R]",
    "/Widget /FT /Ch /T (c) /Opt [(a) [(b) (B)]] /V [(b)] /I [1] /TI 0",
    "/Widget /FT /Btn /T (d) /AS /On /AP << /N << /On 6 0 R >> >>",
  ),
  annotated(
    "/Highlight /QuadPoints [9 90 50 90 9 78 50 78] /CA 0.5",
    "/Squiggly /QuadPoints [9 90 50 90 9 78 50 78]",
    "/Link /A << /S /URI /URI (a:b) /Next << /S /Named /N /NextPage >> >> /Border [1 1 1 [2 1]]",
    "/FreeText /Contents (Free text) /DA (/F1 9 Tf) /CL [0 0 9 9] /LE /OpenArrow /RD [1 1 1 1]",
    "/FileAttachment /FS << /F (a) /EF << /F 6 0 R >> >> /Name /Paperclip",
  ),
  annotated(
    "/Circle /BE << /S /C /I 1 >> /IC [0.5] /BS << /W 1 /S /D /D [3 2] >>",
    "/Polygon /Vertices [9 9 50 9 30 50] /BE << /S /C /I 2 >>",
    "/Line /L [9 9 80 50] /LE [/Circle /ClosedArrow] /LL 5 /LLE 2 /Cap true /Contents (a)",
    "/Ink /InkList [[9 9 20 30 40 9]] /IRT 7 0 R /M (D:2020)",
    "/Stamp /Name /Draft /AP << /N 6 0 R >> /F 16",
  ),
];

export const DOCUMENT: Seed[] = [CATALOG, CATALOG, ...ANNOTATED];
