// One problem in several forms: minimise x² + xy + y² − 4x + 10, with x + y ≤ 1 and x, y ≥ 0.
// Then x = 1, y = 0 and f = 7. The row's multiplier is −2, and that of y's bound 3.

export const FREE = `NAME bowl
* A comment
ROWS
 N cost
 L budget
COLUMNS
 x cost -4 budget 1
 y budget 1
RHS
 rhs budget 1 cost -10
QUADOBJ
 x x 2
 x y 1
 y y 2
ENDATA
`;

export const FIXED = `NAME          BOWL
ROWS
 N  COST
 L  MY ROW
COLUMNS
    X 1       COST               -4.   MY ROW              1.
    X 2       MY ROW          .1D+01
RHS
              MY ROW              1.   COST              -10.
QMATRIX
    X 1       X 1                 2.   X 2                 1.
    X 2       X 1                 1.
    X 2       X 2                 2.
ENDATA
`;

export const DENSE = {
  H: [
    [2, 1],
    [1, 2],
  ],
  c: [-4, 0],
  constant: 10,
  A: [[1, 1]],
  lowerA: [null],
  upperA: [1],
  lower: [0, 0],
};

export const SPARSE = {
  ...DENSE,
  name: "bowl",
  n: 2,
  m: 1,
  H: { rows: [0, 0, 1, 1], cols: [0, 1, 0, 1], values: [2, 1, 1, 2] },
  A: { rows: [0, 0], cols: [0, 1], values: [1, 1] },
};

export function rowsOf({ shape, rows, cols, values }) {
  const dense = Array.from({ length: shape[0] }, () => Array(shape[1]).fill(0));
  for (const [k, value] of values.entries()) dense[rows[k]][cols[k]] += value;
  return dense;
}

/** A file's problem in plain arrays, whatever the order of its entries. */
export function denseQp({ qp }) {
  return Object.fromEntries(Object.entries(qp).map(([name, part]) => [name, part.shape ? rowsOf(part) : [...part]]));
}
