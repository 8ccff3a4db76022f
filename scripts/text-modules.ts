// Wrangler joins all the JavaScript that a Worker imports into one module, which is parsed at every start, but leaves
// each .txt file a module of its own. So the package's build for workerd has its fonts and CMaps as such files.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Plugin } from "esbuild";

/** Less than this stays in the JavaScript. */
const LEAST_LENGTH = 8000;
/** As `writeBytesModule` makes it. */
const BYTES_MODULE = /^const data: string = "(.*)";$/m;

export function asTextModules(outdir: string): Plugin {
  return {
    name: "text-modules",
    setup({ onResolve }) {
      onResolve({ filter: /^\.\/[\w-]+\.ts$/ }, ({ path, resolveDir, kind }) => {
        if (kind !== "dynamic-import" || !/[\\/]src[\\/]data[\\/]/.test(resolveDir)) return undefined;
        const base64 = BYTES_MODULE.exec(readFileSync(join(resolveDir, path), "utf8"))?.[1] ?? "";
        if (base64.length < LEAST_LENGTH) return undefined;
        const name = `${basename(resolveDir)}-${basename(path, ".ts")}.txt`;
        mkdirSync(join(outdir, "data"), { recursive: true });
        writeFileSync(join(outdir, "data", name), base64);
        // The importer is in chunks/.
        return { path: `../data/${name}`, external: true };
      });
    },
  };
}
