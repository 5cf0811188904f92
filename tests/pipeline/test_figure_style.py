"""`figure_style`, and networkx's generators, through whole runs."""

import networkx as nx
import pytest
from PIL import Image
from project import NOTHING, TABLE, Project, rules_run

import graph_surgery as gs
from graph_surgery.plots import style


@pytest.mark.workflow
def test_a_lattice_is_scanned_in_as_many_chunks_as_its_true_size_needs(tmp_path):
    grid = {"generator": "networkx.grid_2d_graph", "m": 3, "n": 5}
    project = Project(tmp_path, networks={"grid": grid}, pairs_per_chunk=100)
    project.run(TABLE)
    (row,) = project.table().to_dict("records")
    assert row["threshold"] == pytest.approx(gs.threshold(nx.grid_2d_graph(3, 5)))
    assert {path.name for path in tmp_path.glob("results/chunks/grid/*")} == {"1-of-2", "2-of-2"}
    assert project.table("results/changes/grid/remove.csv")["source"][0] == "(0, 0)"
    assert NOTHING in project.run(TABLE)


@pytest.mark.workflow
def test_another_style_redraws_the_figures_and_solves_nothing(tmp_path):
    nx.write_edgelist(nx.krackhardt_kite_graph(), tmp_path / "a.txt", data=False)
    project = Project(tmp_path, networks={"mine": {"path": "a.txt"}})
    project.run()
    project.config["figure_style"] = {"formats": ["svg"], "width": 8, "dpi": 50}
    redrawn = {"network_figure", "inference_figure", "evidence_figures", "report_page", "all"}
    redrawn |= {f"figure{number}" for number in range(2, 7)}
    joined = {"inference", "models", "estimate", "design", "selection"}
    assert rules_run(project.run()) == redrawn | joined
    pictures = list(tmp_path.glob("figures/**/*.png"))
    assert len(pictures) == 14
    for path in pictures:
        with Image.open(path) as picture:
            assert picture.width == 400, path
        assert path.with_suffix(".svg").stat().st_size


def test_a_narrow_figure_has_one_column_and_keeps_its_titles_apart(tmp_path):
    with style.styled(width=3.3):
        figure, panels = style.panels_for(2, 2, 2.35)
        style.title(panels[0], 0, "A long label of a network, enhancement")
        panels[0].set_title("r = 0.98, n = 1,732", loc="right")
        style.save(figure, tmp_path / "narrow.png")
        assert style.panels_for(3, 3, 2, rigid=True)[0].get_figwidth() == style.WIDTH
    assert figure.get_size_inches().tolist() == [3.3, 4.7]
    assert panels[0].get_title("left").endswith("\n")
