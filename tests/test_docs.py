"""The README and the manual say what the product does.

Each page runs from top to bottom in a scratch folder that holds a copy of examples/. Its `python`
blocks share one namespace. In its `console` blocks every `$ flowshop` line runs, and each line
under it must occur in the output, spaces aside, unless it has `...`. Other blocks are not run.
"""

import inspect
import re
import shlex
import shutil
from dataclasses import fields, is_dataclass
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import typer

import flowshop
from flowshop.cli import main
from flowshop.cli.app import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def text_of(page):
    return page.read_text(encoding="utf-8")


def squeezed(text):
    return " ".join(text.split())


def run_console(block, capsys):
    for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        line, *shown = example.splitlines()
        program, *arguments = shlex.split(line, comments=True)
        if program != "flowshop":
            continue
        capsys.readouterr()
        with pytest.raises(SystemExit) as ending:
            main(arguments)
        output = "".join(capsys.readouterr())
        fails = any(row.startswith("Error:") for row in shown)
        assert ending.value.code == (2 if fails else 0), f"$ {line}\n{output}"
        absent = [
            row for row in shown if "..." not in row and squeezed(row) not in squeezed(output)
        ]
        assert not absent, f"$ {line}\n{output}"


def anchors(page):
    """Give the ids that GitHub makes of a page's headings."""
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", text_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_the_examples_run_and_print_what_is_shown(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text, namespace = text_of(page), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        language, code = block.groups()
        if language == "python":
            lines_above = "\n" * text.count("\n", 0, block.start(2))
            exec(compile(lines_above + code, page, "exec"), namespace)
        elif language == "console":
            run_console(code, capsys)


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", text_of(page)))
    for link in map(urlsplit, re.findall(r"\]\(([^)\s]+)\)", prose)):
        if not link.scheme:
            target = page.parent / link.path if link.path else page
            assert target.exists(), link.geturl()
            assert not link.fragment or link.fragment in anchors(target), link.geturl()


def test_every_flag_is_documented():
    manual = "".join(map(text_of, PAGES))
    commands = typer.main.get_command(app).commands.values()
    flags = {option.opts[-1] for command in commands for option in command.params} - {"file"}
    assert flags - set(re.findall(r"(?<![\w-])--?[a-z-]+", manual)) == set()


@pytest.mark.parametrize("name", flowshop.__all__)
def test_the_python_reference_has_every_public_name(name):
    public = getattr(flowshop, name)
    if is_dataclass(public):
        parts = [field.name for field in fields(public)]
    elif inspect.isfunction(public):
        parts = list(inspect.signature(public).parameters)
    else:
        parts = getattr(public, "_fields", ())
    pages = ["python.md", "study.md"] if name == "StudyRow" else ["python.md"]
    words = set(re.findall(r"\w+", "".join(text_of(ROOT / "docs" / page) for page in pages)))
    assert {name, *(part for part in parts if not part.startswith("_"))} <= words
