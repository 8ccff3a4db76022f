// The tabs beside the pages.
import { byId } from "./dom.ts";

export function addTabs(onSelect: () => void): void {
  const tabs = [...byId("tabs").querySelectorAll("button")];
  function select(chosen: HTMLElement): void {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls")!).hidden = tab !== chosen;
    }
    onSelect();
  }
  tabs.forEach((tab, index) => {
    tab.onclick = () => select(tab);
    tab.onkeydown = ({ key }) => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return;
      const next = tabs.at((index + (key === "ArrowLeft" ? -1 : 1)) % tabs.length)!;
      select(next);
      next.focus();
    };
  });
  select(tabs[0]);
}
