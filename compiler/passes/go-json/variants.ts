/** Makes a copy of each go-json routine for each way in which it is called. */
import { GO_JSON_DEFAULTS } from "../../../runtime-lib/go-json/limits.js";
import { checkpoint } from "../../checkpoint.js";
import { NOTHING, sequence } from "../../tree/build.js";
import type { GoJsonRoutine, Routine, Step, Variable } from "../../tree/nodes.js";
import { eachNode, sizeOf, transform } from "../../tree/walk.js";
import { BodyRewriter, type Variant } from "./body.js";
import { ANY, type Fact, keyOf, NEVER, ofKinds, widened } from "./facts.js";
import { Reach } from "./reach.js";
import { type Execution, isAbsence, literal, Writer } from "./writer.js";

/** Past this many copies of a routine, further ones know only the kinds of their arguments. */
const MOST_EXACT_VARIANTS = 6;

/** The work allowed, in nodes visited, and how deep the walk may go through nodes and calls. */
const SPARE_WORK = 50_000;
const WORK_PER_NODE = 40;
const DEEPEST = 250;

class GivenUp extends Error {}

interface Draft extends Variant {
  isOpen: boolean;
  /** Whether a call within it has relied on its `result` so far. */
  isAssumed: boolean;
}

/** How GenLang gives its arguments. */
interface Opening {
  conversions: Step;
  /** The arguments that have effects, and so are taken even if nothing reads them. */
  mustRun: boolean[];
}

function readVariables(body: Step): Set<Variable> {
  const read = new Set<Variable>();
  eachNode(body, (node) => {
    if (node.kind === "read" || node.kind === "update") read.add(node.variable);
  });
  return read;
}

export class Variants {
  private readonly reach: Reach;
  private readonly made = new Map<Routine, Map<string, Draft>>();
  /** Undoes each variant, in the order in which they were begun. */
  private readonly undoings: (() => void)[] = [];
  private work: number;
  private depth = 0;

  /** `routines` are those of go-json, callees first. `hasForeign` is whether GenLang has values that go-json lacks. */
  constructor(
    routines: Routine[],
    private readonly hasForeign: boolean,
  ) {
    this.reach = new Reach(routines);
    this.work = routines.reduce((work, { body }) => work + WORK_PER_NODE * sizeOf(body), SPARE_WORK);
  }

  /**
   * The variant of a routine that no go-json routine calls: the way into an execution, or a closure.
   * Gives nothing if that is too much work.
   */
  ofRoot(routine: Routine, args: Fact[], opening?: Opening): Variant | undefined {
    const { shared, limits: stated } = routine.goJson as GoJsonRoutine;
    const { needingFrames, mostSteps, catching, changing } = this.reach;
    const limits = stated && !needingFrames.has(routine) ? { ...GO_JSON_DEFAULTS, ...stated } : undefined;
    const counts = limits !== undefined && (mostSteps.get(routine) ?? Infinity) > limits.max_steps;
    const copiesArguments = this.hasForeign || changing.has(routine);
    const execution = { shared, limits, counts, catches: counts && catching.has(routine), copiesArguments };
    const begun = this.undoings.length;
    try {
      return this.variantOf(routine, args, execution, opening);
    } catch (thrown) {
      if (!(thrown instanceof GivenUp)) throw thrown;
      this.undoFrom(begun);
      this.depth = 0;
      return undefined;
    }
  }

  private undoFrom(count: number): void {
    for (const undo of this.undoings.splice(count)) undo();
  }

  private spend(work: number): void {
    checkpoint();
    this.work -= work;
    if (this.work < 0 || this.depth > DEEPEST) throw new GivenUp();
  }

  private variantOf(original: Routine, given: Fact[], execution: Execution, opening?: Opening): Variant {
    const known = this.made.get(original) ?? new Map<string, Draft>();
    this.made.set(original, known);
    const keyFor = (facts: Fact[]) =>
      JSON.stringify([execution.limits, execution.counts, execution.catches, opening?.mustRun, facts.map(keyOf)]);
    const isExact = !original.recursive && (known.size < MOST_EXACT_VARIANTS || known.has(keyFor(given)));
    const args = isExact ? given : given.map(({ kinds }) => ofKinds(kinds));
    const key = keyFor(args);
    const found = known.get(key);
    if (found) {
      found.isAssumed ||= found.isOpen;
      return found;
    }
    const routine = { ...original, goJson: undefined };
    const draft = {
      routine,
      takes: args.map(() => true),
      result: NEVER,
      mayFault: false,
      isOpen: true,
      isAssumed: false,
    };
    known.set(key, draft);
    const begun = this.undoings.push(() => known.delete(key));
    // A recursive routine is first taken never to return, and is written again until it gives no more than was assumed.
    for (;;) {
      const { result, mayFault } = this.write(draft, original, args, execution, opening);
      const wider = widened(draft.result, result);
      const isSettled = !draft.isAssumed || (wider === draft.result && (draft.mayFault || !mayFault));
      Object.assign(draft, { result: wider, mayFault: draft.mayFault || mayFault, isOpen: !isSettled });
      if (isSettled) return draft;
      this.undoFrom(begun);
    }
  }

  private write(draft: Draft, original: Routine, args: Fact[], execution: Execution, opening?: Opening) {
    const writer = new Writer(execution, (work) => this.spend(work));
    const rewriter = new BodyRewriter(writer, {
      variantOf: (callee, facts) => this.variantOf(callee, facts, execution),
      descend: (work) => {
        this.depth++;
        this.spend(1);
        const result = work();
        this.depth--;
        return result;
      },
      giveUp: () => {
        throw new GivenUp();
      },
    });
    const parameters = original.parameters.map((parameter) => rewriter.own(parameter));
    for (const [index, parameter] of parameters.entries()) writer.learn(parameter, args[index]);
    const isEntry = original.goJson?.limits !== undefined;
    writer.state.isUnchecked = !isEntry;
    if (isEntry && execution.limits) writer.assign(execution.shared.frame, literal(null));
    rewriter.step(sequence([opening?.conversions ?? NOTHING, original.body]));
    const { isReached, facts } = writer.state;
    if (isReached && isEntry) writer.checkSteps();
    else if (isReached) writer.addSteps();

    const { routine } = draft;
    const body = sequence(writer.steps);
    const used = readVariables(body);
    routine.body = transform(body, (node) =>
      node.kind === "assign" && node.variable.lifetime === "local" && !used.has(node.variable) && isAbsence(node.value)
        ? NOTHING
        : node,
    );
    if (!original.recursive)
      draft.takes = parameters.map((parameter, i) => used.has(parameter) || !!opening?.mustRun[i]);
    routine.parameters = parameters.filter((_, index) => draft.takes[index]);
    // A recursive routine saves its locals, which is wasted on those that no call can disturb.
    const isLocal = (variable: Variable) =>
      variable.lifetime === "local" &&
      !routine.parameters.includes(variable) &&
      !(original.recursive && writer.fleeting.has(variable));
    routine.locals = [...used].filter(isLocal);
    return { result: isReached ? (facts.get(execution.shared.result) ?? ANY) : NEVER, mayFault: writer.mayFault };
  }
}
