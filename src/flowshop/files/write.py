"""Write a problem to a file, in the format that its extension names."""

import os

from flowshop.files.json.writer import problem_json
from flowshop.files.output import extension_of, whole_file
from flowshop.model.errors import InputError
from flowshop.model.problem import Problem
from flowshop.model.wording import printable


def write(problem: Problem, path: str | os.PathLike[str]) -> None:
    """Write a problem as .json or .xlsx, whole or not at all. `read` gives it back unchanged."""
    if not isinstance(problem, Problem):
        raise InputError("write() takes a Problem and then a path. To write a plan, use export().")
    extension = check_problem_extension(path)
    with whole_file(path) as file:
        if extension == ".json":
            file.write(problem_json(problem).encode())
        else:
            from flowshop.files.workbooks import write_workbook

            write_workbook(problem, file)


def check_problem_extension(path: str | os.PathLike[str]) -> str:
    """Give the path's extension in lower case, or raise InputError if no format has it."""
    extension = extension_of(path)
    if extension not in (".json", ".xlsx"):
        raise InputError(
            f"{printable(os.fspath(path))}: a problem cannot be written in this format. "
            "End the name in .json or .xlsx."
        )
    return extension
