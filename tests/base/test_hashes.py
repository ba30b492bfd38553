"""The source hashes follow the code, and nothing else in a file."""

import pytest

from dvrp._base.source import statements

CODE = '''"""A docstring."""
from dvrp.colony import acs


class Box(Base, frozen=True):
    size: int = 1  # a comment

    @staticmethod
    def fill(a, /, b=None, *rest, c, **more) -> None:
        """Another."""
        for k in range(a, 10):
            try:
                print(f"{k:>{b}} {a!r:.2f}" "é" f"{c=}", [x for x in rest[1:] if x], {**more})
            except* ValueError:
                match k:
                    case [0, *_] | {"a": None}:
                        raise
        return lambda: -1.0
'''


def outline(old="", new=""):
    assert old in CODE
    return statements(CODE.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("A docstring.", "Reworded,\nover two lines."),
        ('        """Another."""\n', ""),
        ("  # a comment", "\n    # moved\n"),
        ("range(a, 10)", "range(\n(a), 1_0,\n)"),
        ("import acs", "import (\n    acs,  # why\n)"),
    ],
)
def test_comments_docstrings_and_layout_do_not_count(old, new):
    assert outline(old, new) == outline()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("-1.0", "-1"),
        ("int = 1", "int = 0"),
        ("int = 1", "int = True"),
        ("int = 1", "int"),
        ("b=None", "b=''"),
        ("[1:]", "[:1]"),
        ("[1:]", "[::1]"),
        (".2f", ".3f"),
        ("!r", "!s"),
        ('"é"', '"é # no comment"'),
        ("        return lambda", "            return lambda"),
        ("    @staticmethod\n", ""),
    ],
)
def test_any_change_of_the_code_counts(old, new):
    assert outline(old, new) != outline()
