/** Going back replays about this much of the host's time, and a slow trace lags by no more. */
const INTERVAL_MILLISECONDS = 50;

/** Calls `action` between the run's slices, now and then. Returns what stops that. */
export function everyFewSlices(action: () => void): () => void {
  const timer = setInterval(action, INTERVAL_MILLISECONDS).unref();
  return () => clearInterval(timer);
}
