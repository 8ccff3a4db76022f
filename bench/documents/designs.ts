// The designs. Each makes a different document for each seed.
import {
  across,
  address,
  bold,
  bullets,
  cards,
  type Design,
  goods,
  heading,
  pairs,
  paragraph,
  side,
  table,
  times,
  totals,
} from "./parts.ts";
import type { Node, Random, Theme } from "./source.ts";
import type { Words } from "./words.ts";

export const DESIGNS: Record<string, Design> = {
  invoice: (r, w) => [
    heading(1, `Invoice ${w.code("IN")}`),
    r.chance(0.5)
      ? side([1, 1], [address(w, "Bill to")], [address(w, "Deliver to", r.pick(["left", "right"]))])
      : side([1, 1], [address(w)], [pairs(r, [["Date", w.date()], ["Order", w.code("PO")], ["Terms", "30 days net"]])]),
    table(
      r,
      "lLrrr",
      [["Code", "Description", "Qty", "Price", "Amount"]],
      times(r.whole(2, 12), () => [w.code("K"), goods(r, w), `${r.whole(1, 40)}`, w.money(200), w.money()]),
    ),
    totals(r, w),
    paragraph(w.text(1, 3)),
  ],
  statement: (r, w) => [
    heading(1, "Account statement"),
    pairs(r, [["Holder", w.person()], ["Sort code", "40-11-62"], ["Account", `${r.whole(10_000_000, 99_999_999)}`], [
      "Issued",
      w.date(),
    ]], 2),
    table(
      r,
      "lLrrr",
      [["Date", "Details", "Paid out", "Paid in", "Balance"]],
      times(r.whole(8, 70), () => {
        const paid = r.chance(0.75) ? [w.money(300), ""] : ["", w.money()];
        return [
          w.date(),
          r.chance(0.3) ? `${w.firm()}\nReference ${w.code("R")}` : w.firm(),
          ...paid,
          r.chance(0.7) ? w.money() : "",
        ];
      }),
    ),
    paragraph(w.text(1, 2)),
  ],
  payslip: (r, w) => {
    const half = (name: string) =>
      table(r, "Lr", [[name, "Amount"]], [
        ...times(r.whole(3, 5), () => [w.title(), w.money(900)]),
        bold([`Total ${name.toLowerCase()}`, w.money()]),
      ]);
    const left = half("Payments");
    return [
      heading(1, "Pay advice"),
      pairs(
        r,
        [["Name", w.person()], ["Staff number", w.code("S")], ["Office", w.town()], ["Paid on", w.date()]],
        r.pick([1, 2]),
      ),
      side([1, 1], [left], [{ ...half("Deductions"), style: left.style }]),
      pairs(r, [["Net pay", w.money()], ["Paid this year", w.money(40_000)]], 1, true),
      paragraph(w.text(2, 3)),
    ];
  },
  accounts: (r, w) => {
    const figures = () =>
      times(
        4,
        () =>
          r.chance(0.15) ? `(${r.whole(10, 999)})` : r.chance(0.08) ? "–" : r.whole(100, 99_999).toLocaleString("en"),
      );
    const head = [["", { text: "Group", columnSpan: 2 }, null, { text: "Parent company", columnSpan: 2 }, null], [
      "",
      "2026",
      "2025",
      "2026",
      "2025",
    ]];
    const section = () => [
      across(w.title(), 5),
      ...times(r.whole(2, 5), () => [w.title(), ...figures()]),
      bold([`Total ${w.noun().toLowerCase()}`, ...figures()]),
    ];
    return [
      heading(1, "Statement of income"),
      paragraph(w.text(1, 2)),
      table(r, "Lrrrr", head, times(3, section).flat()),
      heading(2, "Notes"),
      paragraph(w.text(2, 4)),
    ];
  },
  contract: (r, w) => [
    heading(1, "Agreement for the supply and maintenance of refrigeration equipment at the Northmere depot"),
    paragraph(w.text(2, 3)),
    ...times(r.whole(5, 9), (n): Node[] => [heading(2, `${n + 1}. ${w.title()}`), {
      kind: "list",
      items: times(r.whole(2, 4), (m) => ({
        label: `${n + 1}.${m + 1}`,
        text: w.text(1, 3),
        items: r.chance(0.3) ? times(3, (k) => ({ label: `(${"abc"[k]})`, text: `${w.clause().toLowerCase()};` })) : [],
      })),
    }]).flat(),
  ],
  paper: (r, w) => [
    heading(1, `${w.title()} in coastal warehouses: a study of twelve sites over three winters`),
    { kind: "lines", lines: [`${w.person()} and ${w.person()}`], align: "center" },
    {
      kind: "columns",
      nodes: times(r.whole(4, 6), (n) => [
        heading(2, `${n + 1} ${w.title()}`),
        paragraph(`${w.text(2, 5)}^${n + 1} ${w.text(1, 4)}`),
        ...n === 2
          ? [table(r, "Lrr", [["Site", "Days", "Loss"]], times(4, () => [w.town(), `${r.whole(5, 90)}`, w.money(20)]))]
          : [],
        ...n % 2 ? [heading(3, `${n + 1}.1 ${w.title()}`)] : [],
        ...times(r.whole(1, 3), () => paragraph(w.text(3, 7))),
      ]).flat(),
    },
  ],
  resume: (r, w) => {
    const aside = ["Contact", "Skills", "Languages"].map((title): Node => ({
      kind: "lines",
      lines: [title, ...times(3, () => w.title())],
      boldFirst: true,
    }));
    const main = times(3, () => [heading(2, w.title()), paragraph(w.text(1, 2)), bullets(r, w)]).flat();
    return [heading(1, w.person()), r.chance(0.5) ? side([1, 3], aside, main) : side([3, 1], main, aside)];
  },
  newsletter: (r, w) => [
    heading(1, `${w.town()} news`),
    heading(2, w.title()),
    paragraph(w.text(2, 4)),
    ...times(r.whole(1, 2), () => cards(r, times(3, () => [heading(3, w.title()), paragraph(w.text(1, 2))]))),
    side([1, 1], [heading(2, w.title()), bullets(r, w)], [
      heading(2, w.title()),
      table(r, "Llr", [["Event", "Where", "Seats"]], times(4, () => [w.noun(), w.town(), `${r.whole(10, 200)}`])),
    ]),
  ],
  timetable: (r, w) => [
    heading(1, "Programme"),
    ...times(2, (day) => [
      heading(2, `Day ${day + 1}: ${w.title().toLowerCase()}`),
      table(
        r,
        "lLll",
        [["Time", "Session", "Speaker", "Room"]],
        times(
          r.whole(4, 7),
          (
            i,
          ) => [
            `${9 + i}:${r.pick(["00", "30"])}`,
            r.chance(0.4) ? w.sentence().slice(0, -1) : w.title(),
            r.chance(0.8) ? w.person() : "",
            w.town(),
          ],
        ),
      ),
    ]).flat(),
  ],
  manual: (r, w) => [
    heading(1, "Installation guide"),
    ...times(r.whole(3, 5), (n): Node[] => [
      heading(2, w.title()),
      paragraph(w.text(1, 3)),
      n % 2
        ? bullets(r, w, true)
        : { kind: "list", items: times(3, (k) => ({ label: `${k + 1}.`, text: w.text(1, 2) })) },
      ...n % 2 ? [] : [heading(3, w.title()), {
        kind: "code" as const,
        text: `for site in sites:\n    if site.load > ${
          r.whole(2, 90)
        }:\n        alert(site)   # once\nprint("done ${n}")`,
      }],
    ]).flat(),
  ],
  report: (r, w) => {
    const titles = times(4, () => w.title());
    return [
      heading(1, "Annual review"),
      cards(
        r,
        times(
          3,
          () => [{ kind: "lines", lines: [w.title()] }, {
            kind: "lines",
            lines: [w.money(90_000)],
            scale: 1.7,
            boldFirst: true,
          }],
        ),
      ),
      ...titles.flatMap((title, n): Node[] => [
        heading(2, title),
        paragraph(w.text(3, 8)),
        ...n === 1
          ? [{
            kind: "chart" as const,
            values: times(5, () => r.whole(20, 100)),
            labels: times(5, (i) => `${2021 + i}`),
          }, { kind: "lines" as const, lines: [`Figure 1. ${w.title()}`] }]
          : [],
        paragraph(w.text(2, 6)),
      ]),
    ];
  },
  results: (r, w) => [
    heading(1, "Test certificate"),
    side([1, 1], [address(w, "Client")], [
      pairs(r, [["Sample", w.code("W")], ["Received", w.date()], ["Analyst", w.person()]]),
    ]),
    table(
      r,
      "Llrrrc",
      [[
        { text: "Test", rowSpan: 2 },
        { text: "Unit", rowSpan: 2 },
        { text: "Measured value", columnSpan: 3 },
        null,
        null,
        { text: "Passed", rowSpan: 2 },
      ], [null, null, "First", "Second", "Third", null]],
      times(
        r.whole(4, 10),
        () => [
          w.title(),
          r.pick(["mg/L", "%", "kPa"]),
          ...times(3, () => r.chance(0.1) ? "<0.5" : w.money(90)),
          r.pick(["Yes", "No"]),
        ],
      ),
    ),
    heading(2, "Remarks"),
    paragraph(w.text(2, 3)),
  ],
  comparison: (r, w) => [
    heading(1, "Choose a plan"),
    paragraph(w.text(1, 2)),
    table(
      r,
      "Lccc",
      [["", "Basic", "Standard", "Premium"]],
      times(
        r.whole(4, 9),
        () => [w.title(), ...times(3, () => r.pick(["Yes", "Yes", "No", "", "5 users", "On request"]))],
      ),
    ),
    heading(2, "Definitions"),
    table(r, "lL", [["Term", "Meaning"]], times(r.whole(3, 6), () => [w.title(), w.text(1, 3)])),
    paragraph(w.text(1, 2)),
  ],
  application: (r, w) => [
    heading(1, "Application for membership"),
    ...times(3, () => [
      heading(2, w.title()),
      r.chance(0.5)
        ? pairs(r, [["Full name", w.person()], ["Employer", w.firm()], ["Date of birth", w.date()], [
          "Reason",
          w.text(1, 2),
        ]])
        : cards(r, times(3, () => [{ kind: "lines", lines: [w.title(), w.code("N")], boldFirst: true }])),
    ]).flat(),
    heading(2, "Declaration"),
    paragraph(w.text(2, 3)),
  ],
  delivery: (r, w) => [
    side([1, 1], [heading(1, "Delivery note")], [address(w, undefined, "right")]),
    side([1, 1, 1], [address(w, "Sender")], [address(w, "Receiver")], [
      pairs(r, [["Number", w.code("D")], ["Sent", w.date()]]),
    ]),
    table(r, "llr", [["Carrier", "Service", "Parcels"]], [[w.firm(), "Next day", `${r.whole(1, 9)}`]]),
    table(
      r,
      "rLrrl",
      [["Line", "Article", "Ordered", "Sent", "Remark"]],
      times(
        r.whole(1, 9),
        (
          i,
        ) => [
          `${i + 1}`,
          `${w.good()}\n${w.code("EAN")}`,
          `${r.whole(5, 90)}`,
          `${r.whole(1, 90)}`,
          r.chance(0.2) ? "To follow" : "",
        ],
      ),
    ),
    paragraph(w.text(1, 2)),
  ],
  prices: (r, w) => [
    heading(1, "Price list"),
    ...times(r.whole(2, 4), () => [
      heading(2, w.title()),
      table(
        r,
        "Llrr",
        [["Article", "Pack", "Price without\ntax", "Price with\ntax"]],
        times(
          r.whole(2, 14),
          () => [
            goods(r, w),
            `${r.whole(1, 50)} pieces`,
            `$ ${w.money(90)}`,
            r.chance(0.1) ? "on request" : `$ ${w.money(99)}`,
          ],
        ),
      ),
    ]).flat(),
  ],
};

/** Kept out of development, so that their first score says how well new designs are read. */
export const HELD_OUT: Record<string, Design> = {
  quotation: (r, w) => [
    side([1, 1], [address(w, "From")], [{ kind: "lines", lines: [`Quote ${w.code("Q")}`, w.date()], align: "right" }]),
    heading(1, `Quotation for ${w.title().toLowerCase()}`),
    paragraph(w.text(1, 2)),
    table(
      r,
      "rLrlr",
      [["No.", "Work", "Quantity", "Unit", "Net\namount"]],
      times(
        2,
        () => [
          across(w.title(), 5),
          ...times(
            r.whole(2, 4),
            (i) => [`${i + 1}`, goods(r, w), `${r.whole(1, 300)}`, r.pick(["m", "each", "hours"]), w.money()],
          ),
        ],
      ).flat(),
    ),
    totals(r, w),
    heading(2, "Terms"),
    bullets(r, w),
    side([1, 1], [{ kind: "lines", lines: ["For the supplier", w.person()] }], [{
      kind: "lines",
      lines: ["For the customer", w.person()],
    }]),
  ],
  minutes: (r, w) => [
    heading(1, "Minutes of the board"),
    pairs(r, [["Date", w.date()], ["Place", `${w.town()} Town Hall`], ["Chair", w.person()], [
      "Present",
      times(3, w.person).join(", "),
    ]]),
    ...times(
      r.whole(3, 6),
      (
        n,
      ) => [
        heading(2, `${n + 1}. ${w.title()}`),
        paragraph(w.text(2, 5)),
        ...r.chance(0.5) ? [bullets(r, w, true)] : [],
      ],
    ).flat(),
    heading(2, "Actions"),
    table(r, "Lll", [["Action", "Owner", "Due"]], times(r.whole(3, 6), () => [w.text(1, 2), w.person(), w.date()])),
  ],
  timesheet: (r, w) => [
    heading(1, "Weekly timesheet"),
    pairs(r, [["Team", w.noun()], ["Week", `${r.whole(1, 52)}`], ["Manager", w.person()], ["Site", w.town()]], 2),
    table(
      r,
      "Lrrrrrr",
      [["Name", "Mon", "Tue", "Wed", "Thu", "Fri", "Total"]],
      times(
        r.whole(5, 14),
        () => [w.person(), ...times(5, () => r.chance(0.3) ? "" : `${r.whole(2, 9)}.5`), `${r.whole(10, 45)}.0`],
      ),
    ),
    table(r, "Lrr", [["Project", "Hours", "Cost"]], times(3, () => [w.title(), `${r.whole(5, 90)}`, w.money()])),
    paragraph(w.text(1, 2)),
  ],
  policy: (r, w) => [
    heading(1, "Schedule of insurance"),
    cards(r, [[address(w, "Insured")], [address(w, "Broker")]]),
    heading(2, "Cover"),
    table(
      r,
      "Lcrr",
      [["Section", "Included", "Limit of\ncover", "Excess per\nclaim"]],
      times(
        r.whole(4, 8),
        () => r.chance(0.7) ? [w.title(), "Yes", `£${w.money(90_000)}`, `£${w.money(500)}`] : [w.title(), "No", "", ""],
      ),
    ),
    heading(2, "Conditions"),
    { kind: "columns", nodes: times(r.whole(4, 6), () => [heading(3, w.title()), paragraph(w.text(2, 4))]).flat() },
  ],
};

export function themeOf(r: Random, w: Words): Theme {
  const size = r.whole(17, 23) / 2;
  return {
    face: r.pick(["sans", "sans", "sans", "serif", "serif", "serif", "mono"]),
    size,
    leading: r.whole(115, 150) / 100,
    gap: size * r.whole(6, 14) / 10,
    margin: r.whole(40, 72),
    padding: r.whole(1, 10),
    inset: r.whole(3, 10),
    snug: r.chance(0.25),
    centredHeads: r.chance(0.25),
    tableScale: r.pick([1, 1, 0.9, 0.8]),
    accent: r.pick(["#000000", "#1f4e79", "#7a1f2b", "#1d6b52"]),
    justify: r.chance(0.35),
    scales: r.pick([[2, 1.4, 1.15], [1.7, 1.25, 1], [1.5, 1.2, 1], [2.4, 1.5, 1.2]]),
    boldHeads: r.chance(0.85),
    valign: r.pick(["top", "top", "middle", "bottom"]),
    header: r.chance(0.6) ? [w.firm(), w.code("Ref")] : undefined,
    watermark: r.chance(0.15) ? r.pick(["DRAFT", "COPY"]) : undefined,
  };
}
