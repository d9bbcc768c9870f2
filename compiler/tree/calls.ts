/** Which routines call which. Nothing here recurses from routine to routine, since chains can be very long. */
import { NOTHING } from "./build.js";
import type { Routine, Tree } from "./nodes.js";
import { eachNode, transform } from "./walk.js";

/** Routines that can all reach each other, or one that is in no cycle. */
export interface Component {
  routines: Routine[];
  isCycle: boolean;
  /** The other components that these call. */
  callees: Component[];
}

function rootsOf({ setup, main, entries, references }: Tree): Routine[] {
  const roots = main ? [setup, main] : [setup];
  for (const { routine } of entries) if (routine) roots.push(routine);
  for (const routine of references.values()) roots.push(routine);
  return roots;
}

interface Visit {
  routine: Routine;
  callees: Routine[];
  next: number;
  order: number;
  /** The earliest open visit that it reaches. */
  low: number;
  component?: Component;
}

/** Every routine that can run, callees before their callers, by Tarjan's algorithm. */
export function components(tree: Tree): Component[] {
  // A `generate` step may call any reference. This stands between them, to keep the graph linear in size.
  const anyReference: Routine = { name: "", parameters: [], locals: [], body: NOTHING };
  const visits = new Map<Routine, Visit>();
  const unassigned: Visit[] = [];
  const found: Component[] = [];

  const open = (routine: Routine): Visit => {
    const callees = routine === anyReference ? [...tree.references.values()] : [];
    eachNode(routine.body, (node) => {
      if (node.kind === "call") callees.push(node.routine);
      if (node.kind === "generate") callees.push(anyReference);
    });
    const visit = { routine, callees, next: 0, order: visits.size, low: visits.size };
    visits.set(routine, visit);
    unassigned.push(visit);
    return visit;
  };
  const close = (first: Visit): void => {
    const members = unassigned.splice(unassigned.lastIndexOf(first)).reverse();
    const routines = members.map(({ routine }) => routine).filter((routine) => routine !== anyReference);
    const component: Component = { routines, isCycle: false, callees: [] };
    for (const member of members) member.component = component;
    for (const member of members) {
      for (const callee of member.callees) {
        const other = visits.get(callee)?.component as Component;
        if (other === component) component.isCycle = true;
        else component.callees.push(other);
      }
    }
    found.push(component);
  };

  for (const root of rootsOf(tree)) {
    const path = visits.has(root) ? [] : [open(root)];
    while (path.length > 0) {
      const visit = path[path.length - 1];
      if (visit.next === visit.callees.length) {
        path.pop();
        if (visit.low === visit.order) close(visit);
        continue;
      }
      const callee = visits.get(visit.callees[visit.next]);
      if (!callee) path.push(open(visit.callees[visit.next]));
      else {
        if (!callee.component) visit.low = Math.min(visit.low, callee.low);
        visit.next++;
      }
    }
  }
  return found;
}

export const routinesOf = (tree: Tree): Routine[] => components(tree).flatMap(({ routines }) => routines);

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
  return {
    ...tree,
    setup: copyOf(tree.setup),
    main: copies.get(tree.main),
    entries: tree.entries.map((entry) => (entry.routine ? { ...entry, routine: copyOf(entry.routine) } : entry)),
    references: new Map([...tree.references].map(([name, routine]) => [name, copyOf(routine)])),
  };
}
