"""The analysis of one file, whole or by the values of a column, as rows and notes.

The command prints them, and the workflow writes them.
"""

from dataclasses import dataclass

from graph_surgery.core.assessment import Assessment, Question, assess
from graph_surgery.core.files import NetworkFile
from graph_surgery.inference.jackknife import Interval
from graph_surgery.inference.sentences import comparison_sentence
from graph_surgery.support.errors import NetworkError


@dataclass(frozen=True)
class FileAssessment:
    """For each value of the column `by`, an assessment under each model or the reason for none.

    Without such a column, the only value is "".
    """

    by: str | None
    parts: dict[str, list[Assessment] | NetworkError]

    @classmethod
    def of(cls, file: NetworkFile, question: Question, by: str | None = None) -> "FileAssessment":
        if by is None:
            return cls(by, {"": assess(file.scenario(file.graph()), question)})
        parts: dict[str, list[Assessment] | NetworkError] = {}
        for value, scenario in file.scenarios_by(by):
            try:
                if isinstance(scenario, NetworkError):
                    raise scenario
                parts[value] = assess(scenario, question)
            except NetworkError as error:
                parts[value] = error
        return cls(by, parts)

    @property
    def solved(self) -> dict[str, list[Assessment]]:
        return {value: found for value, found in self.parts.items() if isinstance(found, list)}

    def intervals(self, k: int = 0) -> dict[str, Interval | None]:
        """Each value's interval under model k."""
        found = {value: assessments[k].interval for value, assessments in self.solved.items()}
        return dict.fromkeys(self.parts) | found

    def comparison(self, k: int = 0) -> str:
        """Whether the values differ under model k."""
        compared = {value: found for value, found in self.intervals(k).items() if found}
        return comparison_sentence(compared, self.by or "")

    def closing_words(self) -> list[str]:
        """The assumptions that all parts share, then each part's result, then their comparison."""
        good = list(self.solved.values())
        lines = [note for note in good[0][0].notes if all(note in found[0].notes for found in good)]
        shared = set(lines)
        for value, found in self.parts.items():
            if isinstance(found, NetworkError):
                said = [f"No result. {found}"]
            else:
                said = [note for note in found[0].notes if note not in shared]
                conclusion = found[0].conclusion if len(found) == 1 else ""
                said += filter(None, [conclusion, found[0].warning])
            lines += [f"{value}: {' '.join(said)}"] if self.by and said else said
        for k, one in enumerate(good[0]):
            if self.by and any(self.intervals(k).values()):
                model = one.analysis.model
                name = "" if len(good[0]) == 1 else f"{model.update}/{model.payoff}: "
                lines.append(name + self.comparison(k))
        return lines
