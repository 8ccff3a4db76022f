// Servers that bend HTTP, redirect, or refuse for a while. Each is a function that stands in for `fetch`.
import { afterEach, expect, test, vi } from "vitest";
import { httpSource } from "../../mod.ts";
import { pagesPdf } from "../support/documents.ts";

const FILE = pagesPdf(9, 300), ADDRESS = "https://files.test/a.pdf";

afterEach(() => vi.useRealTimers());

function serve({ headers }, { status = 206, saysRange = true, most = Infinity, file = FILE } = {}) {
  const [from, to] = headers.get("Range")?.match(/\d+/g).map(Number) ?? [];
  if (from === undefined) return new Response(file);
  const part = file.subarray(from, Math.min(to + 1, from + most));
  const range = { "Content-Range": `bytes ${from}-${from + part.length - 1}/${file.length}` };
  return new Response(part, { status, headers: saysRange ? range : {} });
}

const sourceOf = (answer, options) =>
  httpSource(ADDRESS, { fetch: (...args) => Promise.resolve(answer(...args)), ...options });

async function expectFile(source, file = FILE) {
  const start = file.length - 1000;
  expect([source.size, await source.read(start, 1000)]).toEqual([file.length, file.subarray(start)]);
}

test.each([
  { status: 200 },
  { status: 200, saysRange: false },
  { status: 200, saysRange: false, most: 30_000 },
  { status: 200, saysRange: false, file: FILE.subarray(0, 65_536) },
])("a part that is sent with 200 is not taken for the file (%#)", async (how) => {
  await expectFile(await sourceOf((_, init) => serve(init, how)), how.file);
});

test("parts that say their range are read as parts, and a small whole file is asked for once", async () => {
  for (const [how, requests] of [[{}, 2], [{ saysRange: false, file: pagesPdf(9) }, 1]]) {
    const ranges = [];
    const source = await sourceOf((
      _,
      init,
    ) => (ranges.push(init.headers.has("Range")), serve(init, { status: 200, ...how })));
    await expectFile(source, how.file);
    expect(ranges).toEqual(Array(requests).fill(true));
  }
});

test("a server that never sends more than a part fails", async () => {
  const part = () => new Response(FILE.subarray(9, 99), { headers: { "Content-Range": `bytes 9-98/${FILE.length}` } });
  await expect(sourceOf(part)).rejects.toMatchObject({ code: "io", message: expect.stringMatching(/90 of/) });
});

test("a redirect's target is asked directly, without credentials, until it expires", async () => {
  const asked = [];
  let signature = 1;
  const source = await sourceOf((url, init) => {
    const target = `https://store.test/a?signature=${signature}`;
    asked.push([url.slice(-1), init.headers.has("Authorization")]);
    if (url !== ADDRESS) return url === target ? serve(init) : new Response("", { status: 403 });
    return Object.defineProperties(serve(init), { redirected: { value: true }, url: { value: target } });
  }, { headers: { Authorization: "Bearer secret" } });
  await expectFile(source);
  signature++;
  await expectFile(source);
  await expectFile(source);
  expect(asked).toEqual([["f", true], ["1", false], ["1", false], ["f", true], ["2", false]]);
});

test.each([
  [429, "2", [0, 2000, 4000, 6000]],
  [503, "Thu, 01 Jan 1970 00:00:05 GMT", [0, 5000, 5000, 5000]],
  [503, undefined, [0, 200, 600, 1400]],
  [503, "3600", [0]],
  [404, undefined, [0]],
])("%i with Retry-After %s is asked at the times %j", async (status, after, expected) => {
  vi.useFakeTimers({ now: 0, toFake: ["setTimeout", "clearTimeout", "Date"] });
  const times = [], headers = after ? { "Retry-After": after } : {};
  const failure = sourceOf(() => (times.push(Date.now()), new Response(null, { status, headers }))).catch((error) =>
    error
  );
  await vi.runAllTimersAsync();
  expect(await failure).toMatchObject({ code: "io", message: expect.stringMatching(`${status}`) });
  expect(times).toEqual(expected.map((time) => expect.closeTo(time, -1)));
});

test("one refusal of each range does not fail the read, and an abort ends the wait", async () => {
  const refusal = (seconds) => new Response(null, { status: 429, headers: { "Retry-After": seconds } });
  let count = 0;
  await expectFile(await sourceOf((_, init) => count++ % 2 ? serve(init) : refusal("0")));
  await expect(sourceOf(() => refusal("9"), { signal: AbortSignal.timeout(5) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
});
