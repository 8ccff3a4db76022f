// The packages that run in the product. npm lists them as needed for development only, because dist/ has them bundled.
export const CORE_PACKAGES = [
  "@noble/ciphers",
  "@noble/hashes",
  "@rgrove/parse-xml",
  "asn1js",
  "bidi-js",
  "fontkit",
  "linebreak",
  "pako",
  "pkijs",
];
export const SERVICE_PACKAGES = ["@hono/zod-openapi", "hono", "zod"];
