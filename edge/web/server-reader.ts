// A document that is uploaded, and read through the HTTP API.
import { Failure, type Reader, type Secrets } from "./reader.ts";

const RETRIES = 3;
const unreachable = (): Failure => new Failure("io", "The server cannot be reached");

export async function openOnServer(file: File, secrets: Secrets, onProgress: (share: number) => void): Promise<Reader> {
  const headers: Record<string, string> = {};
  if (secrets.token) headers["Authorization"] = `Bearer ${secrets.token}`;
  if (secrets.password) headers["X-PDF-Password"] = encodeURIComponent(secrets.password);
  const { id, pageCount } = await (await checked(await upload(file, headers, onProgress))).json();
  const url = new URL(`v1/documents/${id}`, location.href).href;

  async function get(path: string): Promise<Response> {
    for (let attempt = 0;; attempt++) {
      const response = await fetch(url + path, { headers }).catch(() => Promise.reject(unreachable()));
      const seconds = Number(response.headers.get("Retry-After"));
      if (!seconds || attempt === RETRIES) return checked(response);
      await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
    }
  }
  const json = async (path: string) => (await get(path)).json();
  const blob = async (path: string) => (await get(path)).blob();

  return {
    pageCount,
    url,
    size: (page) => json(`/pages/${page}`),
    thumbnail: (page) => blob(`/pages/${page}/thumbnail`),
    tile: async (page, z, x, y) => createImageBitmap(await blob(`/pages/${page}/tiles/${z}/${x}/${y}`)),
    content: async (page) =>
      (await json(`/extract?format=json&include=links&pages=${page}`)).pages[0] ?? { blocks: [], links: [] },
    blocks: (pages) => json(`/content?pages=${pages}`),
    outline: async () => (await json("/extract?format=json&include=outline&pages=1")).outline,
    exported: (format) => blob(`/extract?format=${format}`),
    search: (text, from) =>
      json(`/search?q=${encodeURIComponent(text)}&from=${from}&ignoreCase=true&ignoreAccents=true`),
    close: () => void fetch(url, { method: "DELETE", headers, keepalive: true }).catch(() => {}),
  };
}

/** `fetch` does not report the progress of an upload. */
function upload(file: File, headers: Record<string, string>, onProgress: (share: number) => void): Promise<Response> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", "v1/documents");
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 0);
    request.onload = () => resolve(new Response(request.responseText, { status: request.status }));
    request.onerror = () => reject(unreachable());
    request.send(file);
  });
}

async function checked(response: Response): Promise<Response> {
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new Failure(problem.code ?? "io", problem.detail ?? `The server answered with status ${response.status}`);
}
