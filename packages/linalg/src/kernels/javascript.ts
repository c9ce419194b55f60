import type { Kernels } from "./kernels.ts";

/** The kernels in plain loops: the fallback where WebAssembly is forbidden, and the reference in tests. */
export class JavaScriptKernels implements Kernels {
  private readonly numbers: Float64Array;
  private readonly integers: Int32Array;

  constructor(buffer: ArrayBuffer) {
    this.numbers = new Float64Array(buffer);
    this.integers = new Int32Array(buffer);
  }

  dot(x: number, y: number, count: number): number {
    const { numbers } = this;
    let sum = 0;
    for (let i = x >>> 3, j = y >>> 3, end = i + count; i < end; i++, j++) sum += numbers[i] * numbers[j];
    return sum;
  }

  axpy(alpha: number, x: number, y: number, count: number): void {
    const { numbers } = this;
    for (let i = x >>> 3, j = y >>> 3, end = i + count; i < end; i++, j++) numbers[j] += alpha * numbers[i];
  }

  scale(alpha: number, x: number, y: number, count: number): void {
    const { numbers } = this;
    for (let i = x >>> 3, j = y >>> 3, end = i + count; i < end; i++, j++) numbers[j] = alpha * numbers[i];
  }

  addColumn(alpha: number, a: number, pitch: number, rows: number, y: number): void {
    const { numbers } = this;
    for (let i = 0; i < rows; i++) numbers[(y >>> 3) + i] += alpha * numbers[(a + i * pitch) >>> 3];
  }

  multiplyTransposed(a: number, pitch: number, rows: number, columns: number, x: number, y: number): void {
    for (let j = 0; j < columns; j++) this.numbers[(y >>> 3) + j] = 0;
    this.addTransposed(1, a, pitch, rows, columns, x, y);
  }

  multiply(a: number, pitch: number, rows: number, columns: number, x: number, y: number): void {
    for (let i = 0; i < rows; i++) this.numbers[(y >>> 3) + i] = this.dot(a + i * pitch, x, columns);
  }

  multiplyRows(a: number, pitch: number, list: number, rows: number, columns: number, x: number, y: number): void {
    for (let k = 0; k < rows; k++) {
      this.numbers[(y >>> 3) + k] = this.dot(a + this.integers[(list >>> 2) + k] * pitch, x, columns);
    }
  }

  rowLengths(a: number, pitch: number, rows: number, columns: number, x: number, y: number): void {
    const { numbers } = this;
    for (let i = 0; i < rows; i++) {
      let sum = 0;
      for (let at = (a + i * pitch) >>> 3, j = x >>> 3, end = at + columns; at < end; at++, j++) {
        const term = numbers[at] * numbers[j];
        sum += term * term;
      }
      numbers[(y >>> 3) + i] = Math.sqrt(sum);
    }
  }

  addTransposed(alpha: number, a: number, pitch: number, rows: number, columns: number, x: number, y: number): void {
    for (let i = 0; i < rows; i++) {
      const factor = this.numbers[(x >>> 3) + i];
      if (factor !== 0) this.axpy(alpha * factor, a + i * pitch, y, columns);
    }
  }

  rankOne(a: number, pitch: number, rows: number, columns: number, u: number, v: number): void {
    for (let i = 0; i < rows; i++) {
      const factor = this.numbers[(u >>> 3) + i];
      if (factor !== 0) this.axpy(factor, v, a + i * pitch, columns);
    }
  }

  reflectRows(a: number, pitch: number, rows: number, columns: number, v: number, beta: number): void {
    for (let i = 0, row = a; i < rows; i++, row += pitch) {
      const along = this.dot(row, v, columns);
      if (along !== 0) this.axpy(-beta * along, v, row, columns);
    }
  }

  householder(a: number, pitch: number, rows: number, columns: number, v: number): void {
    const head = this.numbers[v >>> 3];
    const rest = this.dot(v + 8, v + 8, columns - 1);
    if (rest === 0) return;
    // The sign that avoids cancellation in head − pivot.
    const pivot = (head > 0 ? -1 : 1) * Math.sqrt(head * head + rest);
    this.numbers[v >>> 3] = head - pivot;
    this.reflectRows(a, pitch, rows, columns, v, 1 / (pivot * (pivot - head)));
    this.numbers[v >>> 3] = pivot;
  }

  rotateColumns(a: number, pitch: number, rows: number, count: number, rotations: number): void {
    const { numbers } = this;
    for (let i = 0; i < rows; i++) {
      for (let at = (a + i * pitch) >>> 3, pair = rotations >>> 3, end = at + count; at < end; at++, pair += 2) {
        const x = numbers[at];
        const y = numbers[at + 1];
        numbers[at] = numbers[pair] * x + numbers[pair + 1] * y;
        numbers[at + 1] = numbers[pair] * y - numbers[pair + 1] * x;
      }
    }
  }

  deleteRow(l: number, pitch: number, size: number, position: number, rotations: number): void {
    const { numbers } = this;
    for (let i = position, pair = rotations >>> 3; i < size - 1; i++, pair += 2) {
      const row = l + i * pitch;
      this.scale(1, row + pitch, row, i + 2);
      this.rotateColumns(row + 8 * position, pitch, 1, i - position, rotations);
      const diagonal = (row >>> 3) + i;
      const x = numbers[diagonal];
      const y = numbers[diagonal + 1];
      const length = Math.sqrt(x * x + y * y);
      numbers[pair] = length > 0 ? x / length : 1;
      numbers[pair + 1] = length > 0 ? y / length : 0;
      numbers[diagonal] = length;
      numbers[diagonal + 1] = 0;
    }
  }

  cholesky(a: number, pitch: number, size: number, tolerance: number): number {
    const { numbers } = this;
    for (let i = 0, row = a; i < size; i++, row += pitch) {
      this.solveLower(a, pitch, i, row);
      const diagonal = numbers[(row >>> 3) + i];
      const pivot = diagonal - this.dot(row, row, i);
      if (!(pivot > tolerance * diagonal && pivot > 0)) return i;
      numbers[(row >>> 3) + i] = Math.sqrt(pivot);
    }
    return size;
  }

  invertTransposed(l: number, pitch: number, size: number, j: number, jPitch: number): void {
    for (let i = 0, row = j; i < size; i++, row += jPitch) {
      for (let k = 0; k < size; k++) this.numbers[(row >>> 3) + k] = k === i ? 1 : 0;
      this.solveLower(l + i * (pitch + 8), pitch, size - i, row + 8 * i);
    }
  }

  solveLower(l: number, pitch: number, size: number, x: number): void {
    const { numbers } = this;
    for (let i = 0, row = l; i < size; i++, row += pitch) {
      const at = (x >>> 3) + i;
      numbers[at] = (numbers[at] - this.dot(row, x, i)) / numbers[(row >>> 3) + i];
    }
  }

  solveLowerTransposed(l: number, pitch: number, size: number, x: number): void {
    const { numbers } = this;
    for (let i = size - 1; i >= 0; i--) {
      const row = l + i * pitch;
      const at = (x >>> 3) + i;
      numbers[at] /= numbers[(row >>> 3) + i];
      this.axpy(-numbers[at], row, x, i);
    }
  }

  scatterAdd(alpha: number, x: number, list: number, count: number, y: number): void {
    const { numbers, integers } = this;
    for (let k = 0; k < count; k++) numbers[(y >>> 3) + integers[(list >>> 2) + k]] += alpha * numbers[(x >>> 3) + k];
  }

  keepOutside(list: number, count: number, values: number, intervals: number): number {
    const { numbers, integers } = this;
    const indices = list >>> 2;
    const entries = values >>> 3;
    let kept = 0;
    let worst = 0;
    let worstScore = -1;
    let worstValue = 0;
    for (let k = 0; k < count; k++) {
      const interval = (intervals >>> 3) + 3 * integers[indices + k];
      const outside = Math.max(numbers[interval] - numbers[entries + k], numbers[entries + k] - numbers[interval + 1]);
      if (!(outside > 0)) continue;
      if (outside * numbers[interval + 2] > worstScore) {
        worstScore = outside * numbers[interval + 2];
        worst = kept;
        worstValue = numbers[entries + k];
      }
      integers[indices + kept++] = integers[indices + k];
    }
    if (kept > 0) {
      const index = integers[indices + worst];
      integers[indices + worst] = integers[indices];
      integers[indices] = index;
      numbers[entries] = worstValue;
    }
    return kept;
  }

  firstToLeave(
    list: number,
    count: number,
    values: number,
    intervals: number,
    rates: number,
    step: number,
    floor: number,
  ): number {
    const { numbers, integers } = this;
    let first = -1;
    for (let k = 0, shortest = step; k < count; k++) {
      const index = integers[(list >>> 2) + k];
      const interval = (intervals >>> 3) + 3 * index;
      const value = numbers[(values >>> 3) + index];
      const rate = numbers[(rates >>> 3) + k];
      const reached = value + shortest * rate;
      if (!(reached < numbers[interval] || reached > numbers[interval + 1])) continue;
      if (Math.abs(rate) * numbers[interval + 2] <= floor) continue;
      shortest = (numbers[reached < numbers[interval] ? interval : interval + 1] - value) / rate;
      first = k;
      if (step > 0 ? shortest <= 0 : shortest >= 0) break;
    }
    return first;
  }
}
