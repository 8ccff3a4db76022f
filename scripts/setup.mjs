// Brings a clone to a working state, with npm or with Deno alone. Plain JavaScript, because it runs on Node 20 before
// the pinned Node is installed.
import { execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";

const filesIn = (path) =>
  statSync(path).isDirectory() ? readdirSync(path).sort().flatMap((name) => filesIn(join(path, name))) : [path];

/** Runs a shell's `command`, or this runtime with those arguments, unless `stamp` shows that it ran on these inputs. */
function refresh(stamp, inputs, command) {
  const hash = createHash("sha256");
  for (const file of inputs.filter(existsSync).flatMap(filesIn)) hash.update(readFileSync(file));
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  if (command) console.error(`Setting up ${dirname(stamp)}…`);
  const options = { stdio: ["ignore", 2, 2], env: { ...process.env, TESSERA_SETUP: "1" } };
  if (Array.isArray(command)) execFileSync(process.execPath, command, options);
  else if (command) execSync(command, options);
  writeFileSync(stamp, digest);
}

// npm runs `prepare` before it packs or installs from git, and after any install here, this script's own included.
if (process.env.TESSERA_SETUP) process.exit();
const prepare = process.argv.includes("--prepare");
const justInstalled = prepare && ["install", "ci"].includes(process.env.npm_command) &&
  existsSync("node_modules/esbuild");

// The flags undo what an outer `npm pack --dry-run` or `--omit=dev` would pass down.
const INSTALL = "npm install --include=dev --no-dry-run --no-audit --no-fund --loglevel=error";
const GENERATE = "scripts/data/generate.ts", inDeno = "Deno" in globalThis;
// Deno can use what npm has installed. npm cannot use Deno's links, which also lack the pinned Node.
if (!inDeno && existsSync("node_modules/.deno") && !justInstalled) rmSync("node_modules", { recursive: true });
const install = inDeno ? ["install", "--quiet"] : justInstalled ? undefined : INSTALL;
refresh("node_modules/.stamp", ["package-lock.json"], install);
// Installed by npm, this link leads to the binary itself, which a Deno task would try to run as JavaScript.
const DENO_LINK = "node_modules/.bin/deno";
if (!inDeno && process.platform !== "win32" && existsSync(DENO_LINK) && !realpathSync(DENO_LINK).endsWith(".cjs")) {
  rmSync(DENO_LINK);
  symlinkSync("../deno/bin.cjs", DENO_LINK);
}
refresh(
  "src/data/.stamp",
  ["package-lock.json", "assets", "scripts/data"],
  inDeno ? ["run", "-A", GENERATE] : `node ${GENERATE}`,
);
if (prepare) execSync("node scripts/build.ts", { stdio: ["ignore", 2, 2] });
