/** How many times longer than usual the seeded fuzz tests run. */
export const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
