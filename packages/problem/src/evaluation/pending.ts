/** What a call of the caller's functions leaves to wait for: nothing, unless one of them returned a promise. */
export type Pending = PromiseLike<unknown> | undefined;

/**
 * A part of the solve that evaluates functions. It yields whatever is pending, and its runner resumes it once that has
 * settled; an empty yield lets the runner look at its signal. So `minimize` and `minimizeAsync` share one iteration.
 */
export type Task<T = void> = Generator<Pending, T, void>;
