/** What is known of generated text that is given to a go-json function. */
import { fromGenerated } from "../../../runtime-lib/printing.js";
import type { ExpressionOf, Step } from "../../tree/nodes.js";
import { either, type Fact, NEVER, NUMBER, ofKinds, ofValue, textUpTo } from "./facts.js";

const DEEPEST = 40;

export class Captures {
  /** What each step's text is when a numeral counts as its number, with the size that it has as text. */
  private readonly known = new Map<Step, Fact | undefined>();

  /** Gives nothing unless the body is made of text and choices alone, and so cannot fail. */
  factOf({ body, numeric }: ExpressionOf<"capture">): Fact | undefined {
    const fact = this.study(body, 0);
    return fact && !numeric ? textUpTo(fact.size) : fact;
  }

  private study(step: Step, depth: number): Fact | undefined {
    if (step.kind === "text") return { ...ofValue(fromGenerated(step.text)), size: step.text.length };
    if (!this.known.has(step) && depth < DEEPEST) this.known.set(step, this.combine(step, depth + 1));
    return this.known.get(step);
  }

  private combine(step: Step, depth: number): Fact | undefined {
    if (step.kind === "span") return this.study(step.body, depth);
    if (step.kind === "call")
      return step.routine.recursive || step.args.length > 0 ? undefined : this.study(step.routine.body, depth);
    if (step.kind !== "choice" && step.kind !== "sequence") return undefined;
    const facts: Fact[] = [];
    for (const part of step.kind === "choice" ? step.options.map(({ body }) => body) : step.items) {
      const fact = this.study(part, depth);
      if (!fact) return undefined;
      facts.push(fact);
    }
    if (step.kind === "choice") return facts.reduce(either, NEVER);
    return either(ofKinds(NUMBER), textUpTo(facts.reduce((sum, { size }) => sum + size, 0)));
  }
}
