// How many cores the process can keep busy, which in a container or a batch job is fewer than the machine has.
import { availableParallelism } from "node:os";
import { readKernelFile } from "./files/kernel.js";

/** A quota and its period, in the files of either version of control groups. No quota is `max` or -1. */
function quotaIn(folder: string, read: typeof readKernelFile): number {
  const text =
    read(`${folder}/cpu.max`) || `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
  const [quota, period] = text.trim().split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** How many cores' worth of time the process may use. Its own control group and each one above may set a quota. */
export function processorQuota(read = readKernelFile): number {
  let least = Infinity;
  for (const [, controllers, path] of read("/proc/self/cgroup").matchAll(/^\d+:([^:]*):(.*)$/gm)) {
    if (controllers !== "" && !controllers.split(",").includes("cpu")) continue;
    const names = path.split("/").filter(Boolean);
    const top = controllers === "" ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
    // A container may see its own group at the top, whatever the path says.
    for (let depth = 0; depth <= names.length; depth++)
      least = Math.min(least, quotaIn([top, ...names.slice(0, depth)].join("/"), read));
  }
  return least;
}

/** Node 20 ignores quotas, and some later versions ignore one of less than a core. */
export const usableCores = (read = readKernelFile): number =>
  Math.max(1, Math.min(availableParallelism(), Math.floor(processorQuota(read))));
