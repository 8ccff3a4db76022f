import { expect, test } from "vitest";
import { unstable_readConfig } from "wrangler";

const { observability, queues } = unstable_readConfig({ config: "wrangler.toml" });

test("the platform stores no request's URL, which holds ids and signatures", () => {
  expect([observability.enabled, observability.logs?.enabled, observability.traces?.enabled]).not.toContain(true);
  expect(observability).toMatchObject({ enabled: false, redact_query_string: true });
});

test("the queue delivers a job once more after its four attempts, so that it can be given up", () => {
  expect(queues.consumers[0].max_retries).toBeGreaterThanOrEqual(4);
});
