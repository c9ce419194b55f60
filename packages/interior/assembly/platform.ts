// The twin of src/portable/platform.ts.
export { Int, Ints, Reals } from "../../sparse/assembly/platform";
