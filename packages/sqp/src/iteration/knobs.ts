export const K: Record<string, number> = (globalThis as unknown as { K?: Record<string, number> }).K ?? {};
