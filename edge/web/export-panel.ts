// The Export tab: the document in each format, and the commands that give the same.
import { EXPORT_FORMATS, type ExportFormat } from "../../src/export/formats.ts";
import { byId, element } from "./dom.ts";
import { showError } from "./feedback.ts";
import type { Secrets } from "./reader.ts";

const TITLES: Record<ExportFormat, string> = {
  markdown: "Markdown",
  text: "Plain text",
  html: "HTML",
  csv: "Tables",
  chunks: "Chunks",
  json: "JSON",
  xml: "XML",
  hocr: "hOCR",
  alto: "ALTO",
  page: "PAGE XML",
  svg: "SVG",
};
/** Time for the browser to start on a download. */
const KEPT_MS = 60_000;

/** `exported` gives null after a failure. */
export function showDownloads(file: string, exported: (format: ExportFormat) => Promise<Blob | null>): void {
  const buttons = (Object.keys(TITLES) as ExportFormat[]).map((format) => {
    const { extension } = EXPORT_FORMATS[format];
    const button = element("button", { value: format }, TITLES[format], element("small", {}, `.${extension}`));
    button.onclick = async () => {
      button.disabled = true;
      const blob = await exported(format);
      button.disabled = false;
      if (blob) save(blob, `${file.replace(/\.pdf$/i, "")}.${extension}`);
    };
    return button;
  });
  byId("downloads").replaceChildren(...buttons);
}

function save(blob: Blob, download: string): void {
  // With no type of its own, an HTML or SVG file cannot be opened as a page of this origin.
  const href = URL.createObjectURL(new Blob([blob], { type: "application/octet-stream" }));
  element("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

/** A word of a shell's command, whatever a file is called. */
const quoted = (word: string): string => /^[\w@./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** Secrets appear as variables, never as their values. */
export function curl(path: string, file: string | undefined, secrets: Secrets, output?: string): string {
  return [
    "curl",
    secrets.token && `-H "Authorization: Bearer $TOKEN"`,
    secrets.password && `-H "X-PDF-Password: $PASSWORD"`,
    file && `--data-binary ${quoted(`@${file}`)}`,
    quoted(new URL(path, location.href).href),
    output && `-o ${output}`,
  ].filter(Boolean).join(" ");
}

export function showCommands(file: string, page: number, secrets: Secrets, stored: string | undefined): void {
  const commands = {
    "This page as an image": curl(`v1/render?page=${page}&width=1200`, file, secrets, `page-${page}.png`),
    "Its text as Markdown": curl(`v1/extract?pages=${page}&format=markdown`, file, secrets),
    "Its tables as CSV": curl(`v1/extract?pages=${page}&format=csv`, file, secrets),
    ...stored &&
      {
        "A tile, while this page is open": curl(`${stored}/pages/${page}/tiles/0/0/0`, undefined, secrets, "tile.png"),
      },
  };
  byId("curl").replaceChildren(
    ...Object.entries(commands).map(([title, command]) => {
      const button = element("button", {
        ariaLabel: `Copy: ${title}`,
        onblur: () => button.textContent = "Copy",
      }, "Copy");
      button.onclick = async () => {
        try {
          await navigator.clipboard.writeText(command);
          button.textContent = "Copied";
        } catch (error) {
          showError("The command could not be copied", error);
        }
      };
      const heading = element("div", { className: "heading" }, element("h2", {}, title), button);
      return element("section", {}, heading, element("pre", {}, command));
    }),
  );
}
