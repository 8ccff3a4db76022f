import { EXPORT_FORMATS } from "../src/export/formats.ts";
import { DENIABLE, PDFA_LEVELS } from "./writing-arguments.ts";

export const HELP: string = `Usage: tessera <command> [options] <file>...

A file is a path, a folder of PDFs, or - for standard input. file.pdf:1-3 selects pages of that file alone.

Commands:
  render   Pages as images, named <file>-<page>.png
  text     Text, or another export, on standard output
  images   The images that pages draw, named <file>-<page>-<number>.png or .jpg
  info     Page count, size and metadata
  merge    The files joined into one PDF
  split    A PDF for each page, named <file>-<page>.pdf
  fill     A form with new values, or flattened
  redact   A PDF from which text or areas are removed
  encrypt  A PDF under new passwords

Options:
  -p, --pages <ranges>     Such as 1-3,7,10- (for render, text, images, merge and split)
  -o, --output <path>      A folder, a file, or - for standard output (not for info)
      --password <text>    May be repeated
      --limit <name=n>     Changes a limit, such as work=5e9; may be repeated
  -j, --jobs <n>           Threads for render, text and images; by default all cores, if there is much to do
      --json               A report on standard output, one entry for each file
  -q, --quiet              No progress or warnings
  -h, --help
  -v, --version

render:
  -f, --format <name>      png (default) or jpeg
      --width <pixels>, --height <pixels>, --dpi <n>, --scale <n>     72 dpi by default
      --quality <1-100>, --rotate <degrees>, --background <colour>, --color <rgb|gray|mono>
      --fit fill           Stretches the page to --width and --height
      --region <left,top,right,bottom>     A part of the image, in pixels
      --layer <name=on|off>                May be repeated; also for text and images
      --no-annotations, --link-borders, --overprint

text:
  -f, --format <name>      ${Object.keys(EXPORT_FORMATS).join(", ")}
      --order <name>       reading (default), content or layout
      --dpi <n>            The resolution that hocr, alto and page count in
      --segmenter <name>   auto (default), columns, xy-cut or docstrum
      --region <left,top,right,bottom>     A part of each page, in points
      --max-length <n>     The most characters in a chunk
      --figure-url <url>   Where a figure's image is, with {page}, {x0}, {y0}, {x1} and {y1}
      --dehyphenate, --break-at-punctuation, --remove-headers-and-footers
      --remove-invisible, --remove-clipped, --remove-covered
      --no-annotations, --no-expand-ligatures, --no-remove-duplicates, --no-remove-hidden-layers
      Each of these switches works with and without no-, as in --no-dehyphenate.

merge, split, fill and redact:
      --pdfa <level>       ${PDFA_LEVELS.join(", ")}: saves as PDF/A

merge:
      --decrypt            Allows encrypted files; the result is not encrypted

split, fill and redact:
      --decrypt            Without it, the result is encrypted as the file was
split:
      --every <n>          Pages in each file
fill:
      --set <name=value>   May be repeated; a check box takes true or false
      --values <file>      A JSON object of names and values
      --font <file>        For text that the form's fonts lack; may be repeated
      --flatten            Turns the fields into page content; --flatten-annotations takes the comments too
      --incremental        Appends the changes, and keeps the signed bytes
redact:
      --text <text>, --pattern <regular expression>, --area <page:left,top,right,bottom>     Each may be repeated
      --ignore-case, --ignore-accents, --whole-words
      --fill <#rrggbb>     Marks each place with a box

encrypt:
      --new-password <text>     Needed to open the result; by default that of --password
      --owner-password <text>   Opens it with every permission
      --deny <list>             Of ${Object.keys(DENIABLE).join(", ")}

Exit status: 0 if all was done, 1 if a file or page failed, 2 for a wrong command line.
`;
