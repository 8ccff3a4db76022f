import type { PageCore } from "../document/core/page-core.ts";
import type { SceneItem } from "../scene/items.ts";
import type { Placement } from "./states.ts";

/** What each element was read from, so that it can be written back. */
export const elementCores: WeakMap<object, { page: PageCore; item: SceneItem; placement: Placement }> = new WeakMap();
