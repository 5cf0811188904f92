"""The payoffs: the goods of McAvoy, Allen & Nowak (2020), and public goods (Wang & Su 2024)."""

from dataclasses import dataclass

from graph_surgery.models.gifts import GiftRule
from graph_surgery.models.products import IDENTITY, D, Product, W


@dataclass(frozen=True)
class Payoff:
    """With x_i = 1 for a cooperator, the payoffs are (b·benefit − c·cost) x.

    Without a cost there is no game, and no threshold: the mutant is simply fitter. `gift_rule`
    extends the payoff to gifts on a graph of their own. `ratio` is what messages call b/c.
    """

    description: str
    benefit: Product
    cost: Product | None
    gift_rule: GiftRule | None = None
    ratio: str = "b/c"

    def __post_init__(self) -> None:
        if self.cost is not None and not self.cost.is_diagonal:
            raise ValueError("The cost must be diagonal: a cooperator pays it itself.")


_GROUP_MEAN = (D + 1) ** -1 @ (W + 1)  # over a node and its neighbours

PAYOFFS = {
    "averaged": Payoff("averaged payoffs", D**-1 @ W, IDENTITY, GiftRule.AVERAGED),
    "accumulated": Payoff("accumulated payoffs", W, D, GiftRule.ACCUMULATED),
    "ff": Payoff("ff goods (fixed cost, shared benefit)", W @ D**-1, IDENTITY, GiftRule.FF),
    "pf": Payoff("pf goods (fixed cost, a benefit to each neighbour)", W, IDENTITY, GiftRule.PF),
    "constant": Payoff("constant selection", IDENTITY, cost=None),
    "public-goods": Payoff("averaged public goods", _GROUP_MEAN**2, IDENTITY, ratio="r"),
    "public-goods-accumulated": Payoff(
        "accumulated public goods", (W + 1) @ _GROUP_MEAN, D + 1, ratio="r"
    ),
}
GAMES = ("averaged", "accumulated", "ff", "pf")  # the donation games, which "all" stands for
