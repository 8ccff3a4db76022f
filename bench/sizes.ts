// The bytes of our images against MuPDF's, for the same pages at the same sizes.
import { readFileSync } from "node:fs";
import { geometricMean, printTable, type TestFile } from "./report.ts";
import * as mupdf from "./speed/engines/mupdf.ts";
import * as tessera from "./speed/engines/tessera.ts";
import { fit, PAGE, THUMBNAIL } from "./speed/tasks.ts";

const COLOR_TYPE_AT = 25, GRAY = 0, INDEXED = 3;

export async function compareSizes(files: TestFile[]): Promise<void> {
  const jobs = (["png", "jpeg"] as const).flatMap((format) =>
    [THUMBNAIL, PAGE].map((side) => ({
      format,
      side,
      ours: [] as number[],
      theirs: [] as number[],
      types: [] as number[],
    }))
  );
  for (const { path, page } of files) {
    const bytes = readFileSync(path), own = await tessera.open(bytes), peer = mupdf.open(bytes);
    for (const { format, side, ours, theirs, types } of jobs) {
      const image = await own.encode!(fit(page, side), format);
      ours.push(image.length / 1000);
      theirs.push((await peer.encode!(fit(page, side), format)).length / 1000);
      if (format === "png") types.push(image[COLOR_TYPE_AT]);
    }
    await Promise.all([own.close(), peer.close()]);
  }
  const rows = jobs.map(({ format, side, ours, theirs, types }) => {
    const ratios = ours.map((size, i) => size / theirs[i]);
    const shares = [geometricMean(ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2));
    const counts = [GRAY, INDEXED].map((wanted) =>
      types.length ? `${types.filter((type) => type === wanted).length}` : "-"
    );
    return [`${format} ${side}`, geometricMean(ours), geometricMean(theirs), ...shares, ...counts];
  });
  const head = ["image", "tessera", "mupdf", "ratio", "worst", "gray", "palette"];
  printTable(`KB, geometric mean over ${files.length} files`, head, rows);
}
