import { expect, test } from "vitest";
import { StructureTree } from "../../src/document/core/structure-tree.ts";
import { Ref } from "../../src/syntax/objects.ts";
import { parseObject } from "../support/pdf.ts";

const OTHERS = Array.from({ length: 30 }, (_, i) => 20 + i);

function contentOfPage(parentTree) {
  const { value, file } = parseObject(`<< /StructTreeRoot << /K 3 0 R ${parentTree} >> >>`, {
    1: "<< /StructParents 7 >>",
    2: "<< >>",
    3: `<< /S /Document /K [5 0 R ${OTHERS.map((number) => `${number} 0 R`).join(" ")} 4 0 R] >>`,
    4: "<< /S /P /P 3 0 R /Pg 1 0 R /K [0] >>",
    5: "<< /S /H1 /P 3 0 R /Pg 1 0 R /K 1 >>",
    ...Object.fromEntries(OTHERS.map((number) => [number, "<< /S /P /P 3 0 R /Pg 2 0 R /K 0 >>"])),
  });
  const { fetch } = file, read = new Set(), tree = StructureTree.of(value);
  file.fetch = (ref) => read.add(ref.number) && fetch(ref);
  const content = tree.contentOfPage(fetch(new Ref(1, 0))).map(({ mcid, element }) => [mcid, tree.role(element)]);
  return { content, readOthers: OTHERS.some((number) => read.has(number)) };
}

test("a parent tree spares the reading of other pages' elements", () => {
  const kids = "<< /Limits [0 6] /Nums [0 [20 0 R]] >> << /Limits [7 7] /Nums [7 [4 0 R 5 0 R]] >>";
  expect(contentOfPage(`/ParentTree << /Kids [${kids}] >>`)).toEqual({
    content: [[1, "H1"], [0, "P"]],
    readOthers: false,
  });
});

test("without one, the whole tree gives the same order", () => {
  expect(contentOfPage("")).toEqual({ content: [[1, "H1"], [0, "P"]], readOthers: true });
});
