// A function of two variables that only the host knows, which it has given a number. Only thread 0 may ask.

@external('host', 'valueAt')
export declare function ask(index: i32, a: f64, b: f64): f64;
