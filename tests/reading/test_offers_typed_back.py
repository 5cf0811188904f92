"""An offer works when it is typed back in, whether as flags, as keywords or as config keys."""

import ast
import csv
import re
import shlex

import jsonschema
import pandas as pd
import pytest
import yaml

import graph_surgery as gs
from graph_surgery.reading.options import OPTIONS, ReadOptions
from graph_surgery.reading.reader import read, readings
from graph_surgery.support.options import json_schema
from graph_surgery.support.spelling import called_from, shell_word, spelled

ODD = ["plain", "two words", "it's", '5" nest', "a`b", "`--x`", "--odd", "-1", "TIME", "NAME", "…"]
ODD += ["back\\", "a … b", "off", "2020", "007", "1.10", "a: b, [c]", "é", "$HOME"]


def keywords(text):
    call = ast.parse(f"f({text})", mode="eval").body
    return {one.arg: ast.literal_eval(one.value) for one in call.keywords}


def config_keys(text):
    entry = yaml.safe_load(f"{{{text}}}")
    jsonschema.validate(entry, {"properties": json_schema(OPTIONS), "additionalProperties": False})
    return entry


PARSERS = {"python": keywords, "config": config_keys}


@pytest.mark.parametrize("value", ODD)
def test_any_value_survives_each_spelling_even_if_the_message_is_wrapped(value):
    message = f"`--sheet {shell_word(value)} --exclude {shell_word(value)} --exclude 7 --no-header`"
    expected = {"sheet": value, "exclude": [value, 7], "header": False}
    for name, parse in PARSERS.items():
        with called_from(name):
            assert parse(spelled(spelled(message))) == expected
    words = shlex.split(spelled(spelled(message)))
    assert words == ["--sheet", value, "--exclude", value, "--exclude", "7", "--no-header"]


@pytest.mark.parametrize("text", ["`--a \\`", "`--a 'b`", '`--a "\\"`', "`--a`--b`", "`--"])
@pytest.mark.parametrize("name", ["python", "config", "command"])
def test_a_heading_that_looks_like_broken_options_does_not_crash_a_message(read, name, text):
    with called_from(name), pytest.raises(gs.NetworkError, match="There is no column"):
        read("from,to\na,b\nb,c\n", weight_column=text)


@pytest.mark.parametrize("name", PARSERS)
@pytest.mark.parametrize("heading", ODD)
def test_the_offers_in_an_error_give_the_networks_that_they_promise(tmp_path, name, heading):
    path = tmp_path / "ties.csv"
    rows = [["from", "to", heading, "km"], *zip("abcd", "bcda", "3152", "2927", strict=True)]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)
    with called_from(name), pytest.raises(gs.NetworkError) as raised:
        gs.read_network(path, header=True)
    offers = re.findall(r"^  (.*)  gives 4 nodes", str(raised.value), re.M)
    graphs = [gs.read_network(path, **PARSERS[name](offer)) for offer in offers]
    weights = {graph["a"]["b"].get("weight") for graph in graphs}
    assert weights == {3, 2, None}


@pytest.mark.parametrize("name", PARSERS)
def test_a_sheet_named_by_a_year_and_groups_of_two_columns_are_offered_rightly(tmp_path, name):
    path = tmp_path / "book.xlsx"
    groups = ["AB", "ABC", "CD", "DE", "DEF", "FG", "AG", "AB", "FG"]
    rows = [(f"2021-05-0{g // 3 + 1}", g % 3 + 1, n) for g, one in enumerate(groups) for n in one]
    with pd.ExcelWriter(path) as book:
        for sheet in ("2020", "2021"):
            frame = pd.DataFrame(rows, columns=["Date", "Group", "ID"])
            frame.to_excel(book, sheet_name=sheet, index=False)
    offers = readings(path, ReadOptions())
    assert (offers[0].options.sheet, offers[0].options.group_column) == ("2020", ("Date", "Group"))
    for offer in offers:
        with called_from(name):
            typed = PARSERS[name](str(offer).partition("  gives")[0])
        assert read(path, ReadOptions(**typed)).fingerprint == offer.reading.fingerprint


def test_a_warning_names_only_keywords_in_python(read):
    log = "from,to\n" + "a,b\nb,c\nc,a\na,b\n" * 3
    with called_from("python"), pytest.warns(UserWarning, match="layout='events' counts") as said:
        read(log)
    assert "--" not in str(said[0].message)
