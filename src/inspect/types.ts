// The public types of inspection, for mod.ts.
export type { Annotation, AnnotationBase, AnnotationFlag, Link, MarkedText } from "./annotations.ts";
export type { Attachment } from "./attachments.ts";
export type { ColorSpaceInfo } from "./color-spaces.ts";
export type { ColorFamily } from "../color/color-space.ts";
export type { ColorantHalftones, Halftone, SpotHalftone, ThresholdHalftone } from "../color/halftone.ts";
export type { FontSubtype } from "../fonts/font.ts";
export type { BlendMode } from "../scene/state.ts";
export type { Action, Destination, Target } from "./destinations.ts";
export type * from "./element-types.ts";
export type {
  ButtonField,
  ChoiceField,
  Field,
  FieldBase,
  FieldOption,
  FieldWidget,
  SignatureField,
  TextField,
  ToggleField,
} from "./fields.ts";
export type { FontFile, FontFileGlyph } from "./font-file.ts";
export type { DocumentFont, FontGlyph, FontInfo } from "./fonts.ts";
export type { ImageInfo, InspectOptions, PageImage } from "./images.ts";
export type { ImageRows } from "./image-pixels.ts";
export type { Layer } from "./layers.ts";
export type { Metadata, Permissions } from "./metadata.ts";
export type { Xmp, XmpValue } from "./xmp.ts";
export type { RawDictionary, RawName, RawObject, RawReference, RawResources, RawStream, RawString } from "./objects.ts";
export type { Operation } from "./operations.ts";
export type { OutlineItem } from "./outline.ts";
export type { PathSegment } from "./segments.ts";
export type { StructureAttribute, StructureContent, StructureElement, StructureObject } from "./structure.ts";
