// The time that workerd takes to start with this is its own, and no engine's.
export default { fetch: (): Response => new Response() };
