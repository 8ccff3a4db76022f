// Stored documents as wholes.
import { z } from "@hono/zod-openapi";
import { extract } from "../../extraction/exports.ts";
import { searchFrom } from "../../extraction/search.ts";
import { progressOf, startRun } from "../../rendering/render-ahead.ts";
import { Store, type StoredDocument } from "../../storage/document-store.ts";
import { uploadOf } from "../inputs/body.ts";
import { passwordOf } from "../inputs/input.ts";
import { notFound } from "../problem.ts";
import {
  AheadProgress,
  AheadQuery,
  answers,
  DocumentPath,
  EXTRACT_ANSWERS,
  ExtractQuery,
  flag,
  integer,
  jsonAnswers,
  PasswordHeader,
  PDF_BODY,
} from "../schemas.ts";
import { jsonAnswer, jsonListOf, jsonOf } from "../streamed-answers.ts";
import { type Api, findDocument, linkTo } from "./api.ts";

const Description = z.object({
  id: z.string(),
  pageCount: z.int(),
  size: z.int().describe("In bytes"),
  uploaded: z.iso.datetime(),
  version: z.string().describe("The PDF version"),
  title: z.string().optional(),
  author: z.string().optional(),
}).openapi("Document");

const SearchQuery = z.object({
  q: z.string().min(1).max(1000).describe("The text to find"),
  from: integer(1).default(1).describe("The first page to search"),
  ignoreCase: flag("Takes capital and small letters as the same"),
  ignoreAccents: flag("Takes letters with and without accents as the same"),
  wholeWords: flag("Matches only whole words"),
});

const Matches = z.object({
  matches: z.array(z.looseObject({ page: z.int(), text: z.string(), line: z.string() })),
  next: z.int().optional().describe("The `from` that goes on, if pages are left"),
});

async function describe({ id, size, uploaded, open }: StoredDocument): Promise<z.infer<typeof Description>> {
  const doc = await open(), { title, author } = await doc.metadata();
  return { id, pageCount: doc.pageCount, size, uploaded: uploaded.toISOString(), version: doc.version, title, author };
}

export function addDocumentRoutes(api: Api): void {
  const path = "/v1/documents/{id}", request = { params: DocumentPath, headers: PasswordHeader };

  api.openapi({
    method: "post",
    path: "/v1/documents",
    summary: "Store the PDF in the body",
    request: { headers: PasswordHeader, body: PDF_BODY },
    responses: jsonAnswers("The stored document", Description, 201),
  }, async (c) => {
    const { raw } = c.req, scope = c.var.tessera;
    const description = await new Store(scope).add(uploadOf(raw, scope, "documentBytes"), passwordOf(raw), describe);
    return c.json(description, 201, { Location: linkTo(c, `/v1/documents/${description.id}`) });
  });

  api.openapi({
    method: "get",
    path,
    summary: "Describe a stored document",
    request,
    responses: jsonAnswers("The document", Description),
  }, async (c) => c.json(await describe(await findDocument(c, c.req.valid("param").id))));

  api.openapi({
    method: "delete",
    path,
    summary: "Remove a stored document",
    request: { params: DocumentPath },
    responses: answers(204, "The document and its images are unreachable"),
  }, async (c) => {
    const { id } = c.req.valid("param"), store = new Store(c.var.tessera), existed = await store.has(id);
    // Even if it did not, so that asking again finishes a removal that failed half-way.
    await store.remove(id);
    if (!existed) throw notFound("There is no such document");
    return c.body(null, 204);
  });

  api.openapi({
    method: "get",
    path: `${path}/extract`,
    summary: "Extract from a stored document",
    request: { ...request, query: ExtractQuery },
    responses: EXTRACT_ANSWERS,
  }, async (c) => extract(await findDocument(c, c.req.valid("param").id), c.req.valid("query"), c.var.tessera));

  api.openapi({
    method: "get",
    path: `${path}/content`,
    summary: "List a stored document's headings, paragraphs, lists, tables and figures, with their places",
    request: { ...request, query: ExtractQuery.pick({ pages: true, removeHeadersAndFooters: true }) },
    responses: jsonAnswers("What `doc.content()` gives", z.array(z.looseObject({ kind: z.string() }))),
  }, async (c) => {
    const doc = await (await findDocument(c, c.req.valid("param").id)).open();
    return jsonAnswer(jsonListOf(doc.content(c.req.valid("query"))), c.var.tessera);
  });

  api.openapi({
    method: "get",
    path: `${path}/search`,
    summary: "Search a stored document",
    request: { ...request, query: SearchQuery },
    responses: jsonAnswers("The matches, with their boxes and quads", Matches),
  }, async (c) => {
    const { q, from, ...options } = c.req.valid("query"), stored = await findDocument(c, c.req.valid("param").id);
    return jsonAnswer(jsonOf(await searchFrom(await stored.open(), from, q, options)), c.var.tessera);
  });

  api.openapi({
    method: "post",
    path: `${path}/renders`,
    summary: "Render every page's thumbnail or tiles into the cache",
    request: { params: DocumentPath, query: AheadQuery },
    responses: jsonAnswers("The run has started; poll its Location", AheadProgress, 202),
  }, async (c) => {
    const stored = await findDocument(c, c.req.valid("param").id);
    const progress = await startRun(stored, c.req.valid("query"), c.var.tessera);
    return c.json(progress, 202, { Location: linkTo(c, `/v1/documents/${stored.id}/renders/${progress.id}`) });
  });

  api.openapi({
    method: "get",
    path: `${path}/renders/{run}`,
    summary: "Tell how far a run has come",
    request: { params: DocumentPath.extend({ run: z.string() }) },
    responses: jsonAnswers("The progress", AheadProgress),
  }, async (c) => {
    const { id, run } = c.req.valid("param");
    return c.json(await progressOf(id, run, c.var.tessera));
  });
}
