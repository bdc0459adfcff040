"""Every link within the manual, and every page that other files name, leads somewhere."""
import re
import subprocess
from pathlib import Path
from urllib.parse import unquote

ROOT = Path(__file__).resolve().parents[2]
FENCED = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\(<?([^)\s>]+)|^\[[^\]]+\]: +(\S+)", re.MULTILINE)
PAGE = re.compile(r"\bdocs/[\w/-]+\.md(?:#[\w-]+)?")


def project_files():
    """Those that git tracks. A copy without git has only its folders to go by."""
    if (ROOT / ".git").exists():
        names = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True)
        files = [ROOT / name for name in names.split("\0")]
    else:
        files = [*ROOT.iterdir(), *(file for folder in (
            "applications", "bin", "docs", "etc", "python", "src", "tests", "tutorials")
            for file in (ROOT / folder).rglob("*"))]
    return [file for file in files if file.is_file()]


def read(file):
    return file.read_text(encoding="utf-8", errors="replace")


def anchors(text):
    """Those of the headings, as GitHub makes them. A repeated heading gets a number."""
    found = set()
    for title in re.findall(r"^#{1,6} +(.+)$", FENCED.sub("", text), re.MULTILINE):
        title = re.sub(r"\]\([^)]*\)", "", title).strip().lower()
        name = anchor = re.sub(r"[^\w -]", "", title).replace(" ", "-")
        repeats = 0
        while anchor in found:
            repeats += 1
            anchor = f"{name}-{repeats}"
        found.add(anchor)
    return found


def relative_links(text):
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", text))
    links = [inline or defined for inline, defined in LINK.findall(prose)]
    return [link for link in links if not re.match(r"[a-z]+:", link)]


def resolves(link, page):
    name, _, anchor = unquote(link).partition("#")
    target = page.parent / name if name else page
    if anchor and target.suffix == ".md":
        return target.is_file() and anchor in anchors(read(target))
    return target.exists()


def test_the_links_of_the_markdown_files_resolve():
    links = [(link, page) for page in project_files() if page.suffix == ".md"
             for link in relative_links(read(page))]
    broken = [f"{page.relative_to(ROOT)}: {link}" for link, page in links
              if not resolves(link, page)]
    assert links and not broken, "\n".join(broken)


def test_the_pages_that_any_file_names_exist():
    names = [(name, file) for file in project_files() for name in PAGE.findall(read(file))]
    broken = [f"{file.relative_to(ROOT)}: {name}" for name, file in names
              if not resolves(name, ROOT / "README.md")]
    assert names and not broken, "\n".join(broken)


def test_every_tutorial_is_listed():
    listed = relative_links(read(ROOT / "docs/tutorials.md"))
    missing = [str(page.relative_to(ROOT)) for page in ROOT.glob("tutorials/*/*/README.md")
               if f"../{page.relative_to(ROOT)}" not in listed]
    assert not missing, missing


def test_a_broken_link_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# Choosing ξ, and `m`\n## Twice\n## Twice\n```sh\n# comment [a](fenced.md)\n```\n"
        "[a](#choosing-ξ-and-m) [b](page.md#twice-1) [c](https://example.org) `[d](code.md)`\n"
        "[e](#comment) ![f](none.png) [g](page.md#twice-2)\n[h]: none.md\n", encoding="utf-8")
    assert [link for link in relative_links(read(page)) if not resolves(link, page)] == [
        "#comment", "none.png", "page.md#twice-2", "none.md"]
