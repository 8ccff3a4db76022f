// Seeded paragraphs in several scripts, as HTML and as the text that they must read back as.
export function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) + 1;
  const next = () => {
    state = state + 0x6d2b79f5 | 0;
    const mixed = Math.imul(state ^ state >>> 15, 0x2c1b3c6d), again = Math.imul(mixed ^ mixed >>> 12, 0x297a2d39);
    return ((again ^ again >>> 15) >>> 0) / 2 ** 32;
  };
  const whole = (least, most) => least + Math.floor(next() * (most - least + 1));
  return { next, whole, chance: (share) => next() < share, pick: (list) => list[whole(0, list.length - 1)] };
}

/** A bar marks where a word may be broken. */
const SCRIPTS = {
  latin: {
    fonts: ["Liberation Serif", "Liberation Sans", "Noto Sans", "Noto Serif"],
    words: "the of a and in to is har|bour de|liv|ery state|ment in|voice bal|ance ac|count cus|tom|er of|fice " +
      "ware|house quar|ter|ly re|port well-known for-profit long-term e-mail self-employed café naïve Müller AVATAR " +
      "https://example.com/annual-report ap|proved pay|ment tran|sport",
  },
  cyrillic: {
    fonts: ["Liberation Serif", "Noto Sans"],
    words: "счёт оп|ла|та до|го|вор и в от|чёт то|вар го|род кто-то",
  },
  greek: { fonts: ["Liberation Sans", "Noto Serif"], words: "το και τι|μο|λό|γιο πλη|ρω|μή λι|μά|νι ημέρα πλοίο" },
  hebrew: {
    fonts: ["Noto Sans Hebrew", "Liberation Sans"],
    words: "שלום המחשב מגיע עם חשבונית תשלום החברה גדלה השנה של",
    rtl: true,
  },
  arabic: {
    fonts: ["Noto Naskh Arabic", "Noto Sans Arabic"],
    words: "الشركة خلال عام في من التقرير السنوي الفاتورة ذَهَبَ الطَّالِبُ المَدْرَسَةِ كَتَبَ السلام إلى",
    rtl: true,
  },
  hindi: { fonts: ["Noto Sans Devanagari"], words: "भारत की किताब हिन्दी में प्रति वर्ष कार्यालय भुगतान और स्थिति" },
  thai: {
    fonts: ["Noto Sans Thai", "Noto Serif Thai"],
    words: "น้ำดื่ม สำนักงาน ใบเสร็จ ที่ เพื่อ ค่าน้ำ ประปา ต่ำกว่า กำหนด",
    glue: "",
  },
  japanese: {
    fonts: ["Noto Sans CJK JP", "Noto Serif CJK JP"],
    words: "春になると、 川沿いの 桜が 咲きます。 町の 人々は 請求書 データ 持って",
    glue: "",
  },
};
const FOREIGN = ["Windows 11", "support@example.com", "GPS", "2024", "4.5%", "1,480.00", "(PDF)"];
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹", LOWERED = "₀₁₂₃₄₅₆₇₈₉";
export const WATERMARKS = ["DRAFT", "NOT VALID", "SPECIMEN"];

function randomWord(random, script, before) {
  if (script.rtl && !FOREIGN.includes(before) && before && random.chance(0.15)) {
    return Array(2).fill(random.pick(FOREIGN));
  }
  if (!script.rtl && script.glue !== "" && random.chance(0.1)) {
    const figure = random.pick(["$320", "2", "4,500", "H", "10"]), mark = `${random.whole(1, 48)}`;
    const [tag, forms] = random.pick([["sup", RAISED], ["sup", RAISED], ["sub", LOWERED]]);
    return [`${figure}<${tag}>${mark}</${tag}>`, figure + mark.replace(/\d/g, (digit) => forms[digit])];
  }
  const word = random.pick(script.words.split(" "));
  return [word.replaceAll("|", "&shy;"), word.replaceAll("|", "")];
}

/** One page: `{ html, text, watermark, script }`. */
export function randomPage(seed) {
  const random = randomFrom(seed),
    name = Object.keys(SCRIPTS)[seed % Object.keys(SCRIPTS).length],
    script = SCRIPTS[name];
  const words = [], glue = script.glue ?? " ";
  for (let count = random.whole(25, 60); count > 0; count--) words.push(randomWord(random, script, words.at(-1)?.[1]));
  if (script.rtl) words.push(Array(2).fill(script.words.split(" ")[0]));
  const spaced = ["latin", "cyrillic", "greek", "hebrew"].includes(name),
    vertical = name === "japanese" && random.chance(0.5);
  const style = `font: ${random.whole(9, 16)}pt/${random.whole(15, 20) / 10} '${random.pick(script.fonts)}';
    inline-size: ${random.whole(220, 420)}pt; text-align: ${random.pick(["start", "justify"])};
    letter-spacing: ${spaced && random.chance(0.4) ? random.whole(2, 35) / 100 : 0}em;
    word-spacing: ${random.pick([0, 0, 0.1, 0.3])}em; writing-mode: ${vertical ? "vertical-rl" : "horizontal-tb"}`;
  const watermark = random.chance(0.5) ? random.pick(WATERMARKS) : undefined;
  const over = `<div style="position: absolute; top: ${random.whole(20, 70)}pt; left: 60pt; white-space: nowrap;
    font: bold ${random.whole(36, 48)}pt 'Liberation Sans'; color: ${random.pick(["#ccc", "rgba(200, 0, 0, 0.3)"])};
    rotate: ${random.pick(vertical ? [-10, 12] : [0, -10, 12, -15])}deg">${watermark}</div>`;
  const paragraph = `<p dir="${script.rtl ? "rtl" : "ltr"}" style="${style}">${
    words.map(([html]) => html).join(glue)
  }</p>`;
  return {
    html:
      `<section style="position: relative; height: 700pt; contain: strict; break-after: page; padding-top: 20pt">${paragraph}${
        watermark ? over : ""
      }</section>`,
    text: words.map(([, text]) => text).join(glue),
    watermark,
    script: name,
    glue,
  };
}
