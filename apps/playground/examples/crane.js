// A crane moves a load 3 m in 6 s, and must leave it
// hanging still. A Model has exact derivatives.
import { Model, math, solve, sum } from "karush";

const n = 300;
const dt = 6 / n;
const model = new Model({ name: "crane" });
const place = model.variables(n + 1, { name: "place" });
const speed = model.variables(n + 1, {
  name: "speed",
  lower: -0.7,
  upper: 0.7,
});
const angle = model.variables(n + 1, { name: "angle" });
const swing = model.variables(n + 1, { name: "swing" });
const drive = model.variables(n, { name: "drive" });

for (let i = 0; i < n; i++) {
  const change = (v, rate) =>
    model.constrain(
      math`${v[i + 1]} == ${v[i]} + ${dt} * ${rate}`,
    );
  const a = angle[i];
  change(speed, drive[i]);
  change(place, speed[i + 1]);
  change(
    swing,
    math`-(9.81 * sin(${a}) + ${drive[i]} * cos(${a})) / 4`,
  );
  change(angle, swing[i + 1]);
}
for (const v of [place, speed, angle, swing]) {
  model.constrain(math`${v[0]} == 0`);
  model.constrain(
    math`${v[n]} == ${v === place ? 3 : 0}`,
  );
}
model.minimize(
  sum(drive.map((u) => math`${dt} * ${u}^2`)),
);

const answer = solve(model);
console.log(
  "halfway at",
  answer.value(place[n / 2]).toFixed(3),
  "m",
);
