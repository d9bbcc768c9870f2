/** Probabilities on a whole graph. */
import type { Call, Edge, Graph, Node } from "./graph.js";
import { postOrder } from "./post-order.js";

/** A sum over a cycle has settled once a pass moves no value by more than this share of it. */
const SETTLED = 1e-15;

/** Solves `value = compute(item)`. One pass does without cycles. Gives false if the budget ends first. */
function solve<Item>(
  { budget }: Graph,
  roots: Item[],
  dependenciesOf: (item: Item) => Item[],
  improve: (item: Item) => [before: number, after: number],
): boolean {
  const { order, cycle } = postOrder(roots, dependenciesOf);
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    for (const item of order) {
      const [before, after] = improve(item);
      if (cycle && !(after - before <= after * SETTLED)) isSettled = false;
    }
    if (!isSettled && budget.isSpent) return false;
  }
  return true;
}

const flowOf = (chances: Float64Array, { from, chance, exit }: Edge): number =>
  chances[from.id] * chance * (exit ? chances[exit.id] : 1);

/** By the id of each node, the chance that its call gets there. */
export function chancesOf(graph: Graph): Float64Array | undefined {
  if (graph.obstacle) return undefined;
  const chances = new Float64Array(graph.nodes.length);
  const sources = ({ incoming }: Node) => incoming.flatMap(({ from, exit }) => (exit ? [from, exit] : [from]));
  const isSolved = solve(graph, graph.nodes, sources, (node) => {
    const before = chances[node.id];
    let sum = Number(node === node.call.entry);
    for (const edge of node.incoming) sum += flowOf(chances, edge);
    graph.budget.spend(1 + node.incoming.length);
    chances[node.id] = sum;
    return [before, sum];
  });
  return isSolved ? chances : undefined;
}

/** How often a sample reaches each of these nodes, on average. */
export function visitsOf(graph: Graph, nodes: Node[]): number[] | undefined {
  const chances = chancesOf(graph);
  if (!chances) return undefined;
  const calls = new Map<Call, number>();
  const visits = (node: Node) => (calls.get(node.call) ?? 0) * chances[node.id];
  const callsOf = (some: Node[]) => some.map(({ call }) => call);
  const isSolved = solve(
    graph,
    callsOf(nodes),
    ({ callers }) => callsOf(callers),
    (call) => {
      const before = calls.get(call) ?? 0;
      const after = call.callers.reduce((sum, caller) => sum + visits(caller), Number(call === graph.sample));
      graph.budget.spend(4 * (1 + call.callers.length));
      calls.set(call, after);
      return [before, after];
    },
  );
  return isSolved ? nodes.map(visits) : undefined;
}

/** The ranks of one way to an exit of the sample. It takes the edge that found each node, so it always ends. */
export function routeTo(exit: Node): number[] {
  const backwards: number[] = [];
  for (const pending = [exit]; pending.length > 0; ) {
    const [edge] = (pending.pop() as Node).incoming;
    if (!edge) continue;
    pending.push(edge.from);
    if (edge.exit) pending.push(edge.exit);
    else if (edge.fan > 0) backwards.push(0);
    else for (const rank of edge.ranks.toReversed()) backwards.push(rank);
  }
  return backwards.reverse();
}
