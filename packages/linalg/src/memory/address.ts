/** V8 does not inline `byteOffset`, which then costs more than a small kernel. A workspace's views carry a copy. */
type View = (Float64Array | Int32Array) & { address?: number };

/** Notes on a view where it lies, for `addressOf`. */
export function withAddress<T extends View>(view: T, address: number): T {
  view.address = address;
  return view;
}

/** The byte address of a view, for the kernels. */
export function addressOf(view: View): number {
  return view.address ?? view.byteOffset;
}
