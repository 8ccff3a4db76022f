import { expect, test } from "vitest";
import { packRgb, unpackRgb } from "../../src/base/pixels.ts";
import { parseTransfer } from "../../src/interpret/transfer.ts";
import { parseObject } from "../support/pdf.ts";

const INVERT = "<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [1] /C1 [0] >>";

test.each([
  [INVERT, [245, 235, 225], 0],
  [`[/Identity ${INVERT} /Identity ${INVERT}]`, [10, 235, 30], 0],
  ["/Identity", undefined, 0],
  ["<< /FunctionType 2 /Domain [0 1] /N 1 >>", undefined, 0],
  ["<< /FunctionType 9 >>", undefined, 1],
])("the transfer %s", (text, rgb, warnings) => {
  const { value, file, context } = parseObject(text), transfer = parseTransfer(value, file);
  expect(transfer && unpackRgb(transfer.apply(packRgb(10, 20, 30)))).toEqual(rgb);
  expect(context.warnings).toHaveLength(warnings);
});
