// Each part of inspection loads when it is first called.
import { lazy } from "../base/lazy.ts";

export const inspect = {
  eachPage: lazy(() => import("../document/core/each-page.ts")),
  annotations: lazy(() => import("./annotations.ts")),
  attachments: lazy(() => import("./attachments.ts")),
  destinations: lazy(() => import("./destinations.ts")),
  elements: lazy(() => import("./elements.ts")),
  fields: lazy(() => import("./fields.ts")),
  fonts: lazy(() => import("./fonts.ts")),
  images: lazy(() => import("./images.ts")),
  labels: lazy(() => import("./labels.ts")),
  layers: lazy(() => import("./layers.ts")),
  metadata: lazy(() => import("./metadata.ts")),
  objects: lazy(() => import("./objects.ts")),
  operations: lazy(() => import("./operations.ts")),
  outline: lazy(() => import("./outline.ts")),
  paperSizes: lazy(() => import("./paper-sizes.ts")),
  structure: lazy(() => import("./structure.ts")),
};
