import { ModelError } from "../errors.ts";
import type { Node } from "../graph/nodes.ts";
import { arity, Op } from "../graph/operators.ts";
import { LIMITS, tooMany } from "../limits.ts";
import { Budget } from "../mod/budget.ts";
import { Arithmetic, isFormula, type Value } from "../mod/evaluate/arithmetic.ts";

/** The work of a model in code is that of its author's own loops, so it needs no limit. */
class Unlimited extends Budget {
  override spend(): void {
    // Nothing is counted.
  }
}

/** Variables that were declared together under a name. Without a count, it is a single one. */
export interface NamedVariables {
  name: string;
  first: number;
  count?: number;
}

/** A bound of a row that depends on parameters. */
export interface MovingBound {
  side: "rowLower" | "rowUpper";
  row: number;
  node: Node;
}

/** All that a `Model` has been told so far. */
export class Draft {
  /** Shared with the .mod language, so that an operator means the same in both. */
  readonly arithmetic: Arithmetic = new Arithmetic(new Unlimited());
  readonly start: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly named: NamedVariables[] = [];
  readonly parameters: number[] = [];
  readonly bodies: Node[] = [];
  readonly rowNames: (string | undefined)[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly movingBounds: MovingBound[] = [];
  objective: { body: Node; maximize: boolean; name?: string } | undefined;
  /** For the nodes that have been looked at so far. */
  private readonly readsVariables: boolean[] = [];

  /** Adds lower ≤ body ≤ upper, and returns its index. The bounds may depend on parameters. */
  addRow(lower: Value, body: Value, upper: Value, name: string | undefined): number {
    const row = this.bodies.length;
    if (row === LIMITS.rows) throw new ModelError(tooMany("constraints", LIMITS.rows));
    this.bodies.push(this.arithmetic.toNode(body, 0));
    this.rowNames.push(name);
    this.addBound("rowLower", row, lower);
    this.addBound("rowUpper", row, upper);
    return row;
  }

  dependsOnVariables(value: Value): boolean {
    if (!isFormula(value)) return false;
    if (this.parameters.length === 0) return true;
    const { readsVariables } = this;
    const { graph } = this.arithmetic;
    for (let node = readsVariables.length; node <= value.node; node++) {
      let reads = graph.op(node) === Op.variable;
      for (let k = arity(graph.op(node)) - 1; k >= 0; k--) reads ||= readsVariables[graph.operand(node, k)];
      readsVariables.push(reads);
    }
    return readsVariables[value.node];
  }

  private addBound(side: MovingBound["side"], row: number, bound: Value): void {
    if (isFormula(bound)) this.movingBounds.push({ side, row, node: bound.node });
    // Until a solve works it out, such a bound counts as present.
    this[side].push(isFormula(bound) ? 0 : Number(bound));
  }
}
