// The npm package's type declarations.
import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";

const RELATIVE_IMPORT = /(?<=from |import\()"(\.[^"]*)\.ts"/g;
/** So that a user whose `lib` is older still has `Symbol.dispose`. JSR refuses this directive in the source. */
const DISPOSABLE = '/// <reference lib="esnext.disposable" />\n';

/** Writes the declarations that the entry points reach, importing one another as JavaScript does. */
export function writeDeclarations(entries: string[], outDir: string): void {
  const all = `${outDir}-all`;
  for (const project of [".", "cli"]) {
    execSync(`tsc -p ${project} --noEmit false --declaration --emitDeclarationOnly --rootDir . --outDir ${all}`, {
      stdio: "inherit",
    });
  }
  const reached = new Set(entries.map((path) => join(path.replace(/\.ts$/, ""))));
  for (const module of reached) {
    const text = readFileSync(join(all, `${module}.d.ts`), "utf8").replace(RELATIVE_IMPORT, (_, path) => {
      reached.add(join(dirname(module), path));
      return `"${path}.js"`;
    });
    const linked = text.replace('from "hono";', `from "${"../".repeat(module.split(sep).length - 1)}hono.js";`);
    write(join(outDir, `${module}.d.ts`), (text.includes("Symbol.dispose") ? DISPOSABLE : "") + linked);
  }
  rmSync(all, { recursive: true });
  writeHono(outDir);
}

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/**
 * `createApp` gives a Hono app. A user who mounts it needs it to have the type of their own Hono, whose private members
 * make it like no other; a user without Hono gets a copy of its declarations.
 */
function writeHono(outDir: string): void {
  const from = "node_modules/hono/dist", reached = new Set(["hono.d.ts"]);
  for (const file of reached) {
    const text = readFileSync(join(from, file), "utf8");
    for (const [, path] of text.matchAll(/(?:from |import\()["'](\.[^"']*)\.js["']/g)) {
      reached.add(join(dirname(file), `${path}.d.ts`));
    }
    write(join(outDir, "hono", file), text);
  }
  write(
    join(outDir, "hono.d.ts"),
    `// @ts-ignore: Hono need not be installed.
import type { Hono as Installed } from "hono";
import type { Hono as Copied } from "./hono/hono.js";
export type Hono = string extends keyof Installed ? Copied : Installed;
`,
  );
}
