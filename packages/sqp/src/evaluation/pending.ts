/** What a call of the caller's functions leaves to wait for: nothing, unless one of them returned a promise. */
export type Pending = PromiseLike<unknown> | undefined;

/**
 * A part of the solve that evaluates functions. It yields whatever is pending, and its runner resumes it once that has
 * settled (or, for an empty yield, once the event loop has had its turn); so there is one iteration for `minimize` and `minimizeAsync`.
 */
export type Task<T = void> = Generator<Pending, T, void>;
