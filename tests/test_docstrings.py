"""Every public name describes its arguments, itself or by a link, and its examples are true."""

import doctest
import inspect
import re

import pytest
from conftest import ROOT

import dvrp
from dvrp import report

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


def arguments(thing):
    names = {name for name in inspect.signature(thing).parameters if not name.startswith("_")}
    return names - {"self", "environment", *(["args", "kwargs"] if thing is dvrp.Algorithm else [])}


def described(thing):
    """The names that head an entry or stand in backticks, and the arguments of what is linked."""
    text = inspect.cleandoc(thing.__doc__ or "")
    quoted = set(re.findall(r"`(\w+)`", text))
    names = quoted | set(", ".join(re.findall(r"^    (\w[\w, ]*):", text, re.M)).split(", "))
    for link in quoted if not re.search(r"^Args:", text, re.M) else []:
        if other := CALLED.get(link) or CALLED.get(f"Traffic.{link}"):
            names |= arguments(other) | {"options"}
    return names


def gaps(thing):
    listed = re.search(r"^Args:\n(.*?)(?=\n\n|\Z)", inspect.getdoc(thing) or "", re.M | re.S)
    entries = re.findall(r"^    (\w[\w, ]*):", listed[1] if listed else "", re.M)
    strays = {name for entry in entries for name in entry.split(", ")} - arguments(thing)
    found = sorted(arguments(thing) - described(thing)) + [f"no {name}" for name in strays]
    return found if thing.__doc__ else ["a docstring"]


def test_a_gap_would_be_noticed():
    def thin(first, second):
        """Add.

        Args:
            first, third: Numbers.
        """

    assert gaps(thin) == ["second", "no third"]


def test_arguments_are_described():
    assert len(CALLED) > 90
    assert {name: found for name, thing in CALLED.items() if (found := gaps(thing))} == {}


def test_the_reference_lists_every_name():
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    rows = "".join(line for line in page.splitlines() if re.match(r"\| (?!for)", line))
    assert sorted(re.findall(r"`(\w+)`", rows)) == sorted(PUBLIC)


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


def test_arguments_share_a_line_only_to_point_elsewhere():
    """The site repeats such a line for each of them."""
    text = "\n".join(map(inspect.getdoc, CALLED.values()))
    shared = re.findall(r"^    \w+(?:, \w+)+: (.*(?:\n        .*)*)", text, re.M)
    assert shared and [one for one in shared if not re.fullmatch(r"As in `\w+`\.", one)] == []


def test_the_pages_that_the_code_names_exist():
    files = [
        file for name in ("dvrp", "dvrp_fleet", "study") for file in ROOT.glob(f"{name}/**/*.py")
    ]
    pages = set(re.findall(r"docs/[\w/-]+\.md", "".join(file.read_text("utf-8") for file in files)))
    assert pages and [page for page in pages if not (ROOT / page).exists()] == []
