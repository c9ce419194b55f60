const PAGE_BYTES = 2 ** 16;

/** Compiles an embedded module at the first call. It gives nothing where WebAssembly is absent or forbidden. */
export function compileOnce(binary: string): () => WebAssembly.Module | undefined {
  let compiled: { module?: WebAssembly.Module } | undefined;
  return () => {
    try {
      compiled ??= { module: new WebAssembly.Module(bytesOf(binary)) };
    } catch {
      compiled = {};
    }
    return compiled.module;
  };
}

/**
 * A memory with so many bytes after its first page, which a module keeps for its own data, or nothing if it is refused.
 * It cannot grow, since growing one slows every typed array in the process.
 */
export function createMemory(bytes: number): WebAssembly.Memory | undefined {
  const pages = 1 + Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

function bytesOf(binary: string): Uint8Array<ArrayBuffer> {
  // Node has a decoder of its own, which saves a millisecond over a loop that is still being interpreted.
  if (typeof Buffer === "function") return Buffer.from(binary, "latin1");
  return new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
}
