"""Every checkable statement of Meng & Masuda (2023), in our words.

Where the paper says "many" or "some", the text of the claim gives the reading that is tested.
"""

from collections.abc import Callable, Iterable, Iterator

from graph_surgery.replication.paper import (
    COUNTS,
    EMPIRICAL,
    EXAMPLES,
    LABELS,
    MODELS,
    RATIOS,
    SIZES,
    TABLE,
    printed_row,
)
from graph_surgery.replication.verdicts import Claim, Get
from graph_surgery.surgery.choices import MOVE_NAMES

Measure = Callable[[Get], float]
Test = Callable[[Get, str], bool]

# The conclusions of the abstract and the last section, which the report leads with.
MAIN = (
    "removal.mostly-helps",
    "removal.r-bound",
    "addition.mostly-hinders",
    "addition.three-of-nine",
    "enhancement.accurate",
    "removal.two-of-three",
    "figure6.slope-wins",
)
_MANY = 0.1
_SUMMED_ROWS = "The printed number is the sum of the files' rows, which list many pairs repeatedly."
_EMAIL_LOOP = "The email data hold one self-loop, which the printed 3,251 counts. We drop it."
_UNKNOWN = (
    "The cause is unknown. It is not ranking once instead of at each step, summing slopes, "
    "email's self-loop, or bird's repeated rows as weights."
)
_CAUSES = {
    ("sparrow", "edges"): (_SUMMED_ROWS, "454"),
    ("bird", "edges"): (_SUMMED_ROWS, "4574"),
    ("email", "edges"): (_EMAIL_LOOP, "3250"),
    ("weaver", "r_enhance"): ("Ours lies just above the point where it rounds to 1.00.", "0.995"),
}


def _fact(network: str, quantity: str) -> Measure:
    return lambda get: get(network, quantity)


def _count(networks: Iterable[str], test: Test) -> Measure:
    names = tuple(networks)
    return lambda get: sum(test(get, name) for name in names)


def _every(id_: str, text: str, networks: Iterable[str], test: Test, cause: str = "") -> Claim:
    """A claim about all of several networks. Its note names the exceptions among ours."""
    names = tuple(networks)

    def exceptions(get: Get) -> list[str]:
        return [LABELS[name] for name in names if not test(get, name)]

    def detail(get: Get) -> str:
        return f"Fails on our {', '.join(failed)}." if (failed := exceptions(get)) else ""

    return Claim(id_, text, "yes", lambda get: not exceptions(get), cause=cause, detail=detail)


def _raising_share(get: Get, network: str, move: str) -> float:
    return get(network, f"raising_{move}") / get(network, f"n_{move}")


def _is_fixed(network: str, quantity: str) -> bool:
    """Whether every instance of the model has the same value."""
    by_chance = MODELS.get(network, {}).get("generator") in ("planted_partition", "lfr")
    return quantity == "nodes" or (quantity in ("edges", "n_add") and not by_chance)


def _number(id_: str, text: str, network: str, quantity: str, printed: str) -> Claim:
    cause, explains = _CAUSES.get((network, quantity), ("", None))
    measure, fixed = _fact(network, quantity), _is_fixed(network, quantity)
    return Claim(id_, f"{LABELS[network]}: {text}", printed, measure, fixed, cause, explains)


def cell_claim(network: str, quantity: str) -> Claim:
    """What the paper prints for one cell of our Table 1."""
    move = MOVE_NAMES.get(quantity.removeprefix("r_"))
    text = f"r for {move}" if move else f"number of {quantity}"
    place, printed = "table1" if network in TABLE else "size", printed_row(network)[quantity]
    return _number(f"{place}.{network}.{quantity}", text, network, quantity, printed)


def _table_and_sizes() -> Iterator[Claim]:
    for network in (*TABLE, *SIZES):
        yield from (cell_claim(network, quantity) for quantity in printed_row(network))
    yield Claim(
        "size.weaver.edges-in-text",
        "Weaver: number of edges, as given in the text",
        "151",
        _fact("weaver", "edges"),
        cause="The paper's own table says 152.",
        explains="152",
    )
    for network, printed in (("er", "6"), ("ba", "5.82"), ("rp", "6.12"), ("lfr", "6.08")):
        yield Claim(
            f"size.{network}.mean-degree",
            f"{LABELS[network]}: mean degree",
            printed,
            _mean_degree(network),
            _is_fixed(network, "edges"),
        )
    yield _every(
        "data.no-self-loops",
        "No empirical network has a self-loop",
        EMPIRICAL,
        lambda get, name: get(name, "loops_dropped") == 0,
        _EMAIL_LOOP,
    )
    yield _every(
        "data.connected",
        "Every empirical network is connected",
        EMPIRICAL,
        lambda get, name: get(name, "components") == 1,
    )


def _mean_degree(network: str) -> Measure:
    return lambda get: 2 * get(network, "edges") / get(network, "nodes")


def _counts() -> Iterator[Claim]:
    for quantity, values in COUNTS.items():
        kind, move = quantity.split("_")
        text = f"{MOVE_NAMES[move]}s " + (
            "in Figure 4" if kind == "n" else "that raise the threshold"
        )
        for network, value in zip(EXAMPLES, values, strict=True):
            yield _number(f"count.{network}.{quantity}", text, network, quantity, value)
    exceptional = {"rp": [("2", "9")], "dolphin": [("2", "5"), ("2", "7")]}
    for network, edges in exceptional.items():
        for k, degrees in enumerate(edges, 1):
            for end, value in zip(("low", "high"), degrees, strict=True):
                quantity = f"exception{k}_{end}_degree"
                text = f"the {end}er degree at exceptional edge {k}, whose removal hinders"
                yield _number(f"count.{network}.{quantity}", text, network, quantity, value)
        text = "communities found by greedy modularity"
        yield _number(f"count.{network}.communities", text, network, "communities", "4")
        text = "the ends of the exceptional edges all lie in one community"
        yield _number(f"count.{network}.together", text, network, "exceptions_together", "yes")


def _removal() -> Iterator[Claim]:
    yield _every(
        "removal.mostly-helps",
        "Most removals lower the threshold, on each of the nine networks",
        TABLE,
        lambda get, name: _raising_share(get, name, "remove") < 0.5,
    )
    yield _every(
        "removal.r-bound",
        "The slope predicts removal: r ≤ −0.72, to two decimals, on all nine networks",
        TABLE,
        lambda get, name: round(get(name, "r_remove"), 2) <= -0.72,
    )
    yield Claim(
        "removal.two-of-three",
        "Networks, of BA, RP and dolphin, on which the largest slope marks the best removal",
        "2",
        _count(EXAMPLES, lambda get, name: get(name, "first_choice_rank") == 1),
    )
    yield Claim(
        "removal.ba.partial",
        "BA: weakening an edge by 0.3 raises the threshold for at least one edge",
        "yes",
        lambda get: get("ba", "raising_partial_remove") > 0,
    )
    yield _every(
        "figure4.significant",
        "All six correlations of Figure 4 have p < 0.01",
        EXAMPLES,
        lambda get, name: max(get(name, "p_add"), get(name, "p_remove")) < 0.01,
    )


def _addition() -> Iterator[Claim]:
    hindered = _count(TABLE, lambda get, name: _raising_share(get, name, "add") > 0.5)
    yield Claim(
        "addition.mostly-hinders",
        "Additions tend to raise the threshold: most do, on most of the nine networks",
        "yes",
        lambda get: hindered(get) > len(TABLE) / 2,
        detail=lambda get: f"Most do on {hindered(get):.0f} of our nine.",
    )
    yield Claim(
        "addition.three-of-nine",
        "Networks, of the nine, on which the slope predicts addition with r ≥ 0.5",
        "3",
        _count(TABLE, lambda get, name: get(name, "r_add") >= 0.5),
    )
    yield Claim(
        "addition.ba.all-raise",
        "BA: every addition raises the threshold",
        "yes",
        lambda get: _raising_share(get, "ba", "add") == 1,
    )
    yield Claim(
        "addition.ba.inner-peak",
        "BA: many addition curves (10% or more) peak at a weight below 1, some at 0.7",
        "yes",
        lambda get: get("ba", "inner_peak_share") >= _MANY and get("ba", "peaks_at_0.7") > 0,
        detail=lambda get: f"{get('ba', 'inner_peak_share'):.0%} of ours do.",
    )
    yield Claim(
        "addition.dolphin.both-signs",
        "Dolphin: many additions (10% or more) lower the threshold, and many raise it",
        "yes",
        lambda get: _MANY <= _raising_share(get, "dolphin", "add") <= 1 - _MANY,
        detail=lambda get: (
            f"{get('dolphin', 'n_add') - get('dolphin', 'raising_add'):.0f} of "
            f"{get('dolphin', 'n_add'):,.0f} lower it. The verdict rests on our reading of “many”."
        ),
    )
    yield from map(_non_monotonic, ("ba", "dolphin"))


def _non_monotonic(network: str) -> Claim:
    share = _fact(network, "non_monotonic_share")
    return Claim(
        f"addition.{network}.non-monotonic",
        f"{LABELS[network]}: some addition curves are non-monotonic",
        "yes",
        lambda get: share(get) > 0,
        detail=lambda get: f"{share(get):.0%} of ours are.",
    )


def _enhancement() -> Iterator[Claim]:
    yield _every(
        "enhancement.mostly-helps",
        "Most enhancements lower the threshold, on BA, RP and dolphin",
        EXAMPLES,
        lambda get, name: _raising_share(get, name, "enhance") < 0.5,
    )
    yield _every(
        "enhancement.accurate",
        "The slope predicts enhancement: r ≥ 0.96, to two decimals, on all nine networks",
        TABLE,
        lambda get, name: round(get(name, "r_enhance"), 2) >= 0.96,
    )


def _figure6() -> Iterator[Claim]:
    known = {"lizard": "1.015", "email": "1.000", "bird": "1.037"}
    for network, printed in RATIOS.items():
        yield Claim(
            f"figure6.{network}.ratio",
            f"{LABELS[network]}: the slope rule's decrease over the degree rule's, in five steps",
            printed,
            _fact(network, "ratio"),
            cause=_UNKNOWN if network in known else "",
            explains=known.get(network),
            detail=_cap_note(network),
        )
    statements: dict[str, tuple[str, Test]] = {
        "slope-wins": (
            "The slope rule lowers the threshold more than the degree rule's mean",
            lambda get, name: get(name, "ratio") > 1 + 1e-8,
        ),
        "slope-falls": (
            "Each removal by the slope rule lowers the threshold",
            lambda get, name: bool(get(name, "slope_falls")),
        ),
        "degree-falls": (
            "Each removal by the degree rule lowers the threshold",
            lambda get, name: bool(get(name, "degree_falls")),
        ),
        "ties": (
            "The degree sum is tied in at least one step",
            lambda get, name: get(name, "degree_paths") > 1,
        ),
        "product-within": (
            "Read loosely: the degree product picks only edges that the degree sum picks too",
            lambda get, name: bool(get(name, "product_within")),
        ),
        "product": (
            "The degree product picks the same edges as the degree sum",
            lambda get, name: bool(get(name, "product_agrees")),
        ),
    }
    for key, (text, test) in statements.items():
        cause = "A tie, with a ratio of 1, is no win." if key == "slope-wins" else ""
        yield _every(f"figure6.{key}", f"{text}, on all six networks", RATIOS, test, cause)


def _cap_note(network: str) -> Callable[[Get], str]:
    note = "Our ties exceeded max_paths and were sampled."
    return lambda get: note if get(network, "capped") else ""


def _theory() -> Iterator[Claim]:
    passed = {
        "regular": "On a k-regular graph, τ1 = N − 1, τ2 = N − 2 and τ3 = N + N/k − 3",
        "theta": "The formulas for Δπ and Θ give the derivatives of π, P, P² and P³",
        "delta_m": "ΔM is the derivative of M, with 3N − 2 non-zero blocks and 4N − 6 such rows",
        "dense_slopes": "The method gives the threshold's derivative, with two misprints corrected",
        "chain_derivative": "The weak-selection formula gives the derivative of ρ_C in η",
        "simulation": "Selection favours cooperation above the threshold, and opposes it below",
    }
    for check, text in passed.items():
        yield Claim(f"theory.{check}", text, "yes", _fact("checks", check))
    yield Claim(
        "theory.algorithm1",
        "Algorithm 1, as printed, returns ΔT (its result over the true ΔT)",
        "1.0",
        _fact("checks", "algorithm1_factor"),
        cause="The algorithm omits the factor ½ of ΔM, so it returns 2ΔT.",
        explains="2.0",
    )
    yield Claim(
        "theory.gamma",
        "The formula for Γ_k, as printed, gives a number",
        "yes",
        lambda get: get("checks", "gamma_size") == 1,
        cause="It gives a row vector: a trailing vector of ones is missing.",
    )


def all_claims() -> list[Claim]:
    groups = (_table_and_sizes, _counts, _removal, _addition, _enhancement, _figure6, _theory)
    return [claim for group in groups for claim in group()]
