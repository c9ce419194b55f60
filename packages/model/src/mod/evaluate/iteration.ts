import { Cost } from "../budget.ts";
import type { Component, Expression, Indexing, Member, Tuple } from "../syntax/tree.ts";
import type { Frame } from "./context.ts";
import { evaluateTuple, holds } from "./expressions.ts";
import { evaluateSet } from "./set-expressions.ts";
import type { TupleSet } from "./sets.ts";

/** Returns true to end the iteration. */
// biome-ignore lint/suspicious/noConfusingVoidType: most visitors never end it, and have no return statement
type Visitor = () => boolean | void;

/** Binds the dummies to each tuple of an indexing in turn. Without an indexing, there is one visit.
 * Unless the visits `mayEnd` early, a product that is too large is refused at once. */
export function iterate(indexing: Indexing | undefined, frame: Frame, visit: Visitor, mayEnd = false): void {
  if (!indexing) {
    visit();
    return;
  }
  const { budget, demands } = frame.context;
  const { components, condition, isProduct } = indexing;
  const visitIfHolds: Visitor = condition ? () => holds(condition, frame) && visit() : visit;
  /** `repeats` is how often this component is sure to be run through. */
  const bindFrom = (position: number, repeats: number): boolean => {
    const component = components[position];
    const set = evaluateSet(component.set, frame);
    const indices = sliceOf(set, component, frame);
    const size = indices?.length ?? set.size;
    budget.foresee(repeats * size);
    const isLast = position === components.length - 1;
    let ended = false;
    demands.depth++;
    for (let i = 0; i < size && !ended; i++) {
      bind(component, set, indices ? indices[i] : i, frame);
      ended = isLast
        ? visitIfHolds() === true
        : bindFrom(position + 1, isProduct && !mayEnd && i === 0 ? repeats * size : 1);
    }
    demands.depth--;
    return ended;
  };
  const outer = budget.at;
  budget.at = indexing.at;
  if (components.length === 0) visitIfHolds();
  else bindFrom(0, 1);
  budget.at = outer;
}

/** The tuple to which an indexing is bound at the moment. */
export function boundTuple({ slots }: Indexing, { dummies }: Frame): Tuple {
  return slots.map((slot): Member => dummies[slot]);
}

function bind({ pattern }: Component, set: TupleSet, index: number, { context, dummies }: Frame): void {
  context.budget.spend(pattern.length);
  for (let place = 0; place < pattern.length; place++) {
    const slot = pattern[place];
    if (typeof slot === "number") dummies[slot] = set.member(index, place);
  }
}

/** The indices of the members that fit the pattern, or nothing when all do. */
function sliceOf(set: TupleSet, { pattern }: Component, frame: Frame): readonly number[] | undefined {
  if (pattern.every((place) => typeof place === "number")) return undefined;
  const places = [...pattern.keys()].filter((place) => typeof pattern[place] !== "number");
  const fixed = pattern.filter((place): place is Expression => typeof place !== "number");
  frame.context.budget.spend(Cost.table);
  return set.slice(places, evaluateTuple(fixed, frame), frame.context.budget);
}
