import { BINARY } from "./binary.generated.ts";
import type { Kernels } from "./kernels.ts";

const PAGE_BYTES = 65536;

/** `undefined` until first asked for; `null` where WebAssembly or its SIMD is missing or forbidden. */
let compiled: WebAssembly.Module | null | undefined;

function bytesOf(binary: string): Uint8Array<ArrayBuffer> {
  // Node has a decoder of its own, which saves a millisecond over a loop that is still being interpreted.
  if (typeof Buffer === "function") return Buffer.from(binary, "latin1");
  return new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
}

/** An embedded binary as a module, or `null` where it cannot run. */
export function compileSimd(binary: string): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(bytesOf(binary));
  } catch {
    return null;
  }
}

/** The compiled kernels, or `null` where they cannot run. */
export function simdModule(): WebAssembly.Module | null {
  if (compiled === undefined) compiled = compileSimd(BINARY);
  return compiled;
}

/** A new memory with kernels bound to it, or `undefined` when the host will not give one. */
export function instantiateSimd(bytes: number): { memory: WebAssembly.Memory; kernels: Kernels } | undefined {
  const module = simdModule();
  if (module === null) return undefined;
  try {
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    // The exports are untyped; assembly/index.ts defines them, and the tests compare each with its twin.
    return { memory, kernels: { ...exports } as unknown as Kernels };
  } catch {
    return undefined;
  }
}
