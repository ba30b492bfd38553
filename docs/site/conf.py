"""Sphinx's settings for `make site`. study/make/site.py gathers the pages."""

import inspect
import re

project = html_title = "dvrp"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_code_prompt_show, nb_code_prompt_hide = "Show the code", "Hide the code"

autodoc_default_options = {"members": True, "exclude-members": "fingerprint"}
toc_object_entries_show_parents = "hide"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_preserve_defaults = True
default_role = "py:obj"  # so that a public name in backticks is a link
napoleon_use_ivar = True
napoleon_attr_annotations = False

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_js_files = ["enlarge.js"]
html_show_copyright = html_copy_source = False

PRIVATE = r"_\w+|origin"


def hide_in_signature(app, what, name, thing, *_):
    """Leave private arguments out of a class's signature."""
    if what != "class":
        return None
    signature = inspect.signature(thing)
    shown = [
        one.replace(annotation=one.empty)
        for one in signature.parameters.values()
        if not re.fullmatch(PRIVATE, one.name)
    ]
    if len(shown) == len(signature.parameters):
        return None
    return str(inspect.Signature(shown)), None


def hide_in_docstring(app, what, name, thing, options, lines):
    lines[:] = [line for line in lines if not re.match(f":param ({PRIVATE}):", line)]


def link_pages(app, what, name, thing, options, lines):
    """Turn a path such as docs/method.md into a link."""
    lines[:] = [re.sub(r"\b(docs/[\w/-]+)\.md", r":doc:`/\1`", line) for line in lines]


def setup(app):
    app.connect("autodoc-process-signature", hide_in_signature)
    app.connect("autodoc-process-docstring", hide_in_docstring)
    app.connect("autodoc-process-docstring", link_pages)
