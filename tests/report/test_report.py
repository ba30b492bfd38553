"""Tables and figures, with names that would mean something to CSV, LaTeX or matplotlib."""

import shutil
import subprocess
from dataclasses import replace

import pandas as pd
import pytest
from conftest import ROOT, random_instance
from IPython.core.formatters import DisplayFormatter

import dvrp
from dvrp import report
from dvrp.report.grid import Disputed, Opposite
from dvrp.report.paper_tables import sign_table
from dvrp.report.style import render

NAMES = ["=1+1", "a_b%", r"$\nope$"]


@pytest.fixture(scope="module")
def comparison():
    instances = [replace(random_instance(0, 8), name=name) for name in NAMES]
    algorithms = {"MIACO": dvrp.MIACO(), "[_x^ <b>|": dvrp.EIACO()}
    return dvrp.compare(instances, algorithms, frequencies=[5], runs=3, iterations=10)


@pytest.fixture(scope="module")
def folder(comparison, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    report.save(comparison, folder)
    return folder


def test_names_stay_text(folder):
    for name in ("runs", "table1", "table2"):
        assert list(pd.read_csv(folder / f"{name}.csv").instance.unique()) == ["'=1+1", *NAMES[1:]]
    assert r"a\_b\%" in (folder / "table1.tex").read_text()
    assert r"\$\textbackslash{}nope\$" in (folder / "table1.tex").read_text()
    assert r"\[\_x^ &lt;b>\|" in (folder / "table2.md").read_text(encoding="utf-8")


def test_names_stay_text_in_html(comparison):
    for table in report.table1(comparison), report.table2(comparison), report.ranking(comparison):
        assert "[_x^ &lt;b&gt;|" in shown(table)
    assert r"<span>$</span>\nope<span>$</span>" in shown(report.table1(comparison))


def shown(table):
    return DisplayFormatter().format(table)[0]["text/html"]


def test_html_sets_published_values_apart_and_marks_disagreements(comparison):
    ours = report.table1(comparison).frame.loc[:, :"offline_performance"]
    assert "<mark" not in shown(report.table1(comparison, ours))
    reverse = ours.assign(offline_performance=1e6 - ours.offline_performance)
    html = shown(report.table1(comparison, reverse))
    untied = ours.groupby(["instance", "magnitude"]).offline_performance.nunique() == 2
    assert html.count("<mark") == untied.sum() > 0
    assert html.count("<tr>") == 2 + 2  # two of headings, and one for each algorithm

    signs = report.table2(comparison).frame.head(3).assign(verdict="+")
    html = shown(sign_table(signs, signs.assign(verdict=["+", "~", "-"]), ""))
    assert Disputed.html.format("+ (~)") in html and html.count("<mark") == 2
    assert Opposite.html.format("+ (\N{MINUS SIGN})") in html


def test_each_algorithm_has_a_line_and_a_band_in_each_panel(comparison):
    figure = report.dynamics(comparison, 5)
    assert [(len(ax.lines), len(ax.collections)) for ax in figure.axes] == [(2, 2)] * 6
    assert [text.get_text() for text in figure.legends[0].texts] == ["MIACO", "[_x^ <b>|"]


def test_a_figure_is_the_same_file_each_time(comparison, folder):
    assert (
        render(report.dynamics(comparison, 5), "png") == (folder / "dynamics_f5.png").read_bytes()
    )
    assert b"CreationDate" not in (folder / "dynamics_f5.pdf").read_bytes()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_alone_and_inside_a_document(folder):
    tables = [*(ROOT / "figures").glob("*.tex"), folder / "table1.tex", folder / "table2.tex"]
    assert len(tables) > 20
    for number, table in enumerate(tables):
        shutil.copy(table, folder / f"input{number}.tex")
    inputs = "".join(f"\\input{{input{number}}}\n" for number in range(len(tables)))
    (folder / "all.tex").write_text(
        f"\\documentclass{{article}}\\begin{{document}}{inputs}\\end{{document}}"
    )
    for name in ("all", "table1"):
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", name], cwd=folder, capture_output=True, input=b""
        )
        assert done.returncode == 0, done.stdout[-800:]
