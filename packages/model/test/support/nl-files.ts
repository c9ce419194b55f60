/** The ten lines of a header. */
export function header({ variables, rows = 0, objectives = 1, entries = "0 0", defined = 0 }) {
  const counts = [
    `${variables} ${rows} ${objectives} 0 0`,
    "0 0",
    "0 0",
    "0 0 0",
    "0 0 0 1",
    "0 0 0 0 0",
    entries,
    "0 0",
  ];
  return ["g3 1 1 0\t# problem sample", ...counts, `${defined} 0 0 0 0`, ""].join("\n");
}

/** A model of free variables whose objective is given in prefix form, with spaces between its records. */
export function objectiveFile(variables, prefix) {
  return `${header({ variables })}O0 0\n${prefix.replaceAll(" ", "\n")}\nb\n${"3\n".repeat(variables)}`;
}

/** Every kind of segment, bound and constant. The variables are a, b, c and d. */
export const SAMPLE = `${header({ variables: 4, rows: 3, objectives: 2, entries: "6 2", defined: 2 })}S0 1 priority
1 7
S5 1 scaling_factor
0 0.5
V4 1 0\t# u = 2.5 a + b c
0 2.5
o2
v1
v2
V5 0 0\t# w = exp(u)
o44
v4
C0\t# w + u^3 - 1500 d
o0
v5
o5
v4
s3
C1\t# (a - 70000) / 4 + b
o3
o1
v0
l70000
n4
C2
n0
O0 1\t# max(a, u, -1) + d
o12
3
v0
v4
n-1
O1 0
v1
d1
0 0.25
x2
0 0.5
2 -1.25
r
0 -1 8
1 3
4 2
b
3
2 0
0 -2 2
4 1
k3
2
4
5
J0 4
0 0
1 0
2 0
3 -1500
J1 1
1 1
J2 1
2 3
G0 1
3 1
G1 1
1 0
`;

/** The fields after the key of a record, and those of the plain records in its segment. i, h, r: 4, 2, 8 bytes; w: word. */
const LAYOUTS = {
  C: ["i"],
  O: ["ii"],
  V: ["iii", "ir"],
  J: ["ii", "ir"],
  G: ["ii", "ir"],
  x: ["i", "ir"],
  d: ["i", "ir"],
  k: ["i", "i"],
  r: ["", "brr"],
  b: ["", "brr"],
  S: ["iiw", "ii"],
  o: ["i", "i"],
  v: ["i"],
  n: ["r"],
  s: ["h"],
  l: ["i"],
};

/** The binary form of a tidy text file. */
export function toBinary(text, littleEndian) {
  const lines = text.trimEnd().split("\n");
  const top = `b${lines.slice(0, 10).join("\n").slice(1)}\n`.replace("0 0 0 1", `0 0 ${littleEndian ? 1 : 2} 1`);
  const parts = [Buffer.from(top)];
  const put = (size, type, value) => {
    const view = new DataView(new ArrayBuffer(size));
    view[`set${type}`](0, Number(value), littleEndian);
    parts.push(Buffer.from(view.buffer));
  };
  let plain = "";
  for (let line of lines.slice(10)) {
    let layout = plain;
    if (line[0] in LAYOUTS) {
      [layout, plain] = /^S[4-7]/.test(line) ? ["iiw", "ir"] : LAYOUTS[line[0]];
      parts.push(Buffer.from(line[0]));
      line = line.slice(1);
    }
    for (const [k, field] of (line.split("#")[0].match(/\S+/g) ?? []).entries()) {
      if (layout[k] === "r") put(8, "Float64", field);
      if (layout[k] === "h") put(2, "Int16", field);
      if (layout[k] === "i") put(4, "Int32", field);
      if (layout[k] === "w") put(4, "Int32", field.length);
      if (layout[k] === "w" || layout[k] === "b") parts.push(Buffer.from(field));
    }
  }
  return Buffer.concat(parts);
}
