/** Gives its heaviest item first. */
export class Heap<Item extends { p: number }> {
  private readonly items: Item[] = [];

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && items[(at - 1) >> 1].p < item.p; at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop(): Item | undefined {
    const { items } = this;
    const [top] = items;
    const last = items.pop();
    if (!last || items.length === 0) return top;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1].p > items[child].p) child++;
      if (items[child].p <= last.p) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return top;
  }
}
