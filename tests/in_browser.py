"""The site and JupyterLab in headless Chromium. `make test-browser` runs these."""

import os
import re
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import psutil
import pytest
from conftest import ROOT
from playwright.sync_api import expect, sync_playwright

from study.make import site
from study.make.notebooks import SOURCES

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")  # Sphinx's own
PHONE = {"width": 375, "height": 740}
SURVEY = """() => ({
    links: [...document.querySelectorAll("a[href]")].map(a => a.href).filter(h => h.length),
    ids: [...document.querySelectorAll("[id]")].map(e => e.id),
    formulas: document.querySelectorAll(".math").length,
    typeset: document.querySelectorAll(".math mjx-container").length,
    faults: [
        ...[...document.images].filter(i => !i.naturalWidth).map(i => `image ${i.src}`),
        ...[...document.querySelectorAll("mjx-merror, mjx-mtext[style*=red]")].map(e => "formula"),
        ...[...document.querySelectorAll("article p")].filter(p => /\\$.+\\$/.test(p.innerText))
            .map(p => `raw formula in ${p.innerText}`),
        ...[...document.querySelectorAll("article img")]
            .filter(i => i.alt.split(" ").length < 4 || !i.closest("a"))
            .map(i => `no text or no larger view of ${i.src}`),
        ...(document.documentElement.scrollWidth > innerWidth ? ["wider than the screen"] : []),
    ],
})"""
TOO_WIDE = """() => [...document.querySelectorAll("article table")]
    .filter(table => table.offsetWidth > document.querySelector("article").offsetWidth + 1)
    .map(table => `${table.offsetWidth} px, ${table.innerText.slice(0, 40)}`)"""


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    program = next(filter(None, map(shutil.which, names)), None)
    assert program, "These tests need Chromium: install it, or set CHROMIUM to its path."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-quic"])


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    site.build(folder)
    return folder


def survey(browser, files):
    """What is wrong with these pages, offline and on a phone, and the number of their formulas."""
    page, faults, found = browser.new_page(viewport=PHONE, offline=True), [], {}
    page.on("requestfailed", lambda request: faults.append(f"cannot load {request.url}"))
    page.on("pageerror", lambda error: faults.append(f"script on {page.url}: {error}"))
    for file in files:
        page.goto(file.as_uri())
        page.evaluate("window.MathJax?.startup?.promise")
        found[file] = page.evaluate(SURVEY)
    page.close()
    for file, seen in found.items():
        faults += [f"{file.name}: {fault}" for fault in seen["faults"]]
        faults += [f"{file.name}: a formula is not typeset"] * (seen["formulas"] != seen["typeset"])
        for link in map(urlsplit, seen["links"]):
            target, anchor = Path(url2pathname(link.path)), unquote(link.fragment)
            if link.scheme == "file" and not (
                target.is_file() and (not anchor or anchor in found[target]["ids"])
            ):
                faults.append(f"{file.name}: dead link {link.geturl()}")
    return faults, sum(seen["typeset"] for seen in found.values())


def test_the_site_has_no_broken_link_picture_or_formula(browser, pages):
    files = [file for file in pages.rglob("*.html") if "_static" not in file.parts]
    assert {file.stem for file in files} >= {file.stem for file in SOURCES}
    faults, formulas = survey(browser, files)
    assert faults == []
    assert formulas > 50


def test_the_survey_would_notice(browser, pages):
    good, bad = pages / "notebooks" / "01_setup.html", pages / "notebooks" / "damaged.htm"
    damage = r'<a href="gone.html"></a><img src="gone.png"><span class="math">\(\frac{1\)</span>'
    damage += r'<span class="math">\(\nonsense\)</span><a href="#nowhere"></a>'
    bad.write_text(good.read_text("utf-8").replace("</h1>", f"</h1>{damage}"), "utf-8")
    faults = "\n".join(
        survey(browser, [*pages.glob("[!_]*/**/*.html"), *pages.glob("*.html"), bad])[0]
    )
    for fault in ("gone.html", "image", "not typeset", "htm: formula", "#nowhere", "no text"):
        assert fault in faults


def test_no_table_is_cut_off_on_a_laptop(browser, pages):
    page = browser.new_page(viewport={"width": 1280, "height": 800}, offline=True)
    cut = []
    files = sorted(pages.glob("**/*.html"))
    assert len(files) > 50
    for file in files:
        page.goto(file.as_uri())
        cut += [f"{file.stem}: {table}" for table in page.evaluate(TOO_WIDE)]
    assert not cut, "\n".join(cut)
    page.set_viewport_size(PHONE)
    page.goto((pages / "notebooks" / "02_comparison.html").as_uri())
    assert page.evaluate(TOO_WIDE)  # so the check can tell; there it scrolls


@pytest.mark.parametrize("width", [1280, 1366, 1440, 1920])
def test_a_laptop_shows_the_headings_and_the_results(browser, pages, width):
    page = browser.new_page(viewport={"width": width, "height": 720}, offline=True)
    page.goto((pages / "notebooks" / "02_comparison.html").as_uri())
    heading = page.locator(".toc-tree a", has_text="Your own look")
    expect(heading).to_be_in_viewport(ratio=1)
    for name in "The article", "Figures and tables":
        expect(page.locator(".sidebar-tree a", has_text=name)).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    heading.click()
    expect(page.locator("h2", has_text="Your own look")).to_be_in_viewport()


def test_each_tables_page_has_a_title_and_its_links(browser, pages):
    page = browser.new_page(offline=True)
    files = [file for file in pages.glob("figures/*.html") if file.stem != "README"]
    assert len(files) > 20
    for file in files:
        page.goto(file.as_uri())
        assert " " in page.locator("article h1").inner_text().strip(), file.name
        links = " ".join(page.locator("article a").evaluate_all("all => all.map(a => a.href)"))
        assert all(part in links for part in (f"{file.stem}.csv", f"{file.stem}.tex", "notebooks/"))


def test_the_reference_links_names_and_hides_private_arguments(browser, pages):
    page = browser.new_page(offline=True)
    page.goto((pages / "docs" / "reference.html").as_uri())
    arguments = page.locator(".sig-param .n, .field-list strong").all_inner_texts()
    assert "capacity" in arguments
    assert [name for name in arguments if name.startswith("_") or name == "origin"] == []
    pointers = page.locator(".field-list li", has_text=re.compile("[Aa]s in [A-Za-z]+[.,]")).all()
    assert len(pointers) > 20
    assert [one.inner_text() for one in pointers if not one.locator("a").count()] == []
    assert page.locator("dd a[href='method.html']").count() > 0


def test_search_works_offline(browser, pages):
    page = browser.new_page(offline=True)
    page.goto((pages / "search.html").as_uri() + "?q=immigrants")
    expect(page.locator("#search-results")).to_contain_text("How many immigrants?")


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A repository of the notebooks and the docs."""
    root = tmp_path_factory.mktemp("checkout")
    for name in "notebooks", "docs":
        shutil.copytree(ROOT / name, root / name)
    shutil.copy(ROOT / ".gitignore", root)
    git(root, "init")
    git(root, "add", ".")
    return root


def git(root, *words):
    return subprocess.check_output(["git", *words], cwd=root, text=True, stderr=subprocess.DEVNULL)


@pytest.fixture(scope="module")
def lab(checkout, tmp_path_factory):
    """The address of what make lab starts there, with a place for a notebook's name."""
    tmp_path = tmp_path_factory.mktemp("lab")
    token, log = secrets.token_hex(), tmp_path / "log"
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    own = {name: str(tmp_path / name) for name in folders}
    own |= {"JUPYTER_TOKEN": token, "JUPYTER_PATH": str(Path(sys.prefix, "share", "jupyter"))}
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser"]
    offline = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    offline += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    by_hand = {name: value for name, value in os.environ.items() if not name.startswith("DVRP_")}
    with log.open("w") as output:
        server = psutil.Popen(
            [sys.executable, "-m", "study.make.lab", *options, *offline],
            cwd=checkout,
            env=by_hand | own,
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        deadline = time.monotonic() + 120
        while not (address := re.search(r"http://127\.0\.0\.1:\d+/lab", log.read_text())):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield f"{address[0]}/tree/notebooks/{{}}.ipynb?token={token}&reset"
    finally:
        for process in [*server.children(recursive=True), server]:
            process.kill()


def opened(browser, address):
    page = browser.new_page(viewport={"width": 1300, "height": 1600})
    page.goto(address)
    page.get_by_text("| Idle").wait_for(timeout=120_000)
    return page


def command(page, name):
    page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)


def save(page, file):
    before = file.stat().st_mtime_ns
    command(page, "docmanager:save")
    assert file.stat().st_mtime_ns > before


def on_screen(page):
    """Each cell's text, and the text of its outputs, as JupyterLab holds them."""
    cells = page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
    return [
        (cell["source"], [one.get("text") or one.get("data") for one in cell.get("outputs", [])])
        for cell in cells
    ]


@pytest.mark.parametrize("cells", ["the first", "all, with an empty last one"])
def test_what_is_on_screen_at_a_save_is_there_on_reopening(browser, lab, checkout, cells):
    file = checkout / "notebooks" / "04_memory_size.ipynb"
    page = opened(browser, lab.format(file.stem))
    committed = on_screen(page)
    notebook = "jupyterapp.shell.currentWidget"
    if cells == "the first":
        command(page, "notebook:clear-all-cell-outputs")
        page.evaluate(f"{notebook}.content.activeCellIndex = 4")
        command(page, "notebook:run-all-above")
    else:
        empty = "{cell_type: 'code', source: ''}"
        page.evaluate(f"void {notebook}.model.sharedModel.addCell({empty})")
        command(page, "notebook:run-all-cells")
    save(page, file)
    shown = on_screen(page)
    assert shown != committed and any(outputs for _, outputs in shown)
    page.close()
    page = opened(browser, lab.format(file.stem))
    assert on_screen(page) == shown
    page.close()
    git(checkout, "checkout", ".")


def test_a_link_leads_to_a_section_far_down_the_docs(browser, lab):
    page = opened(browser, lab.format("06_readings"))
    page.set_viewport_size({"width": 1280, "height": 720})
    page.locator("a[href$='#the-initial-pheromone']").first.click()
    viewer = page.locator(".jp-MarkdownViewer")
    expect(viewer.locator("h2", has_text="The initial pheromone")).to_be_in_viewport(timeout=30_000)
    expect(viewer.locator("h1")).not_to_be_in_viewport()
    viewer.locator("a[href='#the-score']").click()  # within the page
    expect(viewer.locator("h2", has_text="The score")).to_be_in_viewport()
    page.close()


def scroll_to_the_sliders(page):
    notebook = "jupyterapp.shell.currentWidget.content"
    page.evaluate(f"{notebook}.scrollToItem({notebook}.widgets.length - 3, 'start')")


def test_a_slider_changes_the_result(browser, lab, checkout):
    page = opened(browser, lab.format("01_setup"))
    command(page, "notebook:run-all-cells")
    scroll_to_the_sliders(page)
    score, picture = page.locator(".widget-html b"), page.locator("img.widget-image")
    score.wait_for(timeout=600_000)  # the kernel may have to compile
    cost, image = score.inner_text(), picture.get_attribute("src")

    slider = page.locator(".widget-slider", has=page.get_by_text("m", exact=True))
    track = slider.locator(".noUi-base")
    for share in 0.1, 0.5, 0.8:
        track.click(position={"x": share * track.bounding_box()["width"], "y": 1})
        expect(slider.locator(".widget-readout")).to_have_text(f"{share:.2f}")
        expect(slider.locator(".noUi-state-tap")).to_have_count(0)  # it takes no click as it glides
    expect(score).not_to_have_text(cost, timeout=60_000)
    expect(picture).not_to_have_attribute("src", image)
    assert float(score.inner_text()) > float(cost)  # more jams cost more

    moved = score.inner_text()
    save(page, checkout / "notebooks" / "01_setup.ipynb")
    command(page, "kernelmenu:shutdown")
    page.reload()
    page.get_by_text("| Idle").wait_for(timeout=120_000)
    scroll_to_the_sliders(page)
    expect(score).to_have_text(moved, timeout=120_000)
    expect(picture).to_be_visible()
    expect(slider).to_be_hidden()  # it could do nothing now
    icons = """all => all.map(one => getComputedStyle(one, "::before").display)"""
    assert set(page.locator(".jupyter-widgets-disconnected").evaluate_all(icons)) == {"none"}
    page.close()
