import { applyOperator } from "../graph/operators.ts";
import { compileOnce, createMemory } from "../portable/webassembly.ts";
import { BINARY } from "./binary.generated.ts";

/** The kernels of assembly/evaluate.ts on a memory of their own. Places count slots or words from its first slot. */
export interface Kernels {
  slots: Float64Array;
  runTape(start: number, firstSlot: number): void;
  /** Takes the fields of a `BatchRun`, in their order. */
  runBatch(...run: number[]): void;
  runProducts(start: number, end: number): void;
}

const compiled = /* @__PURE__ */ compileOnce(BINARY);

/** Nothing where WebAssembly is forbidden, or has no memory to give. */
export function instantiateKernels(bytes: number): Kernels | undefined {
  const module = compiled();
  const memory = module && createMemory(bytes);
  if (!module || !memory) return undefined;
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, host: { applyOperator } });
  const slots = new Float64Array(memory.buffer, (exports.SLOTS as WebAssembly.Global).value);
  return { ...(exports as unknown as Kernels), slots };
}
