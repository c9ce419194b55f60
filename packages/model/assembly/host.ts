// What the modules import from JavaScript.

export declare function applyOperator(op: i32, a: f64, b: f64): f64;
