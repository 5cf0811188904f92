"""What a heading suggests that its column holds.

Only the headings that formats define, such as Source and Target, decide a layout. The words here
add to a reading's score, and say which of its columns are no individuals or weights. Removing
one changes how some files are read.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise, product

# In order of precedence: "survey date" is a date, "group size" a trait, and "flock id" a group.
_WORDS = {
    "trait": "sex age size behaviour behavior distance weather total",
    "position": "lat lon long latitude longitude easting northing utm",
    "date": "date day datetime timestamp year month week season datum fecha",
    "time": "time hour minute period trial replicate",
    "group": "group flock party herd pod event survey sighting encounter meeting session scan "
    "observation obs grp subgroup grouping shoal troop pack aggregation gathering sample occasion "
    "bout visit trip gruppe groupe grupo",
    "place": "location site place feeder station roost loc area nest school colony",
    "source": "source src from sender actor ego focal initiator giver groomer donor origin winner "
    "aggressor caller quelle von origen de",
    "target": "target to dst dest receiver recipient alter partner associate groomee destination "
    "loser victim callee opponent neighbour neighbor friend mate rival tgt ziel nach "
    "nachbar destino cible vers",
    "weight": "weight w wt strength count frequency freq value score rate sri hwi dsi ai "
    "association assoc interactions contacts encounters sightings n times bouts intensity "
    "gewicht anzahl poids peso",
    "duration": "duration seconds minutes hours",
    "individual": "id node vertex ind individual animal bird name person subject member user tag "
    "ring male female indiv band pit rfid dolphin whale fish student author participant attendee "
    "people",
    "label": "key row line no nr index unnamed label type kind note comment remark observer color "
    "colour timeset suid uid uuid eid fid serial",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
NAME_ROLES = ("source", "target", "individual")
NODE_ROLES = (*NAME_ROLES, "")
OCCASION_ROLES = ("group", "date", "time", "place")
WEIGHT_ROLES = ("weight", "duration")
TOTALS = ("total", "totals", "grand total", "sum")
RELATION = re.compile(
    r"(relation(ship)?|layer|behaviou?r|interaction|kind)\W?_?(type|id|name)?", re.I
)
PRESENCE = re.compile(
    r"((is|was)\W?_?)?(presen(t|ce)|seen|sighted|observed|detected|attend\w+)", re.I
)

_DURATIONS = {"duration", "durations", "dur", "time", "seconds", "secs", "sec", "s", "ms"}
_DURATIONS |= {"minutes", "mins", "min", "hours", "hrs", "hr", "h"}
_RATIOS = {"rate", "per", "ratio", "proportion", "percent", "index", "sri", "hwi", "dsi"}
_DECLARED = (("source", "target"), ("from", "to"), ("fromnodeid", "tonodeid"))
_LETTERS = (("i", "j"), ("u", "v"))
_ENDING = re.compile(r"(?<=\w\w)(s|id|no|nr|num|number|code)$")
_NUMBERED = re.compile(
    r"(?P<stem>\D*?)[ _.#(-]*\d{1,15}\)?(?P<id>[ _.-]*id)?"  # Bird1, Bird (2), Ind3ID
    r"|(?P<lettered>\D+)[ _.-][a-z]|(?P<joined>\D+)[abij]"  # Bird C, idA
)


def words_of(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


@lru_cache(maxsize=4096)
def roles_of(name: str) -> tuple[str, ...]:
    """The role of each word, or "" if unknown. "groupid" and "notes" are matched by their stems."""
    return tuple(_ROLES.get(w) or _ROLES.get(_ENDING.sub("", w), "") for w in words_of(name))


def role_of(name: str) -> str:
    return next((role for role in _WORDS if role in roles_of(name)), "")


def is_duration(name: str) -> bool:
    """Whether a heading of weights, or of effort, says that they are lengths of time."""
    return bool(_DURATIONS & {*words_of(name)}) and not is_ratio(name)


def is_ratio(name: str) -> bool:
    """Whether a heading says that the numbers are a rate, a share or an index."""
    return bool(_RATIOS & {*words_of(name)})


def is_heading(cell: str) -> bool:
    """Whether the cell consists of recognised heading words. "Ann Day" and "Observer:" do not."""
    roles = roles_of(cell)
    return any(roles) and (all(roles) or " " not in cell) and not cell.endswith(":")


def declared_ends(names: Sequence[str]) -> list[tuple[int, int]]:
    """The columns that Gephi, networkx, Cytoscape, igraph or SNAP would take as an edge's ends."""
    lowered = [name.lower() for name in names]
    return [(lowered.index(a), lowered.index(b)) for a, b in _DECLARED if {a, b} <= {*lowered}]


def named_ends(names: Sequence[str]) -> list[tuple[int, int]]:
    """Pairs of columns headed like an edge's ends: "actor, receiver", or "id1, id2" but no id3."""
    runs, roles = list(series(names).values()), list(map(role_of, names))
    single = sorted({*range(len(names))}.difference(*runs))
    twins = [(a, b) for a, b, *more in runs if not more and roles[a] in ("individual", "source")]
    if len(names) < 10:  # In a wider table, i and j may be part of a series a, b, c, …
        twins += [(k, k + 1) for k, two in enumerate(pairwise(names)) if two in _LETTERS]

    def plainest(role: str) -> list[int]:  # "Receiver" rules out "Receiver plumage"
        unknown = {k: roles_of(names[k]).count("") for k in single if roles[k] == role}
        return [k for k, count in unknown.items() if count == min(unknown.values())]

    return twins + list(product(plainest("source") + plainest("individual"), plainest("target")))


def series(names: Sequence[str]) -> dict[str, list[int]]:
    """The columns that share a stem and are numbered or lettered, such as Bird1 and Bird2."""
    lowered = [name.lower() for name in names]
    stems: dict[str, list[int]] = {}
    for column, name in enumerate(lowered):
        if match := _NUMBERED.fullmatch(name):
            stem = match["lettered"] or match["joined"] or match["stem"] + " id" * bool(match["id"])
            stems.setdefault(stem, []).append(column)
    for stem, columns in stems.items():  # R and pandas make repeats unique as ID, ID.1, ID.2
        if stem and stem in lowered and lowered[columns[0]].startswith(f"{stem}."):
            columns.insert(0, lowered.index(stem))
    return {stem: found for stem, found in stems.items() if len({lowered[k] for k in found}) > 1}
