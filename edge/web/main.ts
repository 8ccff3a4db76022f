// The web page: opens a file on the server or in this browser, and wires the controls to it.
import { openInBrowser } from "./browser-reader.ts";
import { byId } from "./dom.ts";
import { askSecret, busy, clearError, showError, showStatus } from "./feedback.ts";
import { curl } from "./export-panel.ts";
import { addGestures, addKeys, ZOOM_STEP } from "./gestures.ts";
import { layMosaic } from "./mosaic.ts";
import { Failure, type Reader, type Secrets } from "./reader.ts";
import { addSelection } from "./selection.ts";
import { openOnServer } from "./server-reader.ts";
import { Session } from "./session.ts";
import { addTabs } from "./tabs.ts";

const PRIVACY = {
  server: "The file is uploaded, and deleted when you leave this page.",
  browser: "The file stays on this device. Nothing is uploaded.",
};
const PAGE_KEYS = new Map([["ArrowUp", -1], ["ArrowLeft", -1], ["ArrowDown", 1], ["ArrowRight", 1]]);

const view = byId("view"), pageBox = byId<HTMLInputElement>("page-number"), picker = byId<HTMLInputElement>("file");
const modes = [...document.querySelectorAll<HTMLInputElement>("[name=mode]")];
let session: Session | undefined, token: string | undefined, latest = 0;

const mode = () => modes.find(({ checked }) => checked)!.value as keyof typeof PRIVACY;
const turn = (pages: number) => session?.turn(pages);
const viewer = () => session?.viewer;

/** Asks for a token or a password as often as one is needed. */
async function openReader(file: File, secrets: Secrets): Promise<Reader> {
  const open = mode() === "server" ? openOnServer : openInBrowser;
  const onProgress = (share: number) =>
    share < 1 ? showStatus(`Uploading: ${Math.round(share * 100)}%`, share) : showStatus("Opening…");
  for (;;) {
    try {
      showStatus("Opening…");
      return await busy(open(file, secrets, onProgress).finally(() => showStatus("")));
    } catch (error) {
      const code = error instanceof Failure && error.code;
      if (code === "unauthorized") {
        const reason = token
          ? "That token is wrong."
          : "This server needs a token. Rendering in this browser does not.";
        if ((token = secrets.token = await askSecret("API token", reason))) continue;
      } else if (code === "password-required" || code === "wrong-password") {
        const reason = secrets.password ? "That password is wrong." : `${file.name} is protected.`;
        if ((secrets.password = await askSecret("Password", reason))) continue;
      }
      throw error;
    }
  }
}

async function open(file: File | undefined, page: number = 1, password?: string): Promise<void> {
  if (!file) return;
  const attempt = ++latest, secrets = { token, password };
  clearError();
  try {
    const reader = await openReader(file, secrets), isFirst = !session;
    if (attempt !== latest) return reader.close();
    session?.close();
    showWorkspace(true);
    session = new Session(file, secrets, reader);
    if (isFirst && document.activeElement?.getAttribute("name") !== "mode") view.focus({ preventScroll: true });
    await session.start(page);
  } catch (error) {
    if (attempt === latest) showError(`${file.name} could not be opened`, error);
  }
}

function close(): void {
  session?.close();
  session = undefined;
}

function showWorkspace(shown: boolean): void {
  byId("welcome").hidden = shown;
  byId("workspace").hidden = byId("open-another").hidden = !shown;
  if (!shown) byId("file-name").textContent = "";
}

async function openSample(): Promise<void> {
  try {
    const response = await busy(fetch("sample.pdf"));
    await open(new File([await response.blob()], "sample.pdf"));
  } catch (error) {
    showError("The sample could not be loaded", error);
  }
}

/** The old session ends first, so that the switch never says one thing while the page does the other. */
async function changeMode(): Promise<void> {
  const before = session;
  byId("privacy").textContent = PRIVACY[mode()];
  if (!before) return;
  close();
  await open(before.file, before.page, before.secrets.password);
  if (!session) showWorkspace(false);
}

const CLICKS: Record<string, () => unknown> = {
  "choose": () => picker.click(),
  "open-another": () => picker.click(),
  "sample": openSample,
  "dismiss": clearError,
  "previous": () => turn(-1),
  "next": () => turn(1),
  "zoom-in": () => viewer()?.zoomBy(ZOOM_STEP),
  "zoom-out": () => viewer()?.zoomBy(1 / ZOOM_STEP),
  "fit": () => viewer()?.fit(),
  "boxes": () => {
    byId("boxes").ariaPressed = String(byId("boxes").ariaPressed !== "true");
    viewer()?.redraw();
  },
};
for (const [id, action] of Object.entries(CLICKS)) byId(id).addEventListener("click", action);
for (const input of modes) input.onchange = changeMode;

picker.onchange = () => {
  open(picker.files?.[0]);
  picker.value = "";
};
byId("search-form").onsubmit = (event) => {
  event.preventDefault();
  session?.finder.search(byId<HTMLInputElement>("query").value);
};
pageBox.onfocus = () => pageBox.select();
pageBox.onchange = () => {
  const wanted = /^\d+$/.test(pageBox.value.trim()) && Number(pageBox.value);
  if (wanted !== false) session?.go(wanted);
  pageBox.value = `${session?.page}`;
};
pageBox.onkeydown = ({ key }) => void (key === "Enter" && view.focus({ preventScroll: true }));
byId("pages").onkeydown = (event) => {
  if (!PAGE_KEYS.has(event.key)) return;
  event.preventDefault();
  turn(PAGE_KEYS.get(event.key)!);
};
document.ondragover = document.ondragleave = document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.toggle("dragging", event.type === "dragover");
  if (event.type === "drop") open(event.dataTransfer?.files[0]);
};
addEventListener("pagehide", () => {
  close();
  showWorkspace(false);
});

addTabs(() => session?.content.scrollToPage());
addGestures(view, viewer);
addKeys(view, viewer, turn);
addSelection(view);
layMosaic(byId("mosaic"));
changeMode();
byId("first-command").textContent = curl("v1/render?page=1&width=800", "sample.pdf", {}, "page.png");
