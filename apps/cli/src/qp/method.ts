import type { QpFile } from "@karush/model";

export type QpMethod = "dense" | "sparse";

/** Up to this much work, a few milliseconds, the dense solver is as quick, and it ends at a vertex. */
const LITTLE_WORK = 2e6;
/** With more than this share of the entries present, sparse factors fill in completely. */
const DENSE_SHARE = 0.25;
/** Beyond this, the dense solver's workspace nears its limit. */
const MOST_DENSE_ENTRIES = 5e7;
/** Up to this much work, some seconds, the dense solver is worth a try where the sparse one has failed. */
const MOST_SECOND_WORK = 1e10;

/** The method that is likely to be faster, then the other if it is worth trying after a failure. */
export function chooseMethods({ H, A }: QpFile["qp"]): QpMethod[] {
  const [m, n] = A.shape;
  const entries = n * (n + m);
  const work = n * entries;
  if (entries > MOST_DENSE_ENTRIES) return ["sparse"];
  const isDense = m >= n && H.values.length + A.values.length > DENSE_SHARE * entries;
  if (work <= LITTLE_WORK || isDense || H.values.length > DENSE_SHARE * n * n) return ["dense", "sparse"];
  return work <= MOST_SECOND_WORK ? ["sparse", "dense"] : ["sparse"];
}
