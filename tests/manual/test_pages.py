"""The users' pages: their Python runs, their links resolve, and they stay short."""

import os
import re
import shutil
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import pytest

ROOT = Path(__file__).resolve().parents[2]
USERS_PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
ALL_PAGES = [
    *USERS_PAGES,
    *sorted(ROOT.glob("docs/internals/*.md")),
    *(ROOT / name for name in ("CHANGELOG.md", "benches/README.md", "examples/data/README.md")),
]
MOST_WORDS = 22_000
FENCED = re.compile(r"(?ms)^```(\w*)\n(.*?)^```$")

# tests/install/page.sh follows these pages, and refuses any block that it cannot run.
INSTALL_PAGES = {"install", "cpp", "fortran"}
# The other pages have programs, what they print, their input, and commands that the build has.
KNOWN_BLOCKS = {"python", "r", "c", "text", "csv", "sh"}

matplotlib.use("agg")


def read(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return [code for fence, code in FENCED.findall(read(page)) if fence == language]


def prose(page):
    return FENCED.sub("", read(page))


def anchors(page):
    """Give the anchors that GitHub makes of a page's headings."""
    headings = re.findall(r"(?m)^#+ (.*)$", prose(page))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


@each([page for page in USERS_PAGES if blocks(page, "python")])
def test_the_python_runs_and_passes_its_checks(page, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(ROOT / "examples/python")
    plt.close("all")

    names = {"__name__": "__main__"}
    for number, code in enumerate(blocks(page, "python"), 1):
        exec(compile(code, f"{page.name}, block {number}", "exec"), names)
    for checks in ROOT.glob(f"tests/manual/checks/{page.stem}.py"):
        exec(compile(read(checks), checks, "exec"), names)

    # `make pictures` names a folder, in which it collects the pictures that the page shows.
    if gallery := os.environ.get("SPHEREWARP_PICTURES"):
        for picture in tmp_path.glob("*.png"):
            if f"images/{picture.name}" in prose(page):
                shutil.copy(picture, gallery)


@pytest.mark.parametrize(
    "checks", sorted(ROOT.glob("tests/manual/checks/*.*")), ids=lambda p: p.name
)
def test_each_file_of_checks_has_code_to_check(checks):
    (page,) = (page for page in USERS_PAGES if page.stem == checks.stem)
    assert blocks(page, {".py": "python", ".R": "r"}[checks.suffix])


@each([page for page in USERS_PAGES if page.stem not in INSTALL_PAGES])
def test_no_block_is_of_a_language_that_nothing_runs(page):
    assert {fence for fence, _ in FENCED.findall(read(page))} <= KNOWN_BLOCKS


@each(ALL_PAGES)
def test_links_and_anchors_resolve(page):
    broken = []
    for link in re.findall(r'(?:\]\(|<img src=")(?!https?:)([^)"\s]+)[)"]', prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert not broken


def test_every_picture_is_shown():
    text = "".join(map(read, ALL_PAGES))
    assert not [p.name for p in ROOT.glob("docs/images/*") if f"images/{p.name}" not in text]


def test_the_users_pages_stay_short():
    assert sum(len(read(page).split()) for page in USERS_PAGES) <= MOST_WORDS
