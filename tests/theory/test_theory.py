"""The scaling theory against the paper's figures and against its defining equations."""

import math
import subprocess
import sys
import warnings

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import lambertw

from gt_cmp import Algebraic, Constant, Logarithmic
from gt_cmp.theory import ScalingTheory

approx = pytest.approx

CONSTANTS = [
    name
    for name, member in vars(ScalingTheory).items()
    if isinstance(member, property) and name[0] != "_" and name != "regime"
]
OF_DEGREE = [
    "phi", "k_c", "distance", "giant_fraction", "s1", "k_e", "omega", "omega_expansion", "k_x",
    "s2", "s2_expansion",
]  # fmt: skip
OF_SIZE = ["k_max", "s1_threshold", "s2_threshold", "finite_size_threshold", "discrete_threshold"]
WITH_CROSSOVER = [
    (4, Algebraic(5)),
    (3.7, Algebraic(0.5)),
    (3.4, Algebraic(1)),
    (5, Algebraic(0.7)),
    (4, Algebraic(2000)),
    (4, Logarithmic(20)),
    (3.5, Logarithmic(2)),
]


def moment(gamma, power, start=3, stop=math.inf):
    """An integral over the degree density with k_min = 3."""

    def integrand(t):
        return (gamma - 1) * 3**power * math.exp((power + 1 - gamma) * t)

    return quad(integrand, math.log(start / 3), math.log(stop / 3), epsabs=0)[0]


def test_reference_values():
    fast, slow = ScalingTheory(4, Algebraic(5)), ScalingTheory(3.7, Algebraic(0.5))
    assert (fast.crossover_degree, fast.crossover_size) == approx((22.608, 1.1556e4), rel=5e-5)
    assert (slow.crossover_degree, slow.crossover_size) == approx((2.2216e9, 1.7218e25), rel=5e-5)
    assert (slow.a, slow.b) == approx((0.38079, 1.84956), abs=5e-6)
    logarithmic = ScalingTheory(4, Logarithmic(20))
    assert logarithmic.beta == approx(1.03206, abs=5e-6)
    assert logarithmic.crossover_degree == approx(15.844, abs=5e-4)


@pytest.mark.parametrize("gamma", [3.3, 4, 6])
def test_network_quantities_are_integrals_of_the_density(gamma):
    theory = ScalingTheory(gamma, Algebraic(1))
    mean = moment(gamma, 1)
    assert theory.mean_degree == approx(mean)
    assert theory.mean_square_degree == approx(moment(gamma, 2))
    assert theory.kappa == approx(moment(gamma, 2) / mean - 1)
    assert theory.phi([1, 3, 10]) == approx([1, 1, moment(gamma, 0, 10)])
    assert theory.k_c([1, 10]) == approx([1, mean / moment(gamma, 1, 10)])
    assert theory.distance(30) == approx(1 + math.log(10 ** (gamma - 3), theory.kappa))
    k_a = theory.degree_ordered_threshold
    assert moment(gamma, 2, k_a) - moment(gamma, 1, k_a) == approx(mean)


@pytest.mark.parametrize(("gamma", "law"), [*WITH_CROSSOVER, (3.7, Logarithmic(1))])
@pytest.mark.parametrize("k_a", [3.001, 10, 1e6])
def test_k_x_is_where_range_meets_distance(gamma, law, k_a):
    theory = ScalingTheory(gamma, law)
    log_omega = brentq(
        lambda y: min(law(math.exp(y)), 1e9) - theory.distance(k_a * math.exp(y)), 0, 50, xtol=1e-14
    )
    assert math.log(theory.omega(k_a)) == approx(log_omega, rel=1e-7)
    assert theory.k_x(k_a) == approx(k_a * math.exp(log_omega), rel=1e-10)
    assert theory.s2(k_a) == approx(moment(gamma, 0, theory.k_x(k_a)), rel=1e-6, abs=0)


def test_omega_is_the_lambert_form_that_the_paper_prints():
    theory, alpha, u = ScalingTheory(4, Algebraic(5)), 5, np.array([1.5, 10, 1e4])
    a = theory.a
    w = lambertw(-alpha / a * math.exp(-alpha / a) * u**-alpha, -1).real
    assert theory.omega(3 * u) == approx(math.exp(-1 / a) / u * np.exp(-w / alpha), rel=1e-12)


@pytest.mark.parametrize("gamma", [3 + 1e-9, 3.01, 3.7, 8])
@pytest.mark.parametrize("alpha", [0.05, 1, 300, 1e5])
def test_omega_solves_its_equation_where_the_lambert_argument_underflows(gamma, alpha):
    theory, k_a = ScalingTheory(gamma, Algebraic(alpha)), np.array([3, 3 + 1e-9, 4, 1e3, 1e100])
    assert theory.omega(k_a) ** alpha == approx(theory.distance(theory.k_x(k_a)), rel=1e-9)


@pytest.mark.parametrize("nudge", [-1e-3, -1e-9, -1e-16, 0, 1e-16, 1e-9, 1e-3])
def test_omega_at_the_branch_point(nudge):
    a = ScalingTheory(4, Algebraic(1)).a
    theory = ScalingTheory(4, Algebraic(a * (1 + nudge)))
    assert math.log(theory.omega(3)) == approx(max(-2 * nudge / a, 0), rel=1e-2, abs=1e-7)
    assert 1 < theory.omega(3 + 1e-10) < 1.01


def test_omega_takes_the_larger_root_when_the_law_starts_slower_than_the_distance():
    theory = ScalingTheory(4, Algebraic(0.3))
    root = brentq(lambda x: x**0.3 - theory.distance(3 * x), 2, 1e6)
    assert theory.omega([3, 3 + 1e-9]) == approx(root)
    assert ScalingTheory(4, Algebraic(1)).omega(3) == 1


def test_expansions():
    theory = ScalingTheory(4, Algebraic(2))
    a = 1 / math.log(5)
    assert theory.omega_expansion(3 * math.e) ** 2 == approx(1 + a / 2 * math.log(a / 2) + a)
    assert theory.s2_expansion(3 * math.e) == approx(a**-1.5 * math.exp(-3))
    k_a = np.array([1e3, 1e10, 1e90])
    for ratio in (
        theory.omega(k_a) / theory.omega_expansion(k_a),
        theory.s2_expansion(k_a) / theory.s2(k_a),
    ):
        assert ratio[0] > ratio[1] > ratio[2] > 1
        assert ratio[2] < 1.05
    other = ScalingTheory(4, Logarithmic(20))
    assert np.isnan([other.omega_expansion(10), other.s2_expansion(10), theory.mu]).all()


@pytest.mark.parametrize(("gamma", "law"), WITH_CROSSOVER)
def test_crossovers_are_where_the_terms_meet(gamma, law):
    theory = ScalingTheory(gamma, law)
    t = brentq(lambda t: math.log(theory.s1(math.exp(t)) / theory.s2(math.exp(t))), 1.2, 60)
    assert theory.crossover_degree == approx(math.exp(t), rel=1e-9)
    assert theory.k_max(theory.crossover_size) == approx(math.exp(t), rel=1e-9)
    before, after = math.exp(t) / 1.5, math.exp(t) * 1.5
    assert theory.giant_fraction([before, after]) == approx(
        [theory.s1(before), theory.s2(after)], rel=1e-12, abs=0
    )
    first, second = theory.s1_terms(theory.first_crossover_degree)
    assert first / second == approx(1)


def test_terms_of_the_extended_mechanism():
    theory = ScalingTheory(4, Algebraic(0.5))
    assert theory.k_e(300) == approx(1200)
    first, second = theory.s1_terms(300)
    assert first == theory.s1(300) == approx(moment(4, 1, 300) / theory.k_c(300), abs=0, rel=1e-6)
    assert second == approx(moment(4, 0, 1200) - moment(4, 1, 1200) / 1e4, abs=0, rel=1e-6)
    assert math.isnan(theory.s1_terms(10)[1])
    assert ScalingTheory(4, Logarithmic(2)).k_e(10) == approx(10 * math.exp(0.5))
    assert ScalingTheory(4, Constant(2)).k_e(10) == 10
    assert math.isnan(ScalingTheory(4, Constant(1)).k_e(10))
    assert math.isnan(ScalingTheory(4, Constant(1)).first_crossover_degree)


def test_exponents_of_the_logarithmic_law():
    theory = ScalingTheory(3.7, Logarithmic(4))
    assert theory.crossover_degree == approx(3 * theory.mean_degree**theory.mu)
    assert theory.beta == approx(math.log(theory.s2(50)) / math.log(theory.phi(50)))
    assert ScalingTheory(3.7, Algebraic(0.1)).beta == 1


@pytest.mark.parametrize("wrap", [lambda law: law, lambda law: lambda x: law(x)])
def test_regimes_of_the_logarithmic_law_and_their_borders(wrap):
    lines = ScalingTheory(3.7, Algebraic(1))
    for delta, regime in [
        (0.3, "finite threshold"),
        (lines.a, "finite threshold"),
        (1, "subleading"),
        (lines.b, "subleading"),
        (2, "crossover"),
    ]:
        theory = ScalingTheory(3.7, wrap(Logarithmic(delta)))
        assert theory.regime == regime
        for value in theory.k_x(3), theory.s2(10), theory.beta, theory.finite_size_threshold(1e7):
            assert math.isnan(value) == (regime == "finite threshold")
        for value in theory.crossover_degree, theory.crossover_size, theory.giant_fraction(10):
            assert math.isnan(value) == (regime != "crossover")
        assert math.isnan(ScalingTheory(3.7, Logarithmic(delta)).mu) == (regime != "crossover")


@pytest.mark.parametrize(("gamma", "law"), WITH_CROSSOVER)
def test_a_scalar_only_law_gives_the_closed_forms(gamma, law):
    exact, numerical = ScalingTheory(gamma, law), ScalingTheory(gamma, lambda x: law(float(x)))
    assert numerical.regime == exact.regime
    assert numerical.k_x([3, 10, 1e5]) == approx(exact.k_x([3, 10, 1e5]), rel=1e-9)
    for name in "beta", "crossover_degree", "first_crossover_degree":
        assert getattr(numerical, name) == approx(getattr(exact, name), rel=1e-9)


def test_a_law_with_steps_is_followed_to_its_last_crossing():
    theory = ScalingTheory(4, lambda x: np.floor(1 + np.log(x)))
    a = theory.a
    # Just before its step at ln(x) = 3 the law is 3, and the distance is 3 + excess.
    for excess, step in (1e-9, 3), (-1e-9, 2):
        k_a = 3 * math.exp((2 + excess) / a - 3)
        assert theory.omega(k_a) == approx(math.exp(step))
    # k_x jumps over this k_max at that k_a.
    assert theory.s2_threshold((k_a * math.exp(2.5)) ** 3) == approx(k_a)


@pytest.mark.parametrize("law", [Constant(1), Constant(1e6), lambda x: min(x, 1e6)])
def test_a_bounded_law_has_no_second_mechanism(law):
    theory = ScalingTheory(4, law)
    assert theory.regime == "finite threshold"
    assert np.isnan([theory.k_x(10), theory.beta, theory.s2_threshold(1e6)]).all()


@pytest.mark.parametrize("gamma", [3.05, 3.5, 4, 6, 50])
def test_the_threshold_of_range_two_is_its_own(gamma):
    theory = ScalingTheory(gamma, Constant(2))
    u = theory.degree_ordered_threshold / 3
    through_active = (theory.kappa + 1) * u ** (3 - gamma) - u ** (2 - gamma)
    assert through_active * (1 + theory.kappa - through_active) == approx(1, rel=1e-9)
    for law in Constant(2.9), lambda x: 2 * (x >= 1):
        assert ScalingTheory(gamma, law).degree_ordered_threshold == approx(3 * u)


def test_the_thresholds_follow_the_range():
    theories = [ScalingTheory(4, Constant(reach)) for reach in (1, 2, 3)]
    assert [theory.discrete_threshold(20_000**3) for theory in theories] == [12, 63, 278]
    assert theories[0].degree_ordered_threshold == approx(9 + 72**0.5)
    assert ScalingTheory(4, Algebraic(5)).degree_ordered_threshold == approx(9 + 72**0.5)
    for reach in 1e6, math.inf:
        unlimited = ScalingTheory(4, Constant(reach))
        assert unlimited.degree_ordered_threshold == math.inf
        assert unlimited.discrete_threshold(1e6) == 100


@pytest.mark.parametrize("reach", [3, 4])
def test_high_whole_degrees_are_nearly_continuous(reach):
    whole = ScalingTheory(8, Constant(reach), k_min=50).discrete_threshold(1e30)
    continuous = ScalingTheory(8, Constant(reach), k_min=49.5).degree_ordered_threshold
    assert whole == approx(continuous, rel=2e-3)


def test_an_infinite_range_merges_all_active_vertices():
    theory = ScalingTheory(4, Constant(math.inf))
    assert (theory.s2(10), theory.beta) == approx((theory.phi(10), 1))
    assert theory.s2_threshold(1e6) == approx(100)


@pytest.mark.parametrize("gamma", [2.01, 2.5, 3])
def test_gamma_up_to_three(gamma):
    theory = ScalingTheory(gamma, Logarithmic(0.01))
    assert (theory.regime, theory.beta) == ("all active", 1)
    assert theory.giant_fraction(30) == approx(10 ** (1 - gamma))
    assert theory.kappa == theory.degree_ordered_threshold == math.inf
    assert theory.k_max(1e6) == approx(1000)
    absent = [theory.a, theory.b, theory.s1(9), theory.s2(9), theory.first_crossover_degree]
    assert np.isnan([*absent, theory.crossover_degree, theory.s1_threshold(1e6)]).all()


@pytest.mark.parametrize("gamma", [4, 5])
def test_a_network_without_a_giant_component(gamma):
    theory = ScalingTheory(gamma, Algebraic(1), k_min=1)
    assert (theory.regime, theory.giant_fraction(2)) == ("no giant", 0)
    absent = [theory.a, theory.beta, theory.s1(9), theory.k_x(9), theory.degree_ordered_threshold]
    assert np.isnan([*absent, theory.discrete_threshold(1e6)]).all()


def test_the_mechanisms_are_not_extended_below_k_min():
    theory = ScalingTheory(4, Algebraic(5))
    assert np.isnan([theory.s1(2), theory.s2(2), theory.k_x(2), theory.distance(2)]).all()


def test_cut_off():
    theory = ScalingTheory(4, Algebraic(5))
    assert theory.s2(20, n=1e6) == approx(moment(4, 0, theory.k_x(20), 100))
    end = theory.s2_threshold(1e6)
    assert theory.s2(end * 0.999, 1e6) > 0 == theory.s2(end * 1.001, 1e6)
    assert theory.s2([10, 20, 30], [[1e6], [1e7]]).shape == (2, 3)


def test_finite_size_thresholds():
    algebraic, logarithmic = ScalingTheory(4, Algebraic(5)), ScalingTheory(4, Logarithmic(20))
    n = np.array([1e3, 1e6, 1e30])
    k_max = n ** (1 / 3)
    first, second = 3 * n ** (1 / 6), k_max / algebraic.distance(k_max) ** (1 / 5)
    assert algebraic.s1_threshold(n) == approx(first)
    assert algebraic.s2_threshold(n) == approx(second)
    assert algebraic.finite_size_threshold(n) == approx([first[0], *second[1:]])
    assert logarithmic.s2_threshold(n) == approx(3 * (k_max / 3) ** (1 / logarithmic.beta))
    assert algebraic.s1_threshold(10**30) == approx(first[2])
    assert math.isnan(algebraic.finite_size_threshold(20))
    assert math.isnan(ScalingTheory(4, Algebraic(0.1)).s2_threshold(1e6))


def test_discrete_threshold():
    # Simulations at this size lose their giant cluster near k_a = 26.
    assert ScalingTheory(3.7, Constant(1)).discrete_threshold(1e7) == approx(26, abs=1)
    for gamma, n, k_max in (4, 1e3, 10), (4, 64, 4), (2.5, 1e4, 100):
        stubs = sum(k ** (1 - gamma) for k in range(3, k_max + 1))
        expected = max(
            k_a
            for k_a in range(3, k_max + 1)
            if sum((k - 1) * k ** (1 - gamma) for k in range(k_a, k_max + 1)) > stubs
        )
        assert ScalingTheory(gamma, Constant(1)).discrete_threshold(n) == expected
    assert ScalingTheory(4, Constant(1), k_min=4).discrete_threshold(64) == 4
    with pytest.raises(ValueError, match="use degree_ordered_threshold"):
        ScalingTheory(4, Constant(1)).discrete_threshold(1e40)


@pytest.mark.parametrize("gamma", [2 + 1e-15, 3, 3 + 1e-15, 3.001, 4, 1e6])
@pytest.mark.parametrize(
    "law",
    [
        *map(Algebraic, [5e-324, 1e-307, 1e-4, 1, 1.7e308]),
        *map(Logarithmic, [5e-324, 1e-307, 1, 1.7e308]),
        *map(Constant, [1, 3, math.inf]),
    ],
    ids=repr,
)
def test_extremes_raise_no_warning_and_keep_their_shape(gamma, law):
    theory = ScalingTheory(gamma, law)
    k_a = np.array([[5e-324, 3, 3.5], [1e4, 1.7e308, math.nan]])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for name in CONSTANTS:
            assert type(getattr(theory, name)) is float
        for names, values in (OF_DEGREE, k_a), (OF_SIZE, np.array([[1, 1e7, math.nan]])):
            for name in names:
                method = getattr(theory, name)
                result = method(values)
                assert result.shape == values.shape
                assert not (result < 0).any()
                assert math.isnan(result[-1, -1])
                assert type(method(10)) is float
                assert method([]).shape == (0,)
        assert not (theory.s1_terms(k_a)[1] < 0).any()
        assert not (theory.omega(k_a) < 1).any()
    if isinstance(law, Algebraic) and gamma > 3:
        assert theory.omega(10) >= 1
        assert theory.crossover_degree > 3


def test_what_no_float_holds_is_infinite():
    assert ScalingTheory(3.001, Algebraic(1)).crossover_degree == math.inf
    for law in Algebraic(1e-4), lambda x: 1 + 0.6214 * math.log(x):
        theory = ScalingTheory(4, law)
        assert (theory.k_x(10), theory.s2(10)) == (math.inf, 0)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((2, Algebraic(1)), ValueError, "gamma must be finite and greater than 2, but is 2"),
        ((math.nan, Algebraic(1)), ValueError, "gamma"),
        (("4", Algebraic(1)), TypeError, "gamma"),
        ((4, Algebraic(1), 0), ValueError, "k_min"),
        ((4, 0.5), TypeError, "law must be callable"),
        ((4, Algebraic), TypeError, "instance"),
        ((4, lambda x: 1 / x), ValueError, "non-decreasing"),
        ((4, lambda x: 2 * x), ValueError, "first reach a range of 1 at x = 1"),
        ((4, lambda x: x / 2), ValueError, "first reach a range of 1 at x = 1"),
    ],
)
def test_bad_parameters(arguments, error, message):
    with pytest.raises(error, match=message):
        ScalingTheory(*arguments)


@pytest.mark.parametrize("name", OF_DEGREE + OF_SIZE)
def test_bad_arguments(name):
    method = getattr(ScalingTheory(4, Algebraic(1)), name)
    argument = "n" if name in OF_SIZE else "k" if name == "distance" else "k_a"
    for value in 0, [5, -1], math.inf:
        with pytest.raises(ValueError, match=f"^{argument} must be positive"):
            method(value)
    for value in "5", None, True, [1j]:
        with pytest.raises(TypeError, match=f"^{argument} must be a number"):
            method(value)


def test_needs_no_graph_tool():
    code = (
        "import sys; sys.modules['graph_tool'] = None; import gt_cmp; "
        "gt_cmp.theory.ScalingTheory(4, gt_cmp.Algebraic(5)).crossover_degree; "
        "gt_cmp.theory.RangeTheory([2, 3], 3).threshold()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("law", [Algebraic(1, scale=2), Logarithmic(1, scale=0.5)])
def test_a_law_with_a_scale_is_refused(law):
    with pytest.raises(ValueError, match="scale must be 1 for the theory") as caught:
        ScalingTheory(4, law)
    assert (caught.value.option, caught.value.value) == ("scale", law.scale)
