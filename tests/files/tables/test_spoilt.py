"""Whatever a table holds, it gives a problem or an error of flowshop's own.

To search for longer, run this file from the folder `tests` with a number of seeds:
`python -m files.tables.test_spoilt 1000`.
"""

import random
import sys
from contextlib import suppress

import pytest
from damage import damaged

from flowshop import InputError
from flowshop.files.inspection import ROLES, corrected, inspect
from flowshop.files.options import ReadOptions

SAMPLES = [
    "Job,Qty,Saw setup,Saw (min/pc),Saw cleanup,Paint (pcs/h),Paint,due\n"
    "A,12,2,1.5,4,60,-,2027-03-02 10:00\nB,6,1,3,5,,8,03.03.2027 11:30\nC,9,7,4,6,x,9,\n",
    "job,Old saw,New saw,Transport,Pack\nA,4,,1,5\nB,,3,2,6\nC,1:30,2,3,-\nMachines,1,2,,1\n",
    "job,stage,step,machine,time,removal,quantity\n"
    "A,Cut,1,X,3,1,2\nA,Cut,1,Y,4,,2\nA,Weld,2,Z,5,1,2\nB,Cut,1,X|Y,3,0,1\nC,Weld,1,Z,5,2,7\n",
    "Machine;J1;J2;J3;Total\nSaw;1,5;2;3;6,5\nSaw transfer;1;1;1;3\nPack;4;5;6;15\ndue;9;9;9\n",
    "Week 3\n\n,Saw,,Pack,\nOrder,setup,run,setup,run\n,min,min/pc,h,h\nA,1,2,3,4\nB,5,6,7,8\n",
    "3 2\n1 2\n3 4\n5 6\n",
]
CELLS = [
    *("-", "x", "?", "=", "|", "/", '"', "0", "-1", "1e999", "1e-999", "1e15", "²", "٣"),
    *("0:00", "24:00", "25:61", "9999-12-31", "A", "B", "M1", "1", "2"),
    *("", "n/a", "Saw", "Saw 1", "Saw 2", "Saw to Pack", "before Saw", "Saw (pcs/0 h)", "time"),
    *("Saw (min/0 pc)", "per piece", "Saw per 1e9 pc", "Cooling", "cleanup", "transfer", "qty"),
    *("job", "machine", "machines", "stage", "step", "setup", "weight", "release", "Total"),
    *('"""Saw"" removal"', "9998-12-31 24:00", "1.1.1 00:00", "[]", "分钟/件", "9" * 400),
]  # fmt: skip
OPTIONS = {
    "jobs_in": ["rows", "columns", "operations"],
    "header_row": [0, 1, 2],
    "job_column": ["none", "B"],
    "machines": ["B,C", "Saw", "X,Z", "B,B", "X,X"],
    "ignore": ["B", "C", "2"],
    "columns": ["quantity=C", "Saw transfer=B", "time=C", "Saw (pcs/h)=B", "step=E", "=", '"a=B'],
    "count": ["Saw=2", "B=3", "X=2", "M1=200"],
    "stage": ["Saw=Old saw,New saw", "S=B,C", "S=X,Z", "Pack=B", "S=,", "S=Saw,Saw"],
    "blank": ["skip", "zero"],
    "per_piece": [True],
    "overtaking": [True, False],
    "unit": ["hours", "seconds"],
}


def spoilt(rng):
    """Give a sample with some cells replaced or some bytes damaged, and options at random."""
    text = rng.choice(SAMPLES)
    mark = ";" if ";" in text else "," if "," in text else " "
    rows = [line.split(mark) for line in text.splitlines()]
    for _ in range(rng.randint(0, 3)):
        row = rng.choice([rows[0], *rows])
        row[rng.randrange(len(row))] = rng.choice(CELLS)
    data = "\n".join(map(mark.join, rows)).encode()
    options = {name: rng.choice(values) for name, values in OPTIONS.items() if rng.random() < 0.1}
    return damaged(data, rng) if rng.random() < 0.3 else data, options | {"start": "2027-03-01"}


@pytest.mark.parametrize("seed", range(3))
def test_a_spoilt_table_is_read_or_refused(seed):
    rng, problems = random.Random(seed), 0
    for _ in range(150):
        data, given = spoilt(rng)
        problem, table, remarks = inspect(data, "plan.csv", options := ReadOptions(**given))
        assert (problem is None) == any(remark.kind == "fault" for remark in remarks)
        problems += problem is not None
        with suppress(InputError):
            if table and table.columns:
                change = (rng.choice(table.columns).index, rng.choice(ROLES), "Saw")
                inspect(data, "plan.csv", corrected(options, table, *change))
    assert problems


if __name__ == "__main__":
    for seed in range(int(sys.argv[1])):
        test_a_spoilt_table_is_read_or_refused(seed)
