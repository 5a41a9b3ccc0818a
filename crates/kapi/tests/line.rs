//! Linear problems in 1D on given layouts.

mod support;

use fastrand::Rng;
use support::{assert_resolved, difference, fit, layer, points, run};

#[test]
fn the_paper_method_places_its_kernels_as_published() {
    let fit =
        fit("u' = 1; u(0) = 0; x in [0, 1]; method: paper; partitions: 2, 1, 1; N: 3; k_sigma: 6");
    let partitions = [
        0.0,
        1.0 / 6.0,
        1.0 / 3.0,
        0.5625,
        0.625,
        0.6875,
        10.0 / 12.0,
        11.0 / 12.0,
        1.0,
    ];
    let centres = partitions
        .into_iter()
        .chain((1..=9).map(|r| f64::from(r) / 10.0));
    let widths = [[1.0; 3], [0.5; 3], [0.5; 3]]
        .concat()
        .into_iter()
        .chain([2.0 / 3.0; 9]);
    assert_eq!((fit.kernel_count(), fit.work().rows), (18, 19));
    for ((kernel, centre), sigma) in fit.kernels().iter().zip(centres).zip(widths) {
        assert!(
            (kernel.centre[0] - centre).abs() + (kernel.sigma[0] - sigma).abs() < 1e-14,
            "{kernel:?}"
        );
    }
}

#[test]
fn the_papers_residuals_are_reached_with_little_work() {
    let wave = run(
        "u' = cos(15x); u(0) = 0; x in [-2pi, 2pi]; exact: sin(15x)/15
        method: paper; partitions: 1, 1; N: 400; k_sigma: 2; boundary weight: 50",
    );
    assert!(wave.fit.residual() < 4.9e-7 && wave.error() < 3e-4);
    assert!(wave.fit.work().flops < 7e7);

    let thin =
        run(&(layer(1e-4, true) + "method: paper; partitions: 0.95, 0.05; N: 1000; k_sigma: 5"));
    assert!(thin.fit.residual() < 1.12e-3 && thin.error() < 1e-5);
    assert!(thin.fit.work().flops < 8e8);
}

#[test]
fn the_solution_is_the_plain_sum_of_its_kernels() {
    let fit = fit(&(layer(1e-2, true) + "partitions: 0.8, 0.2; N: 20"));
    let kernels = fit.kernels();
    let sum = |[x, _]: [f64; 2]| {
        kernels
            .iter()
            .map(|k| k.coefficient * (-0.5 * ((x - k.centre[0]) / k.sigma[0]).powi(2)).exp())
            .sum()
    };
    assert!(difference(&points(&fit), |at| fit.value(at), sum) < 1e-9);
}

#[test]
fn every_kind_of_linear_condition_is_met() {
    for text in [
        "u'' + x*u' = x*exp(x) + exp(x); 3u(0) - u'(0) = 2; u'(1) = e; exact: exp(x)",
        "u''' = -cos(x); u(0) = 0; u(0.4) = sin(0.4); u'(2) = cos(2); exact: sin(x)",
        "u'''' = 24; u(0) = 0; u'(0) = 0; u''(1) = 12; u'''(1) = 24; exact: x^4",
        "u'' + u' + u = -sin(x); u(0) = u(2pi); u'(0) = u'(2pi); exact: cos(x)",
        "u'' + u = x; u(0) = 0; u''(1) = -sin(1); exact: x + sin(x)",
        "u'' + 2/x*u' = 6; u'(0) = 0; u(1) = 1; exact: x^2",
    ] {
        assert_resolved(text);
        assert_resolved(&format!("{text}\npartitions: 2, 3; N: 12"));
    }
}

/// A well-posed problem on `[lo, lo + length]` that is the same for every interval and `gain`.
fn random_problem(seed: u64, lo: f64, length: f64, gain: f64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut number = |scale: f64| scale * (0.5 + rng.f64());
    let s = format!("((x - ({lo:e}))/{length:e})");
    let lengths: Vec<String> = (0..=seed % 4).map(|_| number(1.0).to_string()).collect();
    format!(
        "{gain:e}*({length:e}^2*u'' + {}*cos({s})*{length:e}*u' - {}*u) = {gain:e}*sin({}*{s})
         u({lo:e}) = {}; {length:e}*u'({hi:e}) + u({hi:e}) = 1; x in [{lo:e}, {hi:e}]
         partitions: {}; N: {}; k_sigma: {}\n",
        number(4.0),
        number(9.0),
        number(10.0),
        number(1.0),
        lengths.join(", "),
        number(40.0).round(),
        1.5 + number(1.0),
        hi = lo + length,
    )
}

#[test]
fn fast_agrees_with_dense() {
    for (method, tolerance) in [("stabilised", 1e-9), ("paper", 1e-5)] {
        for seed in 0..12 {
            let text = random_problem(seed, 0.0, 1.0, 1.0) + &format!("method: {method}\n");
            let (fast, dense) = (fit(&text), fit(&format!("{text}solver: dense")));
            let apart = difference(&points(&fast), |at| fast.value(at), |at| dense.value(at));
            assert!(apart < tolerance, "{apart:e} apart on\n{text}");
        }
    }
}

#[test]
fn results_do_not_depend_on_position_or_units() {
    let mut rng = Rng::with_seed(5);
    for seed in 0..24 {
        let length = 10f64.powi(rng.i32(-9..=9));
        let (lo, gain) = (
            length * f64::from(rng.i32(-1000..1000)),
            10f64.powi(rng.i32(-30..=30)),
        );
        let (plain, moved) = (
            run(&random_problem(seed, 0.0, 1.0, 1.0)),
            run(&random_problem(seed, lo, length, gain)),
        );
        let apart = difference(
            &points(&plain.fit),
            |[s, _]| moved.fit.value([lo + s * length, 0.0]),
            |at| plain.fit.value(at),
        );
        assert!(
            apart < 1e-8,
            "{apart:e} apart with seed {seed} on [{lo}, {lo} + {length}]"
        );
        assert_eq!(plain.estimate.verdict, moved.estimate.verdict);
    }
}

#[test]
fn the_validation_residual_sees_between_the_collocation_points() {
    // Kernels that barely overlap fit their own centres and nothing else.
    let fit = fit(
        "u' + u = 1; u(0) = 1; x in [0, 1]; method: paper; partitions: 1; N: 30; k_sigma: 0.2; global: off",
    );
    assert!(
        fit.residual() < 1e-3 && fit.validation() > 1e3 * fit.residual(),
        "{} and {}",
        fit.residual(),
        fit.validation()
    );
}
