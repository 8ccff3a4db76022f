/**
 * The HTTP service: thumbnails, tiles, IIIF and extraction, as a Hono app. Start with {@link createApp}.
 *
 * @module
 */
export { createApp } from "./app.ts";
export type {
  Bucket,
  BucketObject,
  BucketUpload,
  ImageCache,
  RateLimiter,
  RenderBatch,
  RenderQueue,
} from "./bindings.ts";
export { createConsumer } from "./rendering/queue-consumer.ts";
export type { AppOptions, LogEntry, ServiceLimits } from "./options.ts";
