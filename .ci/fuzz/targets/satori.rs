#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pasta_rune::fuzzing::satori(bytes));
