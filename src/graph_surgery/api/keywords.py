"""Give a public function the model's options as keywords."""

import inspect
from collections.abc import Callable, Collection
from functools import wraps
from textwrap import fill
from typing import Any, ParamSpec, TypedDict, TypeVar

from graph_surgery.core.arguments import Names, Rates
from graph_surgery.core.graphs import Graph
from graph_surgery.models.options import DEFAULTS, MODEL_OPTIONS
from graph_surgery.support.errors import suggestion

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class ModelKeywords(TypedDict, total=False):
    """The types of the fields of `ModelOptions`, in the form that editors and mypy understand."""

    update: Names
    payoff: Names
    rates: Rates
    interactions: Graph | None


def takes_model(
    without: Collection[str] = (), **own_defaults: Any
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Spell out `**model` in a function's signature, and at `{model}` in its docstring."""
    defaults = {n: value for n, value in (DEFAULTS | own_defaults).items() if n not in without}

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        signature = inspect.signature(function)
        own = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
        signature = signature.replace(parameters=[*own, *map(_parameter, defaults.items())])

        @wraps(function)
        def wrapper(*arguments: Any, **keywords: Any) -> Any:
            for name in keywords.keys() - signature.parameters.keys():
                hint = suggestion(name, signature.parameters)
                raise TypeError(f"{function.__name__}() has no keyword {name!r}. {hint}")
            return function(*arguments, **own_defaults | keywords)

        entries = "\n".join(map(_description, defaults))
        wrapper.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("{model}", entries)
        wrapper.__signature__ = signature  # type: ignore[attr-defined]
        return wrapper

    return decorate


def _parameter(keyword: tuple[str, Any]) -> inspect.Parameter:
    name, default = keyword
    kind, annotation = inspect.Parameter.KEYWORD_ONLY, ModelKeywords.__annotations__[name]
    return inspect.Parameter(name, kind, default=default, annotation=annotation)


def _description(name: str) -> str:
    text = MODEL_OPTIONS[name].in_python or MODEL_OPTIONS[name].help
    return f"{name}\n{fill(text, 96, initial_indent='    ', subsequent_indent='    ')}"
