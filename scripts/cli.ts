// `npm run cli`: the command from source. npm starts a script in the clone's root, and paths are meant from the user's folder.
import process from "node:process";
import { runCli } from "../cli/mod.ts";

process.chdir(process.env.INIT_CWD ?? ".");
process.exitCode = await runCli(process.argv.slice(2));
