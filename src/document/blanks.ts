// Blank instances of the classes that reading and painting a page go through. base/shapes.ts says why.
import { fromLatin1, NO_BYTES } from "../base/bytes.ts";
import { Context } from "../base/context.ts";
import { Matrix } from "../base/matrix.ts";
import { Path } from "../base/path.ts";
import { UNIT_SQUARE } from "../base/rect.ts";
import { FontLoader } from "../fonts/load.ts";
import { ContentReader } from "../interpret/content-reader.ts";
import { Interpreter } from "../interpret/interpreter.ts";
import { startRecording } from "../interpret/page.ts";
import { Resources } from "../interpret/resources.ts";
import { makeOutlineBlanks } from "../outlines/blanks.ts";
import { NOTHING } from "../raster/box.ts";
import { unclipped } from "../raster/clip.ts";
import { edges } from "../raster/edges.ts";
import { GlyphCache } from "../raster/glyph-cache.ts";
import { Mask } from "../raster/mask.ts";
import { Painter } from "../raster/painter.ts";
import { UprightSampler } from "../raster/sampler.ts";
import { LONE_LAYOUT } from "../raster/seams.ts";
import { Stroker } from "../raster/stroker.ts";
import { surfaceOf } from "../raster/surfaces.ts";
import { Rendering, View } from "../raster/view.ts";
import { INITIAL_STATE } from "../scene/initial-state.ts";
import { PdfFile } from "../syntax/file.ts";
import { Lexer } from "../syntax/lexer.ts";
import { type Dict, Ref, Stream } from "../syntax/objects.ts";

const RESOURCES =
  "<</Font<</S<</Widths[1]>>/T<</Subtype/Type3>>/C<</Subtype/Type0/Encoding/Identity-H/DescendantFonts[<<>>]>>>>>>";
const CONTENT = "/S 1 Tf<00>Tj/T 1 Tf<00>Tj/C 1 Tf<0000>Tj BI/W 1/H 1/IM true ID 0 EI";

export function makeBlanks(): unknown[] {
  const context = new Context(), file = new PdfFile(NO_BYTES, [], context), { identity } = Matrix;
  const dict = new Lexer(fromLatin1(RESOURCES), 0, file).read() as Dict, resources = new Resources(file, dict);
  const recording = startRecording(context, new FontLoader(context), false);
  const interpreter = new Interpreter(recording, { resources, state: INITIAL_STATE });
  interpreter.run(fromLatin1(CONTENT));
  const view = new View(
    new Rendering(context, () => true, { whole: NOTHING, pixelsPerPoint: 1, device: "rgb" }),
    identity,
    unclipped(NOTHING),
    LONE_LAYOUT,
  );
  const pixels = new Int32Array(0), samples = { kind: "gray", data: NO_BYTES, window: UNIT_SQUARE } as const;
  const blanks = [
    interpreter,
    new ContentReader(NO_BYTES, resources),
    new Stream(dict, () => NO_BYTES),
    new Ref(0, 0),
    new Path(),
    new Painter(view, surfaceOf(NOTHING, pixels)),
    new Stroker(edges, { toPen: identity, toDevice: identity, radius: 0.5, cap: 0, join: 0, miterLimit: 10 }),
    new UprightSampler({ samples, palette: pixels, opaque: true, toSamples: identity, smooth: false, area: NOTHING }),
    new Mask(NOTHING),
    GlyphCache.of(context),
    makeOutlineBlanks(context),
  ];
  context.close();
  return blanks;
}
