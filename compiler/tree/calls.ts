/** Which routines call which. Nothing here recurses from routine to routine, since chains can be very long. */
import { NOTHING } from "./build.js";
import type { Entry, Routine, Tree } from "./nodes.js";
import { eachChild, type TreeNode, transform } from "./walk.js";

/** Routines that can all reach each other, or one that is in no cycle. */
export interface Component {
  routines: Routine[];
  isCycle: boolean;
  /** The other components that these call. */
  callees: Component[];
  /** Those of its routines that hold more than text, fixed choices and calls without arguments. */
  computing: Routine[];
}

function rootsOf(tree: Tree): Routine[] {
  const { setup, main, entries, references } = tree;
  const roots = main ? [setup, main] : [setup];
  for (const { routine } of entries) if (routine) roots.push(routine);
  for (const routine of references.values()) roots.push(routine);
  for (const { available } of [tree, ...entries]) if (typeof available === "object") roots.push(available);
  return roots;
}

interface Visit {
  routine: Routine;
  callees: Visit[];
  computes: boolean;
  next: number;
  /** -1 until it is opened. */
  order: number;
  /** The earliest open visit that it reaches. */
  low: number;
  component: Component | undefined;
}

/** Every routine that can run, callees before their callers, by Tarjan's algorithm. */
export function components(tree: Tree): Component[] {
  // A `generate` step may call any reference. This stands between them, to keep the graph linear in size.
  const anyReference: Routine = { name: "", parameters: [], locals: [], body: NOTHING };
  const visits = new Map<Routine, Visit>();
  const unassigned: Visit[] = [];
  const found: Component[] = [];
  let opened = 0;
  let reading: Visit;

  const visitOf = (routine: Routine): Visit => {
    let visit = visits.get(routine);
    if (!visit) {
      const computes = routine.parameters.length > 0;
      visit = { routine, callees: [], computes, next: 0, order: -1, low: -1, component: undefined };
      visits.set(routine, visit);
    }
    return visit;
  };
  const read = (node: TreeNode): void => {
    const { kind } = node;
    if (kind === "text") return;
    if (kind === "call") reading.callees.push(visitOf(node.routine));
    else if (kind !== "sequence" && kind !== "choice" && kind !== "span") reading.computes = true;
    if (kind === "generate") reading.callees.push(visitOf(anyReference));
    eachChild(node, read);
  };
  const open = (visit: Visit): Visit => {
    if (visit.routine === anyReference) visit.callees = [...tree.references.values()].map(visitOf);
    reading = visit;
    read(visit.routine.body);
    visit.order = visit.low = opened++;
    unassigned.push(visit);
    return visit;
  };
  const close = (first: Visit): void => {
    const members = unassigned.splice(unassigned.lastIndexOf(first)).reverse();
    const routines = members.map(({ routine }) => routine);
    if (routines.includes(anyReference)) routines.splice(routines.indexOf(anyReference), 1);
    const component: Component = { routines, isCycle: false, callees: [], computing: [] };
    for (const member of members) member.component = component;
    for (const member of members) {
      if (member.computes) component.computing.push(member.routine);
      for (const { component: other } of member.callees) {
        if (other === component) component.isCycle = true;
        else component.callees.push(other as Component);
      }
    }
    found.push(component);
  };

  const path: Visit[] = [];
  for (const root of rootsOf(tree).map(visitOf)) {
    if (root.order < 0) path.push(open(root));
    while (path.length > 0) {
      const visit = path[path.length - 1];
      if (visit.next === visit.callees.length) {
        path.pop();
        if (visit.low === visit.order) close(visit);
        continue;
      }
      const callee = visit.callees[visit.next];
      if (callee.order < 0) path.push(open(callee));
      else {
        if (!callee.component) visit.low = Math.min(visit.low, callee.low);
        visit.next++;
      }
    }
  }
  return found;
}

/** The routines of these components in one list, or only those that compute. */
export function routinesIn(ordered: Component[], which: "routines" | "computing" = "routines"): Routine[] {
  const routines: Routine[] = [];
  for (const component of ordered) for (const routine of component[which]) routines.push(routine);
  return routines;
}

export const routinesOf = (tree: Tree): Routine[] => routinesIn(components(tree));

/**
 * Lends the routines to `work`, each marked with whether it is recursive, and then undoes what it did to them. That
 * costs far less than a copy, which must rebuild every node above a call.
 */
export function borrowRoutines<Result>(ordered: Component[], work: () => Result): Result {
  const routines = routinesIn(ordered);
  const originals = routines.map(({ body, locals, recursive }) => ({ body, locals, recursive }));
  for (const { routines: members, isCycle } of ordered) {
    for (const routine of members) {
      routine.locals = routine.locals.slice();
      routine.recursive ??= isCycle;
    }
  }
  try {
    return work();
  } finally {
    routines.forEach((routine, i) => {
      ({ body: routine.body, locals: routine.locals, recursive: routine.recursive } = originals[i]);
    });
  }
}

/** A tree whose routines may be given new bodies and locals, each marked with whether it is recursive. */
export function copyTree(tree: Tree): Tree {
  const copies = new Map<Routine | undefined, Routine>();
  for (const { routines, isCycle } of components(tree))
    for (const routine of routines)
      copies.set(routine, { ...routine, locals: [...routine.locals], recursive: routine.recursive ?? isCycle });
  const copyOf = (routine: Routine) => copies.get(routine) as Routine;
  for (const copy of copies.values())
    copy.body = transform(copy.body, (node) =>
      node.kind === "call" ? { ...node, routine: copyOf(node.routine) } : node,
    );
  return mapRoots(tree, copyOf);
}

/** The tree with other routines in place of those that a run can start from. */
export function mapRoots(tree: Tree, copyOf: (routine: Routine) => Routine): Tree {
  const withCounter = <Holder extends Tree | Entry>(holder: Holder): Holder =>
    typeof holder.available === "object" ? { ...holder, available: copyOf(holder.available) } : holder;
  return {
    ...withCounter(tree),
    setup: copyOf(tree.setup),
    main: tree.main && copyOf(tree.main),
    entries: tree.entries.map((entry) =>
      entry.routine ? { ...withCounter(entry), routine: copyOf(entry.routine) } : entry,
    ),
    references: new Map([...tree.references].map(([name, routine]) => [name, copyOf(routine)])),
  };
}
