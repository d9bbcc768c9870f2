// What an event expression means, at any cost: every branch of an attempt is listed, and so is every set of operands
// that an `and` may have had.
//
// An expression is `{ op, parts, n }`. An event is `{ op: "event", type, pattern, setting, where, aggregate }`, where
// `where` is a function of the attribute and the names, and `count` and `repeat` are events with an `n`.

/** The branch of an expression that has had no event. */
const START = null;

const startIf = (condition) => (condition ? [START] : []);
const distinct = (list) => [...new Map(list.map((each) => [JSON.stringify(each), each])).values()];
const branchesOf = (branches, place) => branches.filter((branch) => branch?.[0] === place).map(([, inner]) => inner);
const placed = (place, branches) => branches.map((branch) => [place, branch]);

/** The operands in the order in which their events come. */
export function inOrder({ op, parts }) {
  if (op === "after") return parts.toReversed();
  return op.endsWith("between") ? [parts[1], parts[0], parts[2]] : parts;
}

export const eventsOf = (node) => (node.parts ? inOrder(node).flatMap(eventsOf) : [node]);

// Each of these gives the branches that go on, whether the expression is `done`, the `repeat` branches that made it so
// and `stay`, and whether it starts `again`.

function offerRun(node, branches, turn) {
  const { op, n = 1, type } = node;
  if (branches.length === 0 || type !== turn.type) return { next: [], stay: [] };
  if (!turn.fits(node)) {
    return { next: [], stay: [], again: turn.restarts && op === "repeat" && branches.some((had) => had !== START) };
  }
  const counts = branches.map((had) => (had ?? 0) + 1);
  const done = counts.some((count) => count >= n);
  if (done) turn.completed.add(node);
  const stay = op === "repeat" && done ? [n] : [];
  return { next: [...counts.filter((count) => count < n), ...stay], done, stay };
}

function offerOr({ parts }, branches, turn) {
  const starts = startIf(branches.includes(START));
  const all = parts.map((part, i) => offer(part, [...branchesOf(branches, i), ...starts], turn));
  return {
    next: all.flatMap(({ next }, i) => placed(i, next)),
    stay: all.flatMap(({ stay }, i) => placed(i, stay)),
    done: all.some(({ done }) => done),
    again: all.some(({ again }) => again),
  };
}

function offerSequence(node, branches, turn) {
  const parts = inOrder(node);
  const waiting = parts.map((_, i) => [...branchesOf(branches, i), ...startIf(i === 0 && branches.includes(START))]);
  const all = parts.map((part, i) => offer(part, waiting[i], turn));
  const missed = node.op === "then" && turn.restarts && waiting.slice(1).some((each) => each.includes(START));
  return {
    next: all.flatMap(({ next, again }, i) => placed(i, [...next, ...startIf(i > 0 && (again || all[i - 1].done))])),
    stay: placed(parts.length - 1, all.at(-1).stay),
    done: all.at(-1).done,
    again: all[0].again || missed,
  };
}

function offerNotBetween(node, branches, turn) {
  const [opening, forbidden, closing] = inOrder(node).map((part, i) =>
    offer(part, [...branchesOf(branches, i), ...startIf(branches.includes(i === 0 ? START : "open"))], turn),
  );
  return {
    next: [
      ...placed(0, opening.next),
      ...placed(1, forbidden.done ? [] : forbidden.next),
      ...placed(2, closing.next),
      ...(opening.done || closing.again || (forbidden.again && !forbidden.done) ? ["open"] : []),
    ],
    stay: placed(2, closing.stay),
    done: closing.done,
    again: opening.again || (forbidden.done && turn.restarts),
  };
}

/** A branch has the sets of operands that it may have `had`, and the branches of the operand that is `running`. */
function offerAny({ parts, n = parts.length }, branches, turn) {
  const whole = { next: [], stay: [] };
  for (const branch of branches) {
    const { had, running } = branch ?? { had: [[]] };
    const without = (i) => had.filter((set) => !set.includes(i));
    const all = parts.map((part, i) =>
      offer(part, running ? branchesOf(running, i) : startIf(without(i).length > 0), turn),
    );
    const going = (key) => {
      const still = all.flatMap((result, i) => placed(i, result[key]));
      return still.length > 0 ? [{ had, running: still }] : [];
    };
    const grown = all.flatMap(({ done }, i) => (done ? without(i).map((set) => [...set, i].sort()) : []));
    whole.next.push(...going("next"));
    if (grown[0]?.length === n) {
      whole.done = true;
      whole.stay.push(...going("stay"));
    } else if (grown.length > 0) whole.next.push({ had: distinct(grown).sort() });
    if (!all.some(({ again }) => again)) continue;
    if (had[0].length === 0) whole.again = true;
    else whole.next.push({ had });
  }
  return whole;
}

const OFFERS = { or: offerOr, and: offerAny, any: offerAny, "not between": offerNotBetween };

const offer = (node, branches, turn) =>
  (node.parts ? (OFFERS[node.op] ?? offerSequence) : offerRun)(node, distinct(branches), turn);

const numbersOf = (captures) => captures.map((capture) => Number(capture) || 0);
const sum = (captures) => numbersOf(captures).reduce((total, number) => total + number);

const AGGREGATES = {
  max: (captures) => Math.max(...numbersOf(captures)),
  min: (captures) => Math.min(...numbersOf(captures)),
  sum,
  avg: (captures) => sum(captures) / captures.length,
  push: (captures) => captures,
};

/** Gives a function of an event's type, attribute and time. It gives the names that a match binds, or else nothing. */
export function selector(expression, within = Number.POSITIVE_INFINITY) {
  const events = eventsOf(expression);
  let attempt;

  function take(type, attribute = "", time = 0) {
    attempt ??= { branches: [START], started: time, names: {}, captures: new Map() };
    const { branches, names, captures, hasMatched } = attempt;
    const fitted = new Map();
    const fits = (node) => {
      const match = (node.pattern ?? /(?:)/).exec(attribute);
      const own = node.setting && match ? { [node.setting]: match[1] ?? null } : {};
      if (match && (node.where?.(attribute, { ...names, ...own }) ?? true)) fitted.set(node, match[1] ?? null);
      return fitted.has(node);
    };
    const turn = { type, fits, completed: new Set() };
    let result = offer(expression, branches, turn);
    if (!result.done && result.next.length === 0) {
      if (hasMatched) {
        attempt = undefined;
        return take(type, attribute, time);
      }
      result = offer(expression, branches, { ...turn, restarts: true });
    }
    for (const node of events.filter((each) => fitted.has(each))) {
      captures.set(node, [...(captures.get(node) ?? []), fitted.get(node)].slice(-(node.n ?? 1)));
      if (node.setting) names[node.setting] = fitted.get(node);
      if (node.aggregate && turn.completed.has(node))
        names[node.aggregate.name] = AGGREGATES[node.aggregate.op](captures.get(node));
    }
    const next = result.done ? result.stay : result.next;
    if (next.length > 0) Object.assign(attempt, { branches: next, hasMatched: result.done });
    else if (result.done || result.again || branches[0] === START) attempt = undefined;
    return result.done ? { ...names } : undefined;
  }

  return (type, attribute, time) => {
    if (!events.some((node) => node.type === type)) return undefined;
    if (attempt && time - attempt.started > within) attempt = undefined;
    return take(type, attribute, time);
  };
}
