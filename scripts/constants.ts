// esbuild writes every top-level `const` of a bundle as `var`, and V8 reads an exported name through a cell. Either way
// optimized code has to load and check the value at each use, where it would fold a constant or a table's address in.
// So each chunk gets its constants back, and exports copies of them.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { parseAst } from "vite";

type Edit = readonly [start: number, end: number, text: string];

export function restoreConstants(folder: string): void {
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".js"))) {
    const path = join(folder, name), code = readFileSync(path, "utf8");
    // The other chunks are data, which is slow to parse and has no loops.
    if (/\bfor ?\(/.test(code)) writeFileSync(path, withConstants(code));
  }
}

export function withConstants(code: string): string {
  return rewrite(code, assignedNames(code));
}

/** esbuild knows the scopes: with every name made constant, it warns of each assignment to one. */
function assignedNames(code: string): Set<string> {
  const { warnings } = transformSync(rewrite(code, new Set()), { format: "esm", logLevel: "silent", logLimit: 0 });
  return new Set(warnings.filter(({ id }) => id === "assign-to-constant").map(({ text }) => text.split('"')[1]));
}

function rewrite(code: string, assigned: ReadonlySet<string>): string {
  const edits: Edit[] = [], fixed = new Set<string>();
  for (const node of parseAst(code).body) {
    if (node.type === "FunctionDeclaration" && node.id) fixed.add(node.id.name);
    else if (node.type === "VariableDeclaration" && node.kind === "var") {
      let text = "", open = "";
      for (const { id, init, start, end } of node.declarations) {
        const constant = id.type === "Identifier" && init && !assigned.has(id.name), kind = constant ? "const" : "var";
        if (constant) fixed.add(id.name);
        text += (kind === open ? "," : `${open && ";"}${kind} `) + code.slice(start, end);
        open = kind;
      }
      edits.push([node.start, node.end, `${text};`]);
    } else if (node.type === "ExportNamedDeclaration" && !node.source) {
      const copies = node.specifiers.flatMap(({ local, exported, start, end }, i) => {
        if (local.type !== "Identifier" || !fixed.has(local.name)) return [];
        edits.push([start, end, `$$${i} as ${code.slice(exported.start, exported.end)}`]);
        return `$$${i}=${local.name}`;
      });
      if (copies.length) edits.push([node.start, node.start, `const ${copies};`]);
    }
  }
  let result = "", copied = 0;
  for (const [start, end, text] of edits.sort((a, b) => a[0] - b[0])) {
    result += code.slice(copied, start) + text;
    copied = end;
  }
  return result + code.slice(copied);
}
