// The most profitable running of an alkylation plant: problem 114 of Hock and Schittkowski, and the worked example of
// Spellucci's guide. Solve it with `karush solve examples/alkylation.mjs`. The answer is f = -1768.807.

// Each of four regression models must hold to within these factors, either way.
const TIGHT = 0.99;
const LOOSE = 0.9;

const variables = {
  olefin: { lower: 1e-5, start: 1745, upper: 2000 },
  recycle: { lower: 1e-5, start: 12000, upper: 16000 },
  acid: { lower: 1e-5, start: 110, upper: 120 },
  alkylate: { lower: 1e-5, start: 3048, upper: 5000 },
  makeup: { lower: 1e-5, start: 1974, upper: 2000 },
  strength: { lower: 85, start: 89.2, upper: 93 },
  octane: { lower: 90, start: 92.8, upper: 95 },
  ratio: { lower: 3, start: 8, upper: 12 },
  dilution: { lower: 1.2, start: 3.6, upper: 4 },
  performance: { lower: 145, start: 145, upper: 162 },
};
const names = Object.keys(variables);

/** A named function of x, written in terms of the variables' names. */
function named(name, formula) {
  return { name, value: (x) => formula(Object.fromEntries(names.map((key, i) => [key, x[i]]))) };
}

/** The two inequalities that keep a model's prediction between factor × variable and variable ÷ factor. */
function regression(variable, factor, model) {
  return [
    named(`${variable} model, low`, (v) => model(v) - factor * v[variable]),
    named(`${variable} model, high`, (v) => v[variable] / factor - model(v)),
  ];
}

export default {
  name: "alkylation",
  variableNames: names,
  x0: names.map((name) => variables[name].start),
  lower: names.map((name) => variables[name].lower),
  upper: names.map((name) => variables[name].upper),
  objective: named(
    "net cost",
    (v) => 5.04 * v.olefin + 0.035 * v.recycle + 10 * v.acid + 3.36 * v.makeup - 0.063 * v.alkylate * v.octane,
  ),
  equalities: [
    named("volume balance", (v) => 1.22 * v.alkylate - v.olefin - v.makeup),
    named("acid balance", (v) => (98000 * v.acid) / (v.alkylate * v.dilution + 1000 * v.acid) - v.strength),
    named("isobutane balance", (v) => (v.recycle + v.makeup) / v.olefin - v.ratio),
  ],
  inequalities: [
    ...regression("dilution", LOOSE, (v) => 35.82 - 0.222 * v.performance),
    ...regression("performance", TIGHT, (v) => 3 * v.octane - 133),
    ...regression("alkylate", TIGHT, (v) => v.olefin * (1.12 + 0.13167 * v.ratio - 0.00667 * v.ratio ** 2)),
    ...regression("octane", TIGHT, (v) => 57.425 + 1.098 * v.ratio - 0.038 * v.ratio ** 2 + 0.325 * v.strength),
  ],
};
