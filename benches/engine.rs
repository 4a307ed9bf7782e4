//! `cargo bench --profile dist --bench engine`: parsing, transpiling, drawing and pacing.

mod workload;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use pasta_rune::Ghost;

fn load(files: &[(String, String)]) -> Ghost {
    let ghost = Ghost::builder().seed(1).load_strings(files.iter().cloned()).unwrap();
    assert_eq!(ghost.diagnostics(), []);
    ghost
}

fn of_script(script: String) -> Ghost {
    load(&[("a.pasta".to_owned(), script)])
}

fn talk(ghost: &mut Ghost) -> usize {
    ghost.event("OnTalk", &[]).unwrap().count()
}

fn parsing_and_transpiling(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("whole ghost");
    group.sample_size(10);
    for talks in [1000, 10_000] {
        let files = workload::files(talks);
        group.throughput(Throughput::Elements(talks as u64));
        group.bench_function(BenchmarkId::new("parse", talks), |bencher| {
            bencher.iter(|| load(&files))
        });
        let ghost = load(&files);
        group.bench_function(BenchmarkId::new("transpile", talks), |bencher| {
            bencher.iter(|| ghost.transpile())
        });
    }
}

fn drawing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("draw");
    let mut bench = |name: &str, mut ghost: Ghost| {
        group.bench_function(name, |bencher| bencher.iter(|| talk(&mut ghost)));
    };
    // A label without statements has nothing to compile or to run.
    bench("one of 10 empty labels", of_script("*OnTalk\n".repeat(10)));
    bench("one of 100000 empty labels", of_script("*OnTalk\n".repeat(100_000)));
    let conditional = (0..10_000).map(|number| format!("*OnTalk\n  &when: $*n == {number}\n"));
    bench(
        "the one true of 10000 conditions",
        of_script(conditional.collect::<String>() + "*init\n  n: 0\n"),
    );
    let changing = (0..10_000)
        .map(|number| format!("*OnTalk\n  &when: $*n == {number}\n  $*n = ($*n + 1) % 10000\n"));
    bench(
        "the same after their variable has changed",
        of_script(changing.collect::<String>() + "*init\n  n: 0\n"),
    );
    bench("a talk that must be compiled", load(&workload::files(10_000)));
    bench("a talk drawn again", load(&workload::files(10)));
}

fn pacing(criterion: &mut Criterion) {
    const SENTENCE: &str = "「ぱんがない…。」と、猫がつぶやいた。";
    let mut ghost = of_script(format!("*OnTalk\n  A: {}\n", SENTENCE.repeat(500)));
    let mut group = criterion.benchmark_group("pace");
    group.throughput(Throughput::Elements(SENTENCE.chars().count() as u64 * 500));
    group.bench_function("characters", |bencher| bencher.iter(|| talk(&mut ghost)));
}

criterion_group!(benches, parsing_and_transpiling, drawing, pacing);
criterion_main!(benches);
