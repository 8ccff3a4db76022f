// The Worker around an engine: it does the task that the path names on the PDF that is posted.
import type { EngineDocument } from "../speed/engine.ts";
import { TASKS } from "../speed/tasks.ts";

export function serve(open: (bytes: Uint8Array) => Promise<EngineDocument>): { fetch(request: Request): unknown } {
  return {
    async fetch(request) {
      const { pathname, searchParams } = new URL(request.url);
      const page = { width: Number(searchParams.get("width")), height: Number(searchParams.get("height")) };
      const doc = await open(new Uint8Array(await request.arrayBuffer()));
      try {
        const result = await TASKS[pathname.slice(1)](doc, page);
        // Sending megabytes of pixels would be most of the time, and the same for both engines.
        return new Response(typeof result === "string" || result instanceof Uint8Array ? result as BodyInit : null);
      } finally {
        await doc.close();
      }
    },
  };
}
