// Generates documents of many designs with three producers, reads them, and scores the result against their source:
// npm run bench:documents -- [--seed N] [--count N] [--held-out] [--keep FOLDER]
import { execSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { openPdf } from "../../mod.ts";
import { randomFrom } from "../../test/support/random-text.ts";
import { withChromium } from "./chromium.ts";
import { DESIGNS, HELD_OUT, themeOf } from "./designs.ts";
import { ASPECTS, type Fact, factsOf, isIntact } from "./score.ts";
import { truthOf } from "./source.ts";
import { Words } from "./words.ts";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "3" },
    "held-out": { type: "boolean" },
    keep: { type: "string" },
  },
});
if (!existsSync(new URL("node_modules", import.meta.url))) {
  execSync("npm install --no-audit --no-fund --no-package-lock", { cwd: import.meta.dirname, stdio: ["ignore", 2, 2] });
}
const { withTypst } = await import("./typst.ts"), { withPdfmake } = await import("./pdfmake.ts");
const PRODUCERS: Record<string, (documents: Parameters<typeof withTypst>[0]) => Uint8Array[] | Promise<Uint8Array[]>> =
  {
    chromium: (documents) => withChromium(documents, false),
    tagged: (documents) => withChromium(documents, true),
    typst: withTypst,
    pdfmake: withPdfmake,
  };

const results: Fact[][] = [];
let made = 0;
for (const [producer, typeset] of Object.entries(PRODUCERS)) {
  const documents = Object.entries(values["held-out"] ? HELD_OUT : DESIGNS).flatMap(([design, make]) =>
    Array.from({ length: Number(values.count) }, (_, i) => {
      const random = randomFrom(Number(values.seed) * 100_000 + made++), words = new Words(random);
      return { name: `${design}-${producer}-${i + 1}`, theme: themeOf(random, words), nodes: make(random, words) };
    })
  );
  for (const [i, bytes] of (await typeset(documents)).entries()) {
    const { name, nodes } = documents[i], truth = truthOf(nodes);
    using doc = await openPdf(bytes);
    const facts = factsOf(truth, await Array.fromAsync(doc.content({ removeHeadersAndFooters: true }))),
      fault = facts.find(({ holds }) => !holds);
    if (fault) console.log(`${name}: ${fault.aspect}: ${fault.about.slice(0, 80)}`);
    results.push(facts);
    if (!values.keep) continue;
    mkdirSync(values.keep, { recursive: true });
    writeFileSync(join(values.keep, `${name}.pdf`), bytes);
    writeFileSync(join(values.keep, `${name}.json`), JSON.stringify({ blocks: truth }));
  }
}
const percent = (part: number, whole: number) => `${(100 * part / whole).toFixed(1)}%`;
const shares = ASPECTS.map((aspect) => {
  const own = results.flat().filter((fact) => fact.aspect === aspect);
  return `${aspect} ${percent(own.filter(({ holds }) => holds).length, own.length)}`;
});
console.log(
  `${percent(results.filter(isIntact).length, results.length)} of ${results.length} documents intact (${
    shares.join(", ")
  })`,
);
