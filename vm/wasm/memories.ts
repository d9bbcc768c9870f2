/**
 * The WebAssembly memories that all programs take turns with. V8 reserves about 10 GB of addresses for each, whatever
 * its size, and a process has room for little more than a hundred, its host's own included.
 */

export const MOST_MEMORIES = 8;

const PAGE = 65_536;

/** Addresses must stay positive as signed numbers. */
const LARGEST_MEMORY = 2 ** 31 - PAGE;

export interface Tenant {
  /** Other programs may run meanwhile: from a host function, or while a stream waits with a chunk in hand. */
  readonly needsMemory: boolean;
  /** The memory has gone to another tenant. */
  evict(): void;
}

export interface Lease {
  memory: WebAssembly.Memory;
  tenant: Tenant;
  lastUse: number;
}

/** Only its tenant keeps a lease alive, so a program that is dropped takes its memory with it. */
let leases: WeakRef<Lease>[] = [];
let uses = 0;

export function noteUse(lease: Lease): void {
  lease.lastUse = ++uses;
}

function pagesFor(bytes: number): number {
  if (bytes > LARGEST_MEMORY) throw new RangeError("the limits need too much memory");
  return Math.ceil(bytes / PAGE);
}

/** Makes a used memory as `leaseMemory` gives it. Growing detaches its buffer, and with it every view. */
export function renew({ memory }: Lease, bytes: number, blank: number): void {
  const more = pagesFor(bytes) - memory.buffer.byteLength / PAGE;
  if (more > 0) memory.grow(more);
  new Uint8Array(memory.buffer).fill(0, 0, blank);
}

/**
 * A memory of at least `bytes`, of which the first `blank` are zero. It is a new one, or else the one that has been idle
 * for longest. Gives nothing while all are in use, and throws if none can be had.
 */
export function leaseMemory(tenant: Tenant, bytes: number, blank: number): Lease | undefined {
  const initial = pagesFor(bytes);
  leases = leases.filter((lease) => lease.deref());
  if (leases.length < MOST_MEMORIES) {
    try {
      const lease = { memory: new WebAssembly.Memory({ initial }), tenant, lastUse: uses };
      leases.push(new WeakRef(lease));
      return lease;
    } catch (error) {
      // Where addresses are scarce, programs take turns with fewer memories.
      if (leases.length === 0) throw error;
    }
  }
  const idle = leases.map((lease) => lease.deref() as Lease).filter((lease) => !lease.tenant.needsMemory);
  const [oldest] = idle.sort((one, other) => one.lastUse - other.lastUse);
  if (!oldest) return undefined;
  renew(oldest, bytes, blank);
  oldest.tenant.evict();
  oldest.tenant = tenant;
  return oldest;
}
