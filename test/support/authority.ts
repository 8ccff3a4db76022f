// Certificates, signatures and timestamps made by OpenSSL, in a folder that lasts for one test file. For Node only.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { openPdf } from "../../mod.ts";
import { readSignatures } from "../../src/signatures/mod.ts";

export const AUTHORITY = ["basicConstraints=critical,CA:true", "keyUsage=keyCertSign"];
export const END_USER = ["basicConstraints=CA:false"];

/** It starts with the certificate `root`, and below that `ec` for signing and `clock` for timestamps. */
export function testAuthority() {
  const folder = mkdtempSync(join(tmpdir(), "signatures-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const read = (name) => readFileSync(join(folder, name));
  const write = (name, data) => writeFileSync(join(folder, name), data);

  function run(command, input) {
    const [tool, ...args] = command.split(" ");
    return new Uint8Array(execFileSync(tool, args, { cwd: folder, input, stdio: "pipe" }));
  }

  function certify(name, issuer, extensions, options = {}) {
    const { key = "ec -pkeyopt ec_paramgen_curve:P-256", days = 30, subject = name, organisation = "Test" } = options;
    const signedBy = issuer ? ` -CA ${issuer}.pem -CAkey ${issuer}.key` : "";
    const added = extensions.map((extension) => ` -addext ${extension}`).join("");
    run(
      `openssl req -config names.cnf -x509 -nodes -newkey ${key} -keyout ${name}.key -out ${name}.pem -days ${days} -subj /O=${organisation}/CN=${subject}${signedBy}${added}`,
    );
  }

  const cms = (signer, options = "-certfile chain.pem") => (bytes) =>
    run(`openssl cms -sign -binary -outform DER -signer ${signer}.pem -inkey ${signer}.key ${options}`, bytes);

  function timestamp(bytes) {
    write("query", run("openssl ts -query -sha256 -cert", bytes));
    return run("openssl ts -reply -config tsa.cnf -queryfile query -signer clock.pem -inkey clock.key -token_out");
  }

  const checkAll = async (file, options = { roots: [read("root.pem")] }) =>
    readSignatures(await openPdf(file), options);

  // Sections for name constraints to name.
  write("names.cnf", "[test]\nO=Test\n[other]\nO=Other\n");
  write("serial", "01");
  write(
    "tsa.cnf",
    "[tsa]\ndefault_tsa=own\n[own]\nserial=serial\nsigner_digest=sha256\ndefault_policy=1.2.3\ndigests=sha256\n",
  );
  certify("root", undefined, AUTHORITY);
  certify("ec", "root", END_USER);
  certify("clock", "root", ["extendedKeyUsage=critical,timeStamping"]);
  write("chain.pem", read("clock.pem"));
  return {
    run,
    read,
    write,
    certify,
    cms,
    timestamp,
    checkAll,
    check: async (...args) => (await checkAll(...args))[0],
  };
}
