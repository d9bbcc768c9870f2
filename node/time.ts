/** Milliseconds since some fixed moment. `performance.now` would load a module at start-up. */
export const now = (): number => process.uptime() * 1000;

/** Lets the event loop turn, so that signals, timers and messages from threads are seen. */
export const breathe = (): Promise<void> => new Promise((resume) => setImmediate(resume));

const BREATH_MS = 50;

/** Tells a busy loop when it is time to `breathe`. */
export function breathTimer(): () => boolean {
  let last = now();
  return () => {
    if (now() - last < BREATH_MS) return false;
    last = now();
    return true;
  };
}
