import { Scope, Shared } from "../admission/request-scope.ts";
import type { RenderBatch } from "../bindings.ts";
import { invalid } from "../http/problem.ts";
import { type AppOptions, optionsReader } from "../options.ts";
import { Job, runJob } from "./render-ahead.ts";

/** Well over the second that KV wants between two writes to a key. */
const RETRY_SECONDS = 5;

/**
 * Makes the `queue` handler of a Worker, which renders documents ahead. Give it the same options as `createApp`.
 *
 * @example
 * ```ts
 * import { type Bucket, createApp, createConsumer, type ImageCache, type RenderQueue } from "@tessera/pdf/edge";
 *
 * type Env = { API_TOKEN: string; FILES: Bucket; KV: ImageCache; QUEUE: RenderQueue };
 * const options = (env: Env) => ({ token: env.API_TOKEN, bucket: env.FILES, cache: env.KV, queue: env.QUEUE });
 * export default { fetch: createApp(options).fetch, queue: createConsumer(options) };
 * ```
 */
export function createConsumer<Bindings = unknown>(
  options: AppOptions | ((env: Bindings) => AppOptions),
): (batch: RenderBatch, env: Bindings) => Promise<void> {
  const shared = new Shared(), optionsOf = optionsReader(options);
  return async (batch, env) => {
    for (const message of batch.messages) {
      const scope = new Scope(optionsOf(env), shared, () => {});
      const job = Job.safeParse(message.body).data;
      scope.describe("QUEUE", job ? `/v1/documents/${job.id}/pages/${job.first}-${job.last}` : "");
      let status = 200;
      try {
        if (!job) throw invalid("The message is not a job");
        await runJob(job, message.attempts, scope);
      } catch (error) {
        status = scope.fail(error).status;
      } finally {
        scope.close();
      }
      if (status < 500) message.ack();
      else message.retry({ delaySeconds: RETRY_SECONDS * message.attempts });
      scope.log(status);
    }
  };
}
