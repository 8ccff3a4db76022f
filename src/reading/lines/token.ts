// A token is a word as layout sees it: its text, its place in its frame, and the way back to its letters.
import type { Run } from "../letters/glyph-run.ts";

/** Letters that follow one another in the content: `count` of them, from glyph `index` of `run`. */
export interface Letters {
  readonly run: Run;
  readonly index: number;
  readonly count: number;
}

/** A letter with its accents. */
export interface Cluster {
  text: string;
  readonly run: Run;
  readonly index: number;
  readonly u0: number;
  readonly u1: number;
  /** The accents that it took in. */
  accents?: Letters[];
}

export class Token implements Letters {
  declare text: string;
  declare readonly run: Run;
  declare readonly index: number;
  declare count: number;
  /** Letters from elsewhere in the content that stand next to these. */
  declare joined: Letters[] | undefined;
  /** Its letters in the order of `text`, where that is not the order of the content. */
  declare clusters: Cluster[] | undefined;
  /** The place in the content. */
  declare readonly order: number;
  declare u0: number;
  declare u1: number;
  /** The baseline and size of its largest letter. */
  declare v: number;
  declare size: number;
  /** Whether the content has a space glyph before it, and after it. */
  declare blankBefore: boolean;
  declare blankAfter: boolean;
  /** Whether it touches the token on its left, as a raised mark touches its word. */
  declare attached: boolean;
  /** Whether a space follows it in the text of its line. */
  declare spaceAfter: boolean;
  /** Whether it has accents or right-to-left letters, so that `text` must be spelled out again. */
  declare complex: boolean;
  /** Set if it is raised or lowered. `text` then has Unicode's raised or lowered forms, and `level` the usual ones. */
  declare script: "super" | "sub" | undefined;
  declare level: string;
  /** Whether the file says that the hyphen at its end only breaks a word. */
  declare softHyphen: boolean;

  constructor(run: Run, index: number, order: number, u: number, v: number) {
    this.text = "";
    this.run = run;
    this.index = index;
    this.count = 0;
    this.joined = undefined;
    this.clusters = undefined;
    this.order = order;
    this.u0 = u;
    this.u1 = u;
    this.v = v;
    this.size = run.size;
    this.blankBefore = false;
    this.blankAfter = false;
    this.attached = false;
    this.spaceAfter = false;
    this.complex = false;
    this.script = undefined;
    this.level = "";
    this.softHyphen = false;
  }

  /** A token of some of the letters of `whole`, or of it and its neighbours. */
  static of(clusters: Cluster[], whole: Token): Token {
    const [first, ...rest] = clusters, token = new Token(first.run, first.index, whole.order, first.u0, whole.v);
    token.clusters = clusters;
    token.count = 1;
    token.joined = [
      ...rest.map(({ run, index }) => ({ run, index, count: 1 })),
      ...clusters.flatMap((c) => c.accents ?? []),
    ];
    token.size = whole.size;
    for (const { text, u0, u1 } of clusters) {
      token.text += text;
      token.u0 = Math.min(token.u0, u0);
      token.u1 = Math.max(token.u1, u1);
    }
    token.script = whole.script;
    token.level = whole.script ? token.text.normalize("NFKC") : "";
    return token;
  }
}

/** Calls `visit` for each letter of a token, in the order of the content. */
export function eachLetter(token: Token, visit: (run: Run, index: number) => void): void {
  for (let at = -1; at < (token.joined?.length ?? 0); at++) {
    const part = at < 0 ? token : token.joined![at];
    let { run, index } = part;
    for (let left = part.count; left > 0; left--, index++) {
      if (index === run.to) index = (run = run.next!).from;
      visit(run, index);
    }
  }
}
