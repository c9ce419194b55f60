let listener: (() => void) | undefined;

/** The kernels call this now and then during long work. */
export function checkpoint(): void {
  listener?.();
}

/** Runs `work`, whose checkpoints go to `onProgress`. */
export function withCheckpoints<T>(onProgress: (() => void) | undefined, work: () => T): T {
  const outer = listener;
  listener = onProgress;
  try {
    return work();
  } finally {
    listener = outer;
  }
}
