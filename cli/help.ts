import { EXPORT_FORMATS } from "../src/export/formats.ts";

export const HELP: string = `Usage: tessera <command> [options] <file>...

A file is a path, or - for standard input. file.pdf:1-3 selects pages of that file alone.

Commands:
  render   Pages as images, named <file>-<page>.png
  text     Text, or another export, on standard output
  images   The images that pages draw, named <file>-<page>-<number>.png or .jpg
  info     Page count, size and metadata
  merge    The files joined into one PDF

Options:
  -p, --pages <ranges>     Such as 1-3,7,10- (not for info)
  -o, --output <path>      A folder, a file, or - for standard output (not for info)
      --password <text>    May be repeated
      --limit <name=n>     Changes a limit, such as work=5e9; may be repeated
      --json               A report on standard output, one entry for each file
  -q, --quiet              No progress or warnings
  -h, --help
  -v, --version

render:
  -f, --format <name>      png (default) or jpeg
      --width <pixels>, --height <pixels>, --dpi <n>, --scale <n>     72 dpi by default
      --quality <1-100>, --rotate <degrees>, --background <colour>, --color <rgb|gray|mono>
      --no-annotations

text:
  -f, --format <name>      ${Object.keys(EXPORT_FORMATS).join(", ")}
      --order <name>       reading (default), content or layout
      --dpi <n>            The resolution that hocr, alto and page count in
      --dehyphenate, --remove-headers-and-footers, --no-annotations

merge:
      --decrypt            Allows encrypted files; the result is not encrypted

Exit status: 0 if all was done, 1 if a file or page failed, 2 for a wrong command line.
`;
