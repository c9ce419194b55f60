import { Cost } from "../budget.ts";
import type { Component, Expression, Indexing, Member, Tuple } from "../syntax/tree.ts";
import type { Frame } from "./context.ts";
import { evaluateTuple, holds } from "./expressions.ts";
import { evaluateSet } from "./set-expressions.ts";
import type { TupleSet } from "./sets.ts";

/** Returns true to end the iteration. */
// biome-ignore lint/suspicious/noConfusingVoidType: most visitors never end it, and have no return statement
type Visitor = () => boolean | void;

/**
 * Binds the dummies to each tuple of an indexing in turn. Without an indexing, there is one visit.
 * Unless the visits `mayEnd` early, a product that is too large is refused at once.
 */
export function iterate(indexing: Indexing | undefined, frame: Frame, visit: Visitor, mayEnd = false): void {
  if (!indexing) {
    visit();
    return;
  }
  const { budget, demands } = frame.context;
  const { components, condition, isProduct } = indexing;
  const outer = budget.at;
  budget.at = indexing.at;
  demands.depth++;
  // The loops are kept in an array, since twenty in each of two hundred sums would overflow the call stack.
  const loops: Loop[] = [];
  let isBound = true;
  do {
    if (!isBound) loops.pop();
    else if (loops.length < components.length) {
      loops.push(openLoop(components[loops.length], frame));
      if (isProduct && !mayEnd) budget.foresee(tuplesAhead(loops));
    } else if ((!condition || holds(condition, frame)) && visit() === true) break;
    isBound = loops.length > 0 && bindNext(loops[loops.length - 1], frame);
  } while (loops.length > 0);
  demands.depth--;
  budget.at = outer;
}

/** One component of an indexing, part of the way through its set. */
interface Loop {
  pattern: Component["pattern"];
  set: TupleSet;
  /** Those of the members in the slice, if it is one. */
  indices: readonly number[] | undefined;
  size: number;
  done: number;
}

function openLoop(component: Component, frame: Frame): Loop {
  const set = evaluateSet(component.set, frame);
  const indices = sliceOf(set, component, frame);
  const size = indices?.length ?? set.size;
  frame.context.budget.foresee(size);
  return { pattern: component.pattern, set, indices, size, done: 0 };
}

/** The least that a product has still to visit when its innermost loop has just been opened. */
function tuplesAhead(loops: readonly Loop[]): number {
  let count = loops[loops.length - 1].size;
  for (let k = 0; k < loops.length - 1; k++) count *= loops[k].size - loops[k].done + 1;
  return count;
}

/** The tuple to which an indexing is bound at the moment. */
export function boundTuple({ slots }: Indexing, { dummies }: Frame): Tuple {
  return slots.map((slot): Member => dummies[slot]);
}

/** Returns false when the loop has no member left. */
function bindNext(loop: Loop, { context, dummies }: Frame): boolean {
  const { pattern, set, indices, size, done } = loop;
  if (done === size) return false;
  loop.done++;
  context.budget.spend(pattern.length);
  for (let place = 0; place < pattern.length; place++) {
    const slot = pattern[place];
    if (typeof slot === "number") dummies[slot] = set.member(indices ? indices[done] : done, place);
  }
  return true;
}

/** The indices of the members that fit the pattern, or nothing when all do. */
function sliceOf(set: TupleSet, { pattern }: Component, frame: Frame): readonly number[] | undefined {
  if (pattern.every((place) => typeof place === "number")) return undefined;
  const places = [...pattern.keys()].filter((place) => typeof pattern[place] !== "number");
  const fixed = pattern.filter((place): place is Expression => typeof place !== "number");
  frame.context.budget.spend(Cost.table);
  return set.slice(places, evaluateTuple(fixed, frame), frame.context.budget);
}
