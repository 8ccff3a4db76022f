// Optional content (ISO 32000-2, 8.11). Groups are told apart by the identity of their dictionaries.
import type { LayerCondition, LayerStates } from "../scene/items.ts";
import { Dict, type PdfValue } from "../syntax/objects.ts";

type Test = (states: LayerStates) => boolean;

const parsed = new WeakMap<Dict, LayerCondition>();
/** Terms of one visibility expression. References let a small one stand for a huge or endless one. */
const MOST_TERMS = 1000;

/** An entry that holds one item or an array of them. */
const listAt = (dict: Dict | undefined, key: string) => dict?.array(key) ?? (dict?.has(key) ? [dict.get(key)] : []);
const dictsAt = (dict: Dict | undefined, key: string) => listAt(dict, key).filter((item) => item instanceof Dict);

/** An optional content group or membership dictionary. */
export function parseLayerCondition(source: Dict): LayerCondition {
  let condition = parsed.get(source);
  if (condition) return condition;
  const isMembership = source.name("Type") === "OCMD" || source.has("OCGs") || source.has("VE");
  condition = isMembership
    ? expressionCondition(source) ?? policyCondition(source)
    : { source, groups: [source], isVisible: (states) => states(source) };
  parsed.set(source, condition);
  return condition;
}

function policyCondition(source: Dict): LayerCondition {
  const groups = dictsAt(source, "OCGs");
  const policy = source.name("P");
  const wanted = policy !== "AnyOff" && policy !== "AllOff";
  const quantifier = policy === "AllOn" || policy === "AllOff" ? "every" : "some";
  return {
    source,
    groups,
    isVisible: (states) => !groups.length || groups[quantifier]((group) => states(group) === wanted),
  };
}

function expressionCondition(source: Dict): LayerCondition | undefined {
  const groups = new Set<Dict>();
  let terms = 0;
  function compile(term: PdfValue): Test | undefined {
    if (++terms > MOST_TERMS) return;
    if (term instanceof Dict) {
      groups.add(term);
      return (states) => states(term);
    }
    if (!Array.isArray(term)) return;
    const operator = source.resolve(term[0]);
    const operands = term.slice(1).flatMap((operand) => compile(source.resolve(operand)) ?? []);
    if (!operands.length) return;
    if (operator === "Not") return (states) => !operands[0](states);
    if (operator === "And") return (states) => operands.every((test) => test(states));
    if (operator === "Or") return (states) => operands.some((test) => test(states));
  }
  const isVisible = compile(source.get("VE"));
  if (terms <= MOST_TERMS) return isVisible && { source, groups: [...groups], isVisible };
  source.file.context.warn("damaged-object", `A visibility expression of over ${MOST_TERMS} terms is ignored`);
}

function intentsOf(dict: Dict | undefined): PdfValue[] {
  return dict?.has("Intent") ? listAt(dict, "Intent") : ["View"];
}

/** What a group's Usage recommends on screen at 100%; undefined if it says nothing under these categories. */
function recommendedState(group: Dict, categories: PdfValue[]): boolean | undefined {
  const usage = group.dict("Usage");
  const states = categories.flatMap((category) => {
    const entry = typeof category === "string" ? usage?.dict(category) : undefined;
    if (entry && category === "Zoom") return (entry.number("min") ?? 0) <= 1 && 1 < (entry.number("max") ?? Infinity);
    const state = entry?.name(`${category}State`);
    return state ? state !== "OFF" : [];
  });
  return states.length ? states.every(Boolean) : undefined;
}

/** The states in which the document opens for viewing. */
export function defaultLayerStates(catalog: Dict): LayerStates {
  const properties = catalog.dict("OCProperties"), configuration = properties?.dict("D");
  if (!configuration) return () => true;
  const states = new Map<Dict, boolean>();
  const baseState = configuration.name("BaseState") !== "OFF";
  for (const group of dictsAt(properties, "OCGs")) states.set(group, baseState);
  for (const group of dictsAt(configuration, "ON")) states.set(group, true);
  for (const group of dictsAt(configuration, "OFF")) states.set(group, false);
  // Viewers hide a group whose usage says so, even if no usage application names it.
  for (const group of states.keys()) if (recommendedState(group, ["View"]) === false) states.set(group, false);
  for (const application of dictsAt(configuration, "AS")) {
    if (application.name("Event") !== "View") continue;
    for (const group of dictsAt(application, "OCGs")) {
      const state = recommendedState(group, listAt(application, "Category"));
      if (state !== undefined) states.set(group, state);
    }
  }
  // A group meant for another purpose has no effect on visibility.
  const intents = intentsOf(configuration);
  for (const group of states.keys()) {
    const applies = intents.includes("All") ||
      intentsOf(group).some((intent) => intent === "All" || intents.includes(intent));
    if (!applies) states.delete(group);
  }
  return (group) => states.get(group) ?? true;
}
