"""Describe all that is public. At a release, run this file to write that release's surface.json."""

import inspect
import json
from dataclasses import fields, is_dataclass

import typer

import flowshop
from flowshop.cli.app import app
from flowshop.files.options import ReadOptions


def parameters(public):
    try:
        found = inspect.signature(public).parameters.values()
    except ValueError:
        return []
    return [one for one in found if not one.name.startswith("_") and one.kind != one.VAR_KEYWORD]


def attributes(public):
    if not inspect.isclass(public):
        return []
    names = {
        *dir(public),
        *(field.name for field in (fields(public) if is_dataclass(public) else ())),
    }
    own = names - {*dir(tuple), *dir(Exception)}
    return sorted(name for name in own if not name.startswith("_"))


def surface():
    names = {}
    for name in flowshop.__all__:
        public = getattr(flowshop, name)
        given = parameters(public)
        names[name] = {
            "positional": [one.name for one in given if one.kind != one.KEYWORD_ONLY],
            "keywords": [one.name for one in given],
            "required": [one.name for one in given if one.default is one.empty],
            "attributes": attributes(public),
        }
    commands = typer.main.get_command(app).commands
    return {
        "names": names,
        "reading": [field.name for field in fields(ReadOptions)],
        "flags": {
            name: sorted(
                flag for option in command.params for flag in option.opts if flag[0] == "-"
            )
            for name, command in commands.items()
        },
    }


if __name__ == "__main__":
    print(json.dumps(surface(), indent=1))
