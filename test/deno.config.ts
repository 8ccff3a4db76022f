// The core's tests, for `deno task test`. Those of the service need workerd, and those of test/node/ outside tools.
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    name: "deno",
    include: ["test/**/*.test.ts"],
    exclude: ["test/edge/**", "test/node/**"],
    isolate: false,
    testTimeout: 60_000,
  },
});
