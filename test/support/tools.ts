// The outside tools that some tests of test/node/ check our results with. For Node only.
import { spawnSync } from "node:child_process";
import process from "node:process";

const TOOLS = {
  "test/node/encryption.test.ts": ["qpdf"],
  "test/node/round-trip.test.ts": ["chromium"],
  "test/node/image-codecs.test.ts": ["convert", "cjpeg", "jpegtran"],
  "test/node/signatures.test.ts": ["openssl", "certutil", "pk12util", "pdfsig"],
  "test/node/signature-rules.test.ts": ["openssl"],
  "test/node/signature-updates.test.ts": ["openssl"],
  "test/node/svg.test.ts": ["chromium", "pdftoppm", "convert"],
  "test/node/write.test.ts": ["qpdf", "pdfinfo", "pdftoppm", "pdftotext"],
};

/** The test files that this machine cannot run, each announced. `.ci/run` requires them all. */
export function testsLackingTools() {
  if (process.env.REQUIRE_TOOLS) return [];
  return Object.entries(TOOLS).flatMap(([file, tools]) => {
    const missing = tools.filter((tool) => spawnSync("sh", ["-c", `command -v ${tool}`]).status !== 0);
    if (missing.length) console.warn(`${file} is left out, for lack of ${missing.join(", ")}`);
    return missing.length ? [file] : [];
  });
}
