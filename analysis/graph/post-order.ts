export interface Ordering<Item> {
  /** Each item comes after all that it depends on, unless they lie on a cycle. */
  order: Item[];
  /** The items of the first cycle found. */
  cycle?: Item[];
}

/** Orders all that the roots depend on. It keeps its own stack, since chains can be very long. */
export function postOrder<Item>(roots: Item[], dependenciesOf: (item: Item) => Item[]): Ordering<Item> {
  const ordering: Ordering<Item> = { order: [] };
  const isOpen = new Map<Item, boolean>();
  const path: Item[] = [];
  const waiting = [roots.toReversed()];
  while (waiting.length > 0) {
    const item = waiting[waiting.length - 1].pop();
    if (item === undefined) {
      waiting.pop();
      const finished = path.pop();
      if (finished === undefined) break;
      isOpen.set(finished, false);
      ordering.order.push(finished);
    } else if (!isOpen.has(item)) {
      isOpen.set(item, true);
      path.push(item);
      waiting.push(dependenciesOf(item));
    } else if (isOpen.get(item)) ordering.cycle ??= path.slice(path.indexOf(item));
  }
  return ordering;
}
