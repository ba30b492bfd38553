"""Every public name tells its arguments, its result and its errors, and its examples are true."""

import doctest
import inspect
import re

import pytest
from conftest import ROOT

import dvrp
from dvrp import report

NEVER_REFUSE = {"Algorithm", "Environment", "Comparison", "Plan", "Result", "Table"}
MAIN = ["run", "compare", "load", "Instance", "Traffic", "MIACO", "Algorithm", "Planner", "effects"]
PUBLIC = {name: getattr(module, name) for module in (dvrp, report) for name in module.__all__}
del PUBLIC["report"]
MEMBERS = {
    f"{name}.{member}": value
    for name, kind in PUBLIC.items()
    if inspect.isclass(kind)
    for member, value in inspect.getmembers(kind)
    if not member.startswith("_")
}
CALLED = PUBLIC | {
    name: one for name, one in MEMBERS.items() if inspect.isfunction(one) or inspect.ismethod(one)
}


def section(text, *titles):
    found = re.findall(rf"^(?:{'|'.join(titles)})\n-+\n(.*?)(?=\n\n|\Z)", text, re.M | re.S)
    return "\n".join(found)


def gaps(thing):
    text = inspect.cleandoc(thing.__doc__ or "")
    entries = re.findall(r"^\**(\w.*)\n +\S", section(text, "Parameters", "Attributes"), re.M)
    described = {name for entry in entries for name in entry.split(", ")}
    signature = inspect.signature(thing)
    arguments = {name for name in signature.parameters if not name.startswith("_")}
    arguments -= {"self", "environment", *(["args", "kwargs"] if thing is dvrp.Algorithm else [])}
    found = sorted(arguments - described)
    listed = re.findall(r"^\**(\w.*)", section(text, "Parameters"), re.M)
    found += [f"no {n}" for entry in listed for n in entry.split(", ") if n not in arguments]
    if not inspect.isclass(thing) and signature.return_annotation is not None:
        found += [] if section(text, "Returns") else ["Returns"]
    return found if text else ["a docstring"]


def test_a_gap_would_be_noticed():
    def thin(first, second) -> int:
        """Add.

        Parameters
        ----------
        first, third
            Numbers.
        """

    assert gaps(thin) == ["second", "no third", "Returns"]


def test_arguments_and_results_are_described():
    assert len(CALLED) > 90
    assert {name: found for name, thing in CALLED.items() if (found := gaps(thing))} == {}


def test_the_reference_lists_every_name():
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    rows = "".join(line for line in page.splitlines() if not line.startswith("| for"))
    assert sorted(re.findall(r"`(\w+)`", rows)) == sorted(PUBLIC)


def test_errors_are_described():
    silent = {name for name, one in PUBLIC.items() if not section(inspect.getdoc(one), "Raises")}
    assert silent == NEVER_REFUSE


def test_no_property_has_a_colon_in_its_first_line():
    """Sphinx would take what stands before it for a type."""
    texts = {name: one.__doc__ for name, one in MEMBERS.items() if isinstance(one, property)}
    assert "Result.robustness" in texts
    assert [name for name, text in texts.items() if ":" in text.split("\n")[0]] == []


@pytest.mark.parametrize(
    "name", sorted({*MAIN, *(name for name, one in CALLED.items() if ">>>" in (one.__doc__ or ""))})
)
def test_examples(name):
    examples = doctest.DocTestParser().get_doctest(
        CALLED[name].__doc__, {"dvrp": dvrp, "__name__": "__main__"}, name, None, 0
    )
    failed, tried = doctest.DocTestRunner().run(examples)
    assert tried and not failed
