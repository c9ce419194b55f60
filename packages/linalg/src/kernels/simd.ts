import { KERNELS_BASE64 } from "./binary.generated.ts";
import type { Kernels } from "./kernels.ts";

const PAGE_BYTES = 65536;

/** `undefined` until first asked for; `null` where WebAssembly or its SIMD is missing or forbidden. */
let compiled: WebAssembly.Module | null | undefined;

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  // Node has a decoder of its own, which saves a millisecond over a loop that is still being interpreted.
  if (typeof Buffer === "function") return Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** An embedded binary as a module, or `null` where it cannot run. */
export function compileSimd(base64: string): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(bytesOf(base64));
  } catch {
    return null;
  }
}

/** The compiled kernels, or `null` where they cannot run. */
export function simdModule(): WebAssembly.Module | null {
  if (compiled === undefined) compiled = compileSimd(KERNELS_BASE64);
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
