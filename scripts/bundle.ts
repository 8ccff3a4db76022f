// How the library, the Worker and the web page are bundled.
import { readFileSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { build, type BuildOptions, type BuildResult, type Plugin } from "esbuild";

const shared = {
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "browser",
  target: "es2022",
  external: ["node:*"],
  logLevel: "warning",
} satisfies BuildOptions;

/** The files that importing `mod.ts` loads at once. */
async function eagerFiles(): Promise<Set<string>> {
  const { metafile } = await build({
    ...shared,
    entryPoints: ["mod.ts"],
    outdir: "dist",
    write: false,
    metafile: true,
  });
  const files = new Set(["mod.ts"]);
  for (const file of files) {
    for (const { path, kind } of metafile.inputs[file].imports) if (kind === "import-statement") files.add(path);
  }
  return files;
}

/**
 * esbuild makes a chunk for each combination of entry points and lazy modules that shares a file, and loading thirty
 * small files is a large part of a cold start. If all the others import the whole of `mod.ts`, it is one chunk.
 */
function oneEagerChunk(eager: Set<string>): Plugin {
  return {
    name: "one-eager-chunk",
    setup({ onLoad }) {
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const contents = readFileSync(path, "utf8");
        if (eager.has(relative(".", path).replaceAll(sep, "/")) || !/ from "\./.test(contents)) return undefined;
        return { contents: `${contents}\nimport ${JSON.stringify(resolve("mod.ts"))};`, loader: "ts" };
      });
    },
  };
}

/** For a bundle that holds the library. */
export async function bundleLibrary(options: BuildOptions): Promise<BuildResult> {
  return await bundle({
    // Such an import runs nothing, and still decides the chunks.
    logOverride: { "ignored-bare-import": "silent" },
    ...options,
    plugins: [oneEagerChunk(await eagerFiles()), ...options.plugins ?? []],
  });
}

export async function bundle(options: BuildOptions): Promise<BuildResult> {
  return await build({ ...shared, minify: true, ...options });
}
