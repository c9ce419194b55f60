// The process of one section: run-section NAME PLAN.
import { SECTIONS } from "./catalogue.ts";

const [name, plan] = process.argv.slice(2);
await SECTIONS[name].run(JSON.parse(plan));
