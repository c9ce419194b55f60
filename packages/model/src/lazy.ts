/** Makes a field that is computed when it is first read. It can be copied and assigned like any other. */
export function lazily<T extends object, K extends keyof T>(owner: T, key: K, compute: () => T[K]): T {
  let computed: { value: T[K] } | undefined;
  return Object.defineProperty(owner, key, {
    enumerable: true,
    configurable: true,
    get: () => {
      computed ??= { value: compute() };
      return computed.value;
    },
    set(this: object, value: T[K]) {
      Object.defineProperty(this, key, { value, enumerable: true, configurable: true, writable: true });
    },
  });
}

/** The getter behind a field, own or inherited, without calling it. */
export function getterOf(owner: object | null, key: string): unknown {
  if (owner === null) return undefined;
  const descriptor = Object.getOwnPropertyDescriptor(owner, key);
  return descriptor ? descriptor.get : getterOf(Object.getPrototypeOf(owner), key);
}
