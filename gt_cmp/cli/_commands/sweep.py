"""``gt-cmp sweep``."""

import math
from argparse import ArgumentParser, Namespace
from functools import partial
from typing import Any, Literal

import gt_cmp
from gt_cmp import Message, OptionError

from .. import _options, _values
from .._attack import degrees_of, priority_of
from .._dask import client_of
from .._inputs import law_of, load, size_of
from .._messages import counted, exact, note
from .._outputs import check_outputs, write_curves

SUMMARY = "compute the percolation curves of a network, as CSV"
USAGE = "NETWORK [options]"
EXAMPLES = (
    "power --alpha 0.5 --plot curve.png",
    "power --k-a 2 3 5 8 -o curve.csv",
    "power --k-a 1 --reach 2 --phi 0.1:1:10 --plot peak.png --plot-column susceptibility",
    "power --reach 2 --attack degree --samples 4 --theory --plot attack.png",
)

_ATTACK_STEPS = 50


def add_options(parser: ArgumentParser) -> None:
    _options.add_k_a(parser, "thresholds", " (default: from the masses)")
    _options.add_curve_outputs(parser)

    add = parser.add_argument_group("failure and attack, at one --k-a").add_argument
    add(
        "--phi",
        nargs="+",
        action=_values.Grid,
        metavar="P",
        help="the shares of the vertices that take part, at random unless under --attack: "
        "numbers, or LOW:HIGH:COUNT for even steps",
    )
    add(
        "--attack",
        metavar="degree|betweenness|PROPERTY",
        help="remove the highest first, as ranked in the whole network, with ties at random "
        f"(default: at --k-a 1 and --phi 0:1:{_ATTACK_STEPS + 1})",
    )
    text = "average so many random draws, with their errors"
    add("--samples", type=_values.count, metavar="COUNT", help=text)
    add("--seed", type=_values.seed, help="the seed of the draws")

    text = "add the exact curve of random networks with the same degrees, for a constant --reach"
    parser.add_argument("--theory", action="store_true", help=text)
    _options.add_degrees(parser, "plot the scaling theory for P(k) ~ k^-GAMMA", required=False)
    _options.add_law(parser)
    _options.add_network(parser)
    _options.add_workers(parser)


def run(args: Namespace) -> None:
    if args.attack is not None:
        args.k_a = args.k_a or [1.0]
        args.phi = args.phi or [step / _ATTACK_STEPS for step in range(_ATTACK_STEPS + 1)]
    _check_draws(args)
    _check_theory(args)
    theory: Any = None
    if args.gamma is not None:
        theory = gt_cmp.theory.ScalingTheory(args.gamma, law_of(args), args.k_min or _options.K_MIN)
    check_outputs(args)

    g, model = load(args)
    if args.attack is not None:
        model["priority"] = priority_of(g, args.attack, model.get("weights"))
    if args.theory:
        theory = _exact_theory(args, g, model)
    result = _sweep(args, g, model)
    _report(args, g, result)
    if args.theory:
        _write_with_exact_theory(args, result, theory)
    else:
        write_curves(args, result, theory=theory)


def _report(args: Namespace, g: Any, result: Any) -> None:
    note(f"swept {size_of(g)}")
    if args.attack is not None and not (args.alpha or args.delta or args.reach):
        note("ranges grew with the mass, as by --alpha 1; for ordinary percolation, add --reach 1")
    if args.samples is not None:
        note(f"{counted(len(result), 'sample')}, seed {result.seed}")
    threshold = _curve(args, result).threshold()
    if not math.isnan(threshold):
        note(f"the susceptibility peaks at {_control(args)} = {exact(threshold)}")


def _write_with_exact_theory(args: Namespace, result: Any, theory: Any) -> None:
    hubs: Literal["last"] | None = None if args.attack is None else "last"
    threshold = theory.threshold(hubs, k_a=args.k_a[0]) if args.phi else theory.k_a_threshold()
    found = "no giant cluster" if math.isnan(threshold) else f"the threshold {threshold:.6g}"
    note(f"by {_control(args)}, random networks of these degrees have {found}")
    predicted = theory.giant_fraction(args.phi or 1, hubs, k_a=_curve(args, result).k_a)
    table = gt_cmp.Table(result.to_dict(), giant_fraction_theory=predicted)
    write_curves(args, result, table, theory=theory, hubs=hubs)


def _curve(args: Namespace, result: Any) -> Any:
    return result if args.samples is None else result.mean


def _control(args: Namespace) -> str:
    return "k_a" if args.phi is None else "phi"


def _sweep(args: Namespace, g: Any, model: dict[str, Any]) -> Any:
    if args.phi is None:
        return gt_cmp.cmp_sweep(g, args.k_a, **model)
    draw = partial(gt_cmp.cmp_random_sweep, g, args.phi, args.k_a[0], **model)
    if args.samples is None:
        return draw(rng=args.seed)
    with client_of(args.scheduler) as client:
        where = _options.running(args, client)
        return gt_cmp.cmp_ensemble(lambda rng: draw(rng=rng), args.samples, **where)


def _check_draws(args: Namespace) -> None:
    if args.phi is not None and len(args.k_a or ()) != 1:
        reason = Message("needs exactly one value of ", ("k_a",), ", such as ", ("k_a", 1))
        raise OptionError("phi" if args.attack is None else "attack", args.phi, reason)
    if args.phi is None:
        reason = Message("is for ", ("phi",), " or ", ("attack",), "; nothing else is random")
        _refuse(args, ["seed", "samples"], reason)
    if args.samples is None:
        _refuse(args, ["workers", "scheduler"], Message("is for ", ("samples",)))


def _check_theory(args: Namespace) -> None:
    if args.gamma is None and args.k_min is not None:
        note("--k-min has no effect: it is for the theory of --gamma, which is missing")
    if args.gamma is not None and (args.plot is None or args.phi is not None):
        reason = Message("adds the theory to a ", ("plot",), " against k_a, and there is none")
        raise OptionError("gamma", args.gamma, reason)
    if args.column not in (None, "giant_fraction", "active_fraction"):
        reason = Message("adds the theory, which has no curve for ", ("column", args.column))
        _refuse(args, ["gamma", "theory"], reason)
    if not args.theory:
        return
    if args.reach is None:
        reason = Message("is for a constant range, such as ", ("reach", 2), "; for others, see ")
        raise OptionError("theory", True, Message(reason, ("gamma",)))
    reason = Message("cannot go with ", ("theory",), ", which knows only the network's degrees")
    _refuse(args, ["gamma", "weights", "active", "places"], reason)
    _refuse(args, [name for name in ("mass", "attack") if vars(args)[name] != "degree"], reason)


def _exact_theory(args: Namespace, g: Any, model: dict[str, Any]) -> "gt_cmp.theory.RangeTheory":
    degrees = degrees_of(g)
    if any((abs(model.get(name, degrees)) != degrees).any() for name in ("mass", "priority")):
        reason = "needs the degrees, but the network's property 'degree' holds other values"
        raise OptionError("theory", True, reason)
    return gt_cmp.theory.RangeTheory(degrees, model["law"].reach)


def _refuse(args: Namespace, names: list[str], reason: str) -> None:
    """Refuse the first of these options that was given."""
    for name in names:
        if (value := vars(args)[name]) is not None and value is not False:
            raise OptionError(name, value, reason)
