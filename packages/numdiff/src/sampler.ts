/**
 * Evaluates some functions at each of the given places on a line, and returns their values place by place. It is a
 * generator so that its caller may wait for them: whatever it yields is passed on.
 */
export type Sampler<Wait> = (places: number[]) => Generator<Wait, ArrayLike<number>[], void>;
