// The page is 200 by 100 points, so 1,667 by 833 pixels. Its red square is 417 a side.
import { beforeAll, expect, test } from "vitest";
import { expectProblem, pixelsOf, RED, service, WHITE } from "./helpers.ts";

const { get, store } = service();
let base;

beforeAll(async () => {
  base = `http://localhost/iiif/3/${(await store()).split("/").pop()}:1`;
});

test("the base leads to info.json, which any origin may read", async () => {
  const redirect = await get(base);
  expect([redirect.status, redirect.headers.get("Location")]).toEqual([303, `${base}/info.json`]);
  const response = await get(`${base}/info.json`, { headers: { Accept: "application/ld+json" } });
  expect(Object.fromEntries(response.headers)).toMatchObject({
    "content-type": 'application/ld+json;profile="http://iiif.io/api/image/3/context.json"',
    "access-control-allow-origin": "*",
  });
  expect(await response.json()).toMatchObject({
    id: base,
    type: "ImageService3",
    profile: "level2",
    width: 1667,
    height: 833,
    tiles: [{ width: 512, scaleFactors: [1, 2, 4] }],
  });
});

test.each([[undefined, "ld+json"], ["*/*", "ld+json"], ["application/json", "json"]])(
  "info.json for Accept %s is %s",
  async (Accept, type) => {
    const { headers } = await get(`${base}/info.json`, { headers: Accept ? { Accept } : {} });
    expect(headers.get("Content-Type").split(";")[0]).toBe(`application/${type}`);
  },
);

test.each([
  // The square ends at 1,667 / 4 = 416.75 across, and 833 / 2 = 416.5 down.
  ["412,0,10,1/%5E4096,/0", [4096, 410], [1940, 200], [1951, 200]],
  ["416,416,1,1/%5E1000,/0", [1000, 1000], [745, 495], [745, 505]],
  ["416,416,1,1/%5E1000,/180", [1000, 1000], [255, 505], [245, 505]],
  ["full/max/0", [1667, 833], [414, 414], [419, 419]],
  ["full/200,/0", [200, 100], [48, 48], [51, 48]],
  ["full/,50/0", [100, 50], [23, 23], [26, 23]],
  ["full/pct:12/0", [200, 100], [48, 48], [51, 48]],
  ["full/!100,100/0", [100, 50], [23, 23], [26, 23]],
  ["full/40,400/0", [40, 400], [9, 198], [11, 198]],
  ["full/%5E2000,/0", [2000, 999], [498, 498], [502, 498]],
  ["400,400,40,60/max/0", [40, 60], [15, 15], [15, 18]],
  ["400,400,40,60/%5E80,60/0", [80, 60], [31, 15], [35, 15]],
  ["pct:20,0,10,50/100,/0", [100, 250], [48, 9], [52, 9]],
  ["full/200,/90", [100, 200], [99, 0], [0, 199 - 60]],
  ["full/200,/180", [200, 100], [199, 99], [199 - 60, 99]],
  ["400,400,40,60/max/90", [60, 40], [44, 15], [41, 15]],
  ["400,400,40,60/max/270", [60, 40], [15, 24], [18, 24]],
])("%s", async (request, size, red, white) => {
  const image = await pixelsOf(get(`${base}/${request}/default.png`));
  expect([image.size, image.at(...red), image.at(...white)]).toEqual([size, RED, WHITE]);
});

test.each([
  ["square/max", [833, 833]],
  ["1536,512,512,512/max", [131, 321]],
  ["1664,0,3,833/1,209", [1, 209]],
])("%s is cut to the image", async (request, size) => {
  expect((await pixelsOf(get(`${base}/${request}/0/color.png`))).size).toEqual(size);
});

test("grey, bitonal and JPEG", async () => {
  const colorType = new Uint8Array(await (await get(`${base}/full/200,/0/gray.png`)).arrayBuffer())[25];
  expect(colorType).toBe(0);
  const bitDepth = new Uint8Array(await (await get(`${base}/full/200,/0/bitonal.png`)).arrayBuffer())[24];
  expect(bitDepth).toBe(1);
  expect((await get(`${base}/full/200,/0/default.jpg`)).headers.get("Content-Type")).toBe("image/jpeg");
});

test.each([
  "2000,0,9,9/max/0/default.png",
  "0,0,0,9/max/0/default.png",
  "full/2000,/0/default.png",
  "full/pct:101/0/default.png",
  "full/%5E5000,/0/default.png",
  "full/0,/0/default.png",
  "full/9,0/0/default.png",
  "full/full/0/default.png",
  "full/max/45/default.png",
  "full/max/0/default.gif",
])("%s is refused", (request) => expectProblem(get(`${base}/${request}`), 400, "invalid-argument"));

test("an unknown identifier is not found", async () => {
  for (const url of [base.replace(/1$/, "9"), "/iiif/3/nothing"]) {
    await expectProblem(get(`${url}/info.json`), 404, "not-found");
  }
});
