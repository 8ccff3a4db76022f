// The outside tools that some tests of test/node/ check our results with. For Node only.
import { spawnSync } from "node:child_process";
import process from "node:process";

/** Where Debian puts the Noto fonts. */
export const NOTO = {
  sans: "/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
  cjk: "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
};

const FONTTOOLS = "/usr/lib/python3/dist-packages/fontTools/ttLib/woff2.py";

const TOOLS = {
  "test/node/encryption.test.ts": ["qpdf"],
  "test/node/round-trip.test.ts": ["chromium"],
  "test/node/image-codecs.test.ts": ["convert", "cjpeg", "jpegtran"],
  "test/node/signatures.test.ts": ["openssl", "certutil", "pk12util", "pdfsig"],
  "test/node/signature-rules.test.ts": ["openssl"],
  "test/node/signature-updates.test.ts": ["openssl"],
  "test/node/svg.test.ts": ["chromium", "pdftoppm", "convert"],
  "test/node/scripts.test.ts": ["chromium", "pdftoppm", "pdftotext", FONTTOOLS, NOTO.sans, NOTO.cjk],
  "test/node/write.test.ts": ["qpdf", "pdfinfo", "pdftoppm", "pdftotext"],
};

/** The test files that this machine cannot run, each announced. `.ci/run` requires them all. */
export function testsLackingTools() {
  if (process.env.REQUIRE_TOOLS) return [];
  return Object.entries(TOOLS).flatMap(([file, tools]) => {
    const missing = tools.filter((tool) =>
      spawnSync("sh", ["-c", `command -v ${tool} || test -f ${tool}`]).status !== 0
    );
    if (missing.length) console.warn(`${file} is left out, for lack of ${missing.join(", ")}`);
    return missing.length ? [file] : [];
  });
}
