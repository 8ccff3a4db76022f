import { expect, test } from "vitest";
import { withConstants } from "../../scripts/constants.ts";

test("names that nothing assigns become constants, even where an inner scope assigns its own", () => {
  expect(withConstants("var a=1,b=2,c,d=[];function f(a){a++;b++;d[0]=a}"))
    .toBe("const a=1;var b=2,c;const d=[];function f(a){a++;b++;d[0]=a}");
});

test("exports keep their names and values, and an assigned one stays live", async () => {
  const code = withConstants("var a=2,n=0;function f(){n+=a}export{a as step,n,f};");
  const module = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  module.f();
  expect([module.step, module.n]).toEqual([2, 2]);
  expect(code).not.toContain("a as step");
});
