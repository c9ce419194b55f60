import { compileSimd } from "@karush/linalg/internal";
import * as portable from "../portable/index.ts";
import { BINARY } from "./binary.generated.ts";

type Kernels = typeof portable;
type Argument = number | Float64Array | Int32Array;
type Kernel = (...args: Argument[]) => number;

let compiled: WebAssembly.Module | null | undefined;
const instances = new WeakMap<ArrayBufferLike, Record<string, Kernel>>();

/** From now on, kernels whose arrays all lie in this memory run in WebAssembly. */
export function accelerateIn(memory: WebAssembly.Memory): void {
  if (instances.has(memory.buffer)) return;
  if (compiled === undefined) compiled = compileSimd(BINARY);
  if (compiled === null) return;
  // The exports are untyped, but compiled from the very source that gives the types.
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  instances.set(memory.buffer, { ...exports } as Record<string, Kernel>);
}

function dispatch(name: string, twin: Kernel): Kernel {
  return (...args) => {
    const buffer = typeof args[0] === "number" ? undefined : args[0].buffer;
    const kernel = buffer && instances.get(buffer)?.[name];
    if (kernel === undefined) return twin(...args);
    const addresses = args.slice();
    for (let k = 0; k < args.length; k++) {
      const argument = args[k];
      if (typeof argument === "number") continue;
      if (argument.buffer !== buffer) return twin(...args);
      addresses[k] = argument.byteOffset;
    }
    return kernel(...addresses);
  };
}

/**
 * The method's loops. A large problem is solved once, in a fresh process, where JavaScript's warm-up would cost more
 * than the loops themselves; WebAssembly has next to none. Both give the same bits.
 */
export const kernels: Kernels = /* @__PURE__ */ (() =>
  Object.fromEntries(
    Object.entries(portable).map(([name, twin]) => [name, dispatch(name, twin as Kernel)]),
  ) as unknown as Kernels)();
