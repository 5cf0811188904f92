"""The update rules and payoffs, as the Markov chain and the simulator both read them.

Node i copies node j at the rate

    row_scale_i · links_ij · column_scale_j · f_j / (the fecundity of j's competitors),

where f is the fecundity, and log f is linear in the state x (1 for a mutant, else 0). Only the
order of events decides who takes over, so a factor that all rates share does not matter.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np
from scipy import sparse

from graph_surgery.support.arrays import Floats
from graph_surgery.support.errors import NetworkError

Matrix: TypeAlias = sparse.csr_array


class Competitors(IntEnum):
    """Whom j competes with for i's place."""

    NEIGHBOURS = 0  # all that i is linked to: the mean of their f, weighted by the links
    PAIR = 1  # i alone: f_i + f_j
    EVERYONE = 2  # the whole population, which is a factor that all rates share


class Rule(NamedTuple):
    """The factors of the rate above. `links` is symmetric."""

    row_scale: Floats
    links: Matrix
    column_scale: Floats
    competitors: Competitors


def _death_birth(weights: Matrix, rates: Floats) -> Rule:
    """i is chosen at its rate, and copies j with odds w_ij f_j."""
    return Rule(rates / weights.sum(axis=1), weights, np.ones(len(rates)), Competitors.NEIGHBOURS)


def _imitation(weights: Matrix, rates: Floats) -> Rule:
    """The same, but i may keep its own strategy, with odds f_i."""
    return _death_birth(weights + _identity(weights), rates)


def _pairwise(weights: Matrix, rates: Floats) -> Rule:
    """i is chosen at its rate, picks j with odds w_ij, and copies with chance f_j/(f_i + f_j)."""
    return Rule(rates / weights.sum(axis=1), weights, np.ones(len(rates)), Competitors.PAIR)


def _birth_death(weights: Matrix, rates: Floats) -> Rule:
    """j is chosen with odds f_j, and replaces i with odds w_ji. It has no update rates."""
    return Rule(np.ones(len(rates)), weights, 1 / weights.sum(axis=1), Competitors.EVERYONE)


RULES: dict[str, Callable[[Matrix, Floats], Rule]] = {
    "death-birth": _death_birth,
    "imitation": _imitation,
    "pairwise": _pairwise,
    "birth-death": _birth_death,
}


def _identity(matrix: Matrix) -> Matrix:
    return sparse.eye_array(matrix.shape[0], format="csr")


def _divided(matrix: Matrix, divisors: Floats) -> Matrix:
    """Each row divided by its divisor. A row whose divisor is zero is empty."""
    return sparse.diags_array(1 / np.where(divisors > 0, divisors, 1)) @ matrix


def _shares(matrix: Matrix) -> Matrix:
    return _divided(matrix, matrix.sum(axis=1))


def _accumulated(gifts: Matrix, b: float, c: float) -> Matrix:
    """A cooperator i pays c·g_ij for j to receive b·g_ij."""
    return b * gifts.T - c * sparse.diags_array(gifts.sum(axis=1))


def _averaged(gifts: Matrix, b: float, c: float) -> Matrix:
    """The same, divided by the mean of what a node gives and what it receives."""
    return _divided(_accumulated(gifts, b, c), (gifts + gifts.T).sum(axis=1) / 2)


def _pf(gifts: Matrix, b: float, c: float) -> Matrix:
    """A cooperator that gives at all pays c, and j receives b·g_ij."""
    return b * gifts.T - c * sparse.diags_array(np.sign(gifts.sum(axis=1)))


def _public_goods_accumulated(weights: Matrix, b: float, c: float) -> Matrix:
    """Each node hosts a game with its neighbours, who take part by weight, and itself by 1 more.

    A cooperator pays c into each game. Each pot grows by r = b/c, and is shared among its players.
    """
    players = weights + _identity(weights)
    return b * players @ _shares(players) - c * sparse.diags_array(players.sum(axis=1))


def _public_goods(weights: Matrix, b: float, c: float) -> Matrix:
    """The mean over a node's games."""
    return _divided(_public_goods_accumulated(weights, b, c), weights.sum(axis=1) + 1)


# From the gifts (by default the weights), b and c: what a mutant at j adds to the payoff of i.
PAYOFFS: dict[str, Callable[[Matrix, float, float], Matrix]] = {
    "averaged": _averaged,
    "accumulated": _accumulated,
    "ff": lambda gifts, b, c: _pf(_shares(gifts), b, c),
    "pf": _pf,
    "constant": lambda weights, b, c: _identity(weights),
    "public-goods": _public_goods,
    "public-goods-accumulated": _public_goods_accumulated,
}

# log f has a relative rounding error of 1e-16, which decides between competitors whose payoffs tie.
_LARGEST_EXPONENT = 1e9


class Process(NamedTuple):
    """A rule and a payoff on one network."""

    replacement_rate: Floats  # the largest is 1
    step: Matrix  # the probability that i, if replaced, copies j, without selection
    competitors: Competitors
    log_fecundity: Matrix  # log f = log_fecundity @ x
    reproductive_value: Floats  # π, which sums to 1: without selection, π·x has no drift

    @property
    def size(self) -> int:
        return len(self.replacement_rate)

    @property
    def log_bound(self) -> float:
        """A bound on |log f|."""
        return float(abs(self.log_fecundity).sum(axis=1).max())


class Choice(Protocol):
    """The names of a rule and a payoff, the update rates and the interactions, as in a `Model`."""

    @property
    def update(self) -> str: ...
    @property
    def payoff(self) -> str: ...
    @property
    def rates(self) -> Floats | None: ...
    @property
    def interactions(self) -> Matrix | None: ...


def define(
    weights: Floats | Matrix, choice: Choice, *, b: float = 0.0, c: float = 0.0, eta: complex
) -> Process:
    """The process on a connected graph with symmetric weights. A complex η passes through."""
    matrix = Matrix(weights, dtype=float)
    matrix.eliminate_zeros()
    rates = np.ones(matrix.shape[0]) if choice.rates is None else choice.rates / choice.rates.max()
    rule = RULES[choice.update](matrix, rates)
    odds = rule.links @ sparse.diags_array(rule.column_scale)
    rate, pi = rule.row_scale * odds.sum(axis=1), rule.column_scale / rule.row_scale
    gifts = matrix if choice.interactions is None else choice.interactions.astype(float)
    intensity = np.log1p(eta) if choice.payoff == "constant" else eta  # there f = 1 + η·x
    with np.errstate(over="ignore", invalid="ignore"):
        log_f = Matrix(intensity * PAYOFFS[choice.payoff](gifts, b, c))
        process = Process(
            rate / rate.max(), Matrix(_shares(odds)), rule.competitors, log_f, pi / pi.sum()
        )
        if not process.log_bound <= _LARGEST_EXPONENT:
            raise NetworkError(
                f"eta times a payoff can exceed {_LARGEST_EXPONENT:.0e} here, where rounding would "
                "decide between equal payoffs. Use a smaller eta, b or c."
            )
    return process
