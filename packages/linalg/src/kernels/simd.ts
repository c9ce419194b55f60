import { KERNELS_BASE64 } from "./binary.generated.ts";
import type { Kernels } from "./kernels.ts";

const PAGE_BYTES = 65536;

/** `undefined` until first asked for; `null` where WebAssembly or its SIMD is missing or forbidden. */
let compiled: WebAssembly.Module | null | undefined;

/** The compiled kernels, or `null` where they cannot run. */
export function simdModule(): WebAssembly.Module | null {
  if (compiled !== undefined) return compiled;
  try {
    const text = atob(KERNELS_BASE64);
    const binary = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
    compiled = new WebAssembly.Module(binary);
  } catch {
    compiled = null;
  }
  return compiled;
}

/** A new memory with kernels bound to it, or `undefined` when the host will not give one. */
export function instantiateSimd(bytes: number): { buffer: ArrayBuffer; kernels: Kernels } | undefined {
  const module = simdModule();
  if (module === null) return undefined;
  try {
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    // The exports are untyped; assembly/index.ts defines them, and the tests compare each with its twin.
    return { buffer: memory.buffer, kernels: { ...exports } as unknown as Kernels };
  } catch {
    return undefined;
  }
}
