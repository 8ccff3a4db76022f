// Writes dist/: one file for each entry point of deno.json, lazily loaded chunks, type declarations and licences.
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { bundleLibrary } from "./bundle.ts";
import { restoreConstants } from "./constants.ts";
import { writeDeclarations } from "./declarations.ts";
import { bundledLicences } from "./licences.ts";
import { asTextModules } from "./text-modules.ts";

/** `--quick` leaves out minifying, the declarations and the build for workerd, for profiling and debugging. */
const quick = process.argv.includes("--quick");
const entries: Record<string, string> = JSON.parse(readFileSync("deno.json", "utf8")).exports;
const entryPoints = Object.entries(entries).map(([name, path]) => ({
  in: path,
  out: name === "." ? "mod" : name.slice(2),
}));

rmSync("dist", { recursive: true, force: true });
const { metafile } = await bundleLibrary({ entryPoints, outdir: "dist", minify: !quick, metafile: true });
restoreConstants("dist/chunks");
if (!quick) {
  const outdir = "dist/workerd", forWorkers = entryPoints.filter(({ out }) => out !== "cli");
  await bundleLibrary({ entryPoints: forWorkers, outdir, plugins: [asTextModules(outdir)] });
}
chmodSync("dist/cli.js", 0o755);
writeFileSync("dist/THIRD-PARTY.txt", bundledLicences(Object.keys(metafile!.inputs)));
if (!quick) writeDeclarations(Object.values(entries), "dist/types");
