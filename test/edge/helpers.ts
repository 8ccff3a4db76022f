import { createExecutionContext, waitOnExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect } from "vitest";
import { createApp } from "../../edge/mod.ts";
import { Context } from "../../src/base/context.ts";
import { decodePng, readPng } from "../../src/codecs/png-decoder.ts";
import { pagesPdf } from "../support/documents.ts";

export const PDF = pagesPdf(3);
export const RED = [255, 0, 0];
export const WHITE = [255, 255, 255];

/** An app on workerd's KV and R2, in a part of each that no other test uses. */
export function service(given = {}) {
  const logs = [], own = crypto.randomUUID();
  const options = {
    public: true,
    cache: env.CACHE,
    bucket: env.DOCUMENTS,
    prefix: `${own}/`,
    cacheVersion: own,
    log: (entry) => logs.push(entry),
    ...given,
  };
  const app = createApp(options);
  async function get(path, init) {
    const context = createExecutionContext(), response = await app.request(path, init, env, context);
    await waitOnExecutionContext(context);
    return response;
  }
  const post = (path, body, headers) => get(path, { method: "POST", body, headers });
  return {
    options,
    logs,
    get,
    post,
    /** The path of the stored document. */
    store: async (pdf = PDF, headers) =>
      `/v1/documents/${(await (await post("/v1/documents", pdf, headers)).json()).id}`,
    keys: async () => (await env.DOCUMENTS.list({ prefix: options.prefix })).objects.map(({ key }) => key),
  };
}

/** A binding with some methods replaced. Each replacement gets the real method first. */
export const altered = (binding, changes) =>
  new Proxy({}, {
    get(_, name) {
      const real = (...args) => binding[name](...args);
      return Object.hasOwn(changes, name) ? (...args) => changes[name](real, ...args) : real;
    },
  });

export const failing = () => Promise.reject(new Error("429 Too Many Requests"));
/**
 * A body that sends `first`, and later what `more` or the test enqueues. `taken` resolves when the service asks for
 * more, which it does only once it has reserved memory for `first`.
 */
export function heldBody(first, more = () => {}) {
  const { promise: taken, resolve } = Promise.withResolvers();
  let controller;
  const body = new ReadableStream({
    start: (own) => (controller = own).enqueue(first),
    pull: (own) => (resolve(), more(own)),
  }, { highWaterMark: 0 });
  return { body, controller, taken };
}

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const bytesOf = async (response) => new Uint8Array(await (await response).arrayBuffer());
export const jsonOf = async (response) => (await response).json();

/** A body of no declared length. */
export function inPieces(bytes, size) {
  let at = 0;
  return new ReadableStream({
    pull: (controller) => at < bytes.length ? controller.enqueue(bytes.slice(at, at += size)) : controller.close(),
  });
}

export async function expectProblem(response, status, code, detail = /./) {
  response = await response;
  expect(await response.json()).toMatchObject({ status, code, detail: expect.stringMatching(detail) });
  expect([response.status, response.headers.get("Content-Type")]).toEqual([status, "application/problem+json"]);
}

export async function pixelsOf(response) {
  const png = readPng(await bytesOf(response)), { colors, components } = decodePng(png, new Context());
  const at = (x, y) => [0, 1, 2].map((channel) => colors[(y * png.width + x) * components + channel % components]);
  return { size: [png.width, png.height], at };
}
