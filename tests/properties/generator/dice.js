/**
 * The decisions behind one random program. They are recorded as a tree, the plan, with a branch for each part of the
 * program. Shrinking cuts the plan and builds from it again, so a shrunk program is as well formed as any other.
 */
import fc from "fast-check";

const emptyPlan = (label) => ({ label, picks: [], parts: [] });

class Dice {
  /** Without `random` it follows `script`, an earlier plan, and takes the first option where that says nothing. */
  constructor(random, script) {
    Object.assign(this, { random, script, plan: emptyPlan() });
  }

  below(bound) {
    const { picks } = this.plan;
    picks.push(this.random ? this.random.nextInt(0, bound - 1) : (this.script?.picks[picks.length] ?? 0) % bound);
    return picks.at(-1);
  }

  /** The simplest option must come first. */
  pick(options) {
    return options[this.below(options.length)];
  }

  /** True once in so many times, and false when shrunk. */
  oneIn(times) {
    return this.below(times) === times - 1;
  }

  /** A part that shrinking may empty, or replace with a part within it that has the same label. */
  part(label, build) {
    const { plan, script } = this;
    this.script = script?.parts[plan.parts.length];
    this.plan = emptyPlan(label);
    plan.parts.push(this.plan);
    const built = build();
    Object.assign(this, { plan, script });
    return built;
  }

  /** A list from which shrinking can drop any member beyond the fewest. */
  some(fewest, most, build) {
    const member = (_, place) => this.part("member", () => (place < fewest || this.oneIn(2) ? [build(place)] : []));
    return Array.from({ length: most }, member).flat();
  }
}

const isEmpty = ({ picks, parts }) => picks.every((pick) => pick === 0) && parts.every(isEmpty);

const within = ({ parts }) => parts.flatMap((part) => [part, ...within(part)]);

/** Each plan that is one cut simpler than `root`, where the cut is made at `target`. */
function cutsAt(root, target) {
  if (isEmpty(target)) return [];
  const replacements = [
    emptyPlan(target.label),
    ...within(target).filter((inner) => inner.label === target.label && !isEmpty(inner)),
    ...target.picks.flatMap((pick, place) => (pick > 0 ? [{ ...target, picks: target.picks.with(place, 0) }] : [])),
  ];
  const swap = (plan, other) =>
    plan === target ? other : { ...plan, parts: plan.parts.map((part) => swap(part, other)) };
  return replacements.slice(0, 6).map((other) => swap(root, other));
}

/** What `build(dice)` gives, as an arbitrary of fast-check. */
export class Built extends fc.Arbitrary {
  constructor(build) {
    super();
    this.build = build;
  }

  valueFrom(dice, place) {
    return new fc.Value(this.build(dice), { plan: dice.plan, place });
  }

  generate(random) {
    return this.valueFrom(new Dice(random), 0);
  }

  canShrinkWithoutContext() {
    return false;
  }

  /** It goes on from the place of the last cut that worked, since the cuts before that have just failed. */
  shrink(_, { plan, place: start }) {
    const targets = [plan, ...within(plan)];
    const candidates = function* (arbitrary) {
      for (let turn = 0; turn < targets.length; turn++) {
        const place = (start + turn) % targets.length;
        for (const cut of cutsAt(plan, targets[place])) yield arbitrary.valueFrom(new Dice(undefined, cut), place);
      }
    };
    return new fc.Stream(candidates(this));
  }
}
