/**
 * Reads the commonest options several times faster than Nearley: text, references, inline choices, numbers as weights
 * and filters without arguments. It builds what the grammar builds, and leaves any other line to it.
 */
import type { Loc, Node } from "../../genson/nodes.js";
import * as build from "./build.js";
import type { Cursor, Token } from "./cursor.js";

class SimpleReader {
  private next = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly lineEnd: number,
  ) {}

  line(): build.Alternative | undefined {
    const { tokens, lineEnd } = this;
    const weight = this.weight();
    const parts = this.parts();
    if (!parts || this.next < tokens.length) return undefined;
    return build.alternative(weight, parts, { start: tokens[0]?.loc.start ?? lineEnd, end: lineEnd });
  }

  private take(type: string): Token | undefined {
    return this.tokens[this.next]?.type === type ? this.tokens[this.next++] : undefined;
  }

  private placeFrom(first: number): Loc {
    const start = this.tokens[first]?.loc.start ?? this.lineEnd;
    return { start, end: first < this.next ? this.tokens[this.next - 1].loc.end : start };
  }

  private weight(): Node | null {
    const token = this.take("weight");
    return token ? build.number(token) : null;
  }

  /** Reads up to the first token that starts no simple part. */
  private parts(): Node[] | undefined {
    const parts: Node[] = [];
    for (;;) {
      const type = this.tokens[this.next]?.type;
      // The copy has none of the spare room that `push` leaves.
      if (type !== "text" && type !== "reference" && type !== "#(") return parts.slice();
      const part = type === "text" ? build.text(this.tokens[this.next++]) : this.markup();
      if (!part) return undefined;
      parts.push(part);
    }
  }

  private markup(): Node | undefined {
    const first = this.next++;
    const opener = this.tokens[first];
    let node = opener.type === "reference" ? build.generator(opener) : this.choice(first);
    while (node && this.take("filterBar")) {
      const name = this.take("name");
      node = name && build.filter(node, name, [], this.placeFrom(first));
    }
    return node;
  }

  private choice(first: number): Node | undefined {
    const alternatives: build.Alternative[] = [];
    do {
      const start = this.next;
      const weight = this.weight();
      const parts = this.parts();
      if (!parts) return undefined;
      alternatives.push(build.alternative(weight, parts, this.placeFrom(start)));
    } while (this.take("bar"));
    return this.take(")") && build.choice(alternatives, this.placeFrom(first));
  }
}

export const readSimpleOption = ({ tokens, line }: Cursor): build.Alternative | undefined =>
  new SimpleReader(tokens, line.loc.end).line();
