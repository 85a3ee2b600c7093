"""Writes the README, and every page that it leads to, as HTML that opens with a double click. It needs cmark-gfm.

Usage: python3 scripts/manual.py FOLDER

Pictures and other linked files are copied. A link to a missing file or heading is an error.
"""

import html
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

ROOT = Path(__file__).resolve().parent.parent
START = ROOT / "README.md"
LINK = re.compile(r'(<a href|<img src)="([^"]*)"')
HEADING = re.compile(r"<h(\d)>(.*?)</h\1>")
STYLE = """
body { max-width: 52em; margin: 2em auto; padding: 0 1em; font: 16px/1.6 system-ui, sans-serif; color: #1d2420 }
a { color: #2c6a2c }
img { max-width: 100% }
code, pre { background: #f1f4ef; font-size: 0.92em }
pre { padding: 0.8em; overflow-x: auto }
table { border-collapse: collapse }
th, td { border: 1px solid #ccd3c9; padding: 0.3em 0.7em; text-align: left; vertical-align: top }
"""


def plain_text(markup: str) -> str:
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def anchor(heading: str) -> str:
    """As GitHub makes it, so that the same links work there and here."""
    return re.sub(r"[^\w\- ]", "", plain_text(heading).lower()).replace(" ", "-")


def links_of(page: Path, body: str) -> list[tuple[Path, str]]:
    """The file and the heading of each link that stays within the project."""
    addresses = [urlsplit(unquote(address)) for _, address in LINK.findall(body)]
    local = [address for address in addresses if not address.scheme]
    return [((page.parent / (address.path or page.name)).resolve(), address.fragment) for address in local]


def read_pages() -> dict[Path, str]:
    bodies: dict[Path, str] = {}
    waiting = [START]
    while waiting:
        page = waiting.pop()
        if page.suffix == ".md" and page.exists() and page not in bodies:
            bodies[page] = subprocess.check_output(["cmark-gfm", "--extension", "table", page], encoding="utf-8")
            waiting += [target for target, _ in links_of(page, bodies[page])]
    return bodies


def broken_links(bodies: dict[Path, str]) -> list[str]:
    broken = []
    for page, body in bodies.items():
        for target, heading in links_of(page, body):
            headings = [anchor(text) for _, text in HEADING.findall(bodies.get(target, ""))]
            if not target.exists():
                broken.append(f"{page.relative_to(ROOT)}: there is no file {os.path.relpath(target, ROOT)}")
            elif heading and heading not in headings:
                broken.append(f"{page.relative_to(ROOT)}: {target.name} has no heading #{heading}")
    return broken


def as_document(page: Path, body: str) -> str:
    def to_html_page(link: re.Match[str]) -> str:
        return link[0] if urlsplit(link[2]).scheme else re.sub(r'\.md(?=[#"])', ".html", link[0])

    title = html.escape(plain_text(HEADING.findall(body)[0][1]))
    language = "zh-Hans" if page.name.endswith(".zh.md") else "en"
    home = os.path.relpath(START.with_suffix(".html"), page.parent)
    way_home = "" if page == START else f'<nav><a href="{home}">Standwalk</a></nav>\n'

    body = LINK.sub(to_html_page, body)
    body = HEADING.sub(lambda heading: f'<h{heading[1]} id="{anchor(heading[2])}">{heading[2]}</h{heading[1]}>', body)
    return (
        f'<!doctype html>\n<html lang="{language}">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width">\n'
        f"<title>{title}</title>\n<style>{STYLE}</style>\n{way_home}{body}</html>\n"
    )


def main(folder: Path) -> None:
    bodies = read_pages()
    if broken := broken_links(bodies):
        sys.exit("\n".join(broken))

    linked = {target for page, body in bodies.items() for target, _ in links_of(page, body)}
    for source in linked | {START}:
        copy = folder / source.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if source in bodies:
            copy.with_suffix(".html").write_text(as_document(source, bodies[source]), encoding="utf-8")
        elif source.is_dir():
            shutil.copytree(source, copy, dirs_exist_ok=True)
        else:
            shutil.copyfile(source, copy)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
