// Invented names, figures and sentences.
import type { Random } from "./source.ts";

const list = (text: string): string[] => text.split(", ");
const SUBJECTS = list(
  "The committee, Each supplier, Our regional office, The tenant, A second inspection, The harbour authority, Every member of staff, The maintenance team, This agreement, The auditor",
);
const VERBS = list(
  "will review, has approved, must record, recommends, continues to monitor, did not receive, is responsible for, has postponed, expects to publish",
);
const OBJECTS = list(
  "the quarterly statement, all outstanding deliveries, the revised timetable, a long-term storage contract, the temperature of the warehouse, the annual subscription, any damaged equipment, the transport arrangements",
);
const ENDINGS = list(
  "before the end of March, within 30 days of the request, in accordance with the published procedure, unless Northmere Council objects, at no further cost to the customer, as soon as the weather allows, for a fee of 1,250.00 a year, together with the supporting documents",
);
const NOUNS = list(
  "Budget, Delivery, Safety, Storage, Training, Payment, Transport, Quality, Repairs, Members, Energy, Planning, Records, Access, Insurance, Results",
);
const QUALITIES = list("Annual, Regional, General, Shared, Future, Routine, Current, Special");
const GOODS = list(
  "Copper pipe 15 mm, Oak shelf, Printer paper A4, Safety boots, LED panel, Garden hose, Window seal, Ceramic tile, Cable tray, Paint roller, Door closer, Water filter",
);
const DETAILS = list(
  "supplied in boxes of twelve with fixing screws, including delivery to the second floor, made to measure from the drawing agreed in May, with a five year guarantee",
);
const FIRMS = list(
  "Aldermoor Supplies Ltd, Brackwater Foods, Corrin & Vale, Dunhallow Freight, Eskery Print Works, Farrowgate Energy, Glenmarrow Clinic",
);
const PEOPLE = list(
  "Mara Ostwick, Teodor Halm, Ines Varrow, Pavel Quist, Noor Ellery, Jun Marwood, Odile Brack, Sam Tarrant",
);
const TOWNS = list("Northmere, Easterby, Kelwick, Port Ansel, Thornbeck, Upper Lind");
const MONTHS = list("Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec");

export class Words {
  readonly #random: Random;
  readonly #titles = new Set<string>();

  constructor(random: Random) {
    this.#random = random;
  }

  good = (): string => this.#random.pick(GOODS);
  detail = (): string => this.#random.pick(DETAILS);
  firm = (): string => this.#random.pick(FIRMS);
  person = (): string => this.#random.pick(PEOPLE);
  town = (): string => this.#random.pick(TOWNS);
  noun = (): string => this.#random.pick(NOUNS);
  code = (prefix: string): string => `${prefix}-${this.#random.whole(1000, 9999)}`;
  date = (): string => `${this.#random.whole(1, 28)} ${this.#random.pick(MONTHS)} 2026`;
  money = (most: number = 5000): string =>
    (this.#random.whole(100, most * 100) / 100).toLocaleString("en", { minimumFractionDigits: 2 });
  address = (): string[] => [
    this.firm(),
    `${this.#random.whole(1, 99)} ${this.#random.pick(list("Mill Lane, Quay Street, Station Road"))}`,
    `${this.town()} NM${this.#random.whole(1, 9)} 4QT`,
  ];
  clause = (): string => [SUBJECTS, VERBS, OBJECTS].map((words) => this.#random.pick(words)).join(" ");
  sentence = (): string => `${this.clause()} ${this.#random.pick(ENDINGS)}.`;
  text = (least: number, most: number): string =>
    Array.from({ length: this.#random.whole(least, most) }, this.sentence).join(" ");

  /** Never the same twice, so that each can be told apart. */
  title(): string {
    const title = `${this.#random.pick(QUALITIES)} ${this.noun().toLowerCase()}`;
    return this.#titles.has(title) ? this.title() : (this.#titles.add(title), title);
  }
}
