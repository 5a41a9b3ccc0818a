// How far values are from those expected.

/** The largest error relative to the largest value, and the mean squared error. */
export function errors(found, expected) {
  const misses = expected.map((value, k) => Math.abs(found[k] - value));
  return {
    error: Math.max(...misses) / Math.max(...expected.map(Math.abs)),
    mse: misses.reduce((sum, miss) => sum + miss * miss, 0) / misses.length,
  };
}
