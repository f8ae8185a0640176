"""The API and the guards, on a real server."""

import http.client
import json
import signal
import subprocess
import sys

import httpx
import pytest
from boards import Served
from sample_plans import paper_example, random_line, saws

import flowshop
from flowshop.board.guard import MAX_BODY_BYTES
from flowshop.board.solves import BusyError, SolveQueue
from flowshop.board.worker import Request
from flowshop.files.json.writer import problem_json
from flowshop.report.as_json import result_json

pytestmark = pytest.mark.xdist_group("board-api")
PAPER, SAWS = (json.loads(problem_json(problem)) for problem in (paper_example(), saws()))


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("board")) as served:
        yield served


def test_solve_gives_what_the_command_prints(served):
    plan = served.client.post("/api/solve", json={"problem": PAPER, "time_limit": 5}).json()
    expected = json.loads(result_json(flowshop.solve(paper_example())))
    assert (plan["status"], plan["value"]) == ("optimal", 33)
    assert plan | {"runtime": 0} == expected | {"runtime": 0}


def test_evaluate_takes_an_order_sequences_or_an_earlier_plan(served):
    def evaluated(**keywords):
        return served.client.post("/api/evaluate", json={"problem": SAWS, **keywords})

    first = evaluated(order=["A", "B", "C"])
    assert first.content == result_json(flowshop.evaluate(saws()))
    again = evaluated(sequences=first.json()["sequences"], objective="flowtime").json()
    assert (again["objective"], again["value"]) == ("flowtime", 12 + 14 + 7)
    assert evaluated(plan=first.json(), now=5, down=["Paint=5..9"]).json()["makespan"] == 17


@pytest.mark.parametrize(
    ("route", "keywords", "place"),
    [
        ("solve", {"previous": "plan.json"}, ["previous"]),
        ("evaluate", {"plan": "plan.json"}, ["plan"]),
        ("solve", {"checkpoint": "proof"}, ["checkpoint"]),
        ("solve", {"cluster": "local"}, ["cluster"]),
        ("solve", {"time_limit": 10**6}, ["time_limit"]),
        ("solve", {"workers": 10**6}, ["workers"]),
        ("solve", {"objective": "speed"}, []),
        ("solve", {"problem": "line.xlsx"}, ["problem"]),
        ("evaluate", {"order": ["J1"]}, []),
        (
            "evaluate",
            {"problem": PAPER | {"jobs": [{"name": "A", "processing": [1, -1]}]}},
            ["problem", "jobs", 0, "processing", 1],
        ),
    ],
)
def test_bad_input_is_refused_with_its_place(served, route, keywords, place):
    answer = served.client.post(f"/api/{route}", json={"problem": PAPER, **keywords})
    (fault,) = answer.json()["faults"]
    assert (answer.status_code, fault["place"]) == (422, place)
    assert "line 1" not in fault["message"]


@pytest.mark.parametrize("body", [b"", b"{", b"[]", b"\xff", b"[" * 9999, b'{"problem": NaN}'])
def test_a_body_that_is_no_request_is_refused(served, body):
    answer = served.client.post("/api/solve", content=body)
    assert answer.status_code == 422
    assert answer.json()["faults"]


def test_the_description_is_whole_and_names_only_the_two_routes(served):
    answer = served.client.get("/openapi.json")
    description = answer.json()
    assert set(description["paths"]) == {"/api/solve", "/api/evaluate"}
    named = {part.split('"')[0] for part in answer.text.split("#/components/schemas/")[1:]}
    assert (
        {"Solving", "Job", "Plan", "Faults"} <= named == set(description["components"]["schemas"])
    )


@pytest.mark.parametrize("token", [None, "wrong", "\N{EURO SIGN}"])
def test_every_route_needs_the_token(served, token):
    paths = ["/", "/openapi.json", "/board/view", "/board/undo", "/api/solve", "/no-such-page"]
    paths.append(f"/static/{token}/board/assets/main.js")
    with httpx.Client(base_url=served.client.base_url, trust_env=False) as client:
        for path in paths:
            for method in ("GET", "POST"):
                answer = client.request(method, path, params={"token": token} if token else None)
                assert answer.status_code == 401


@pytest.mark.parametrize(
    "header",
    [{"Host": "plant.example"}, {"Origin": "https://plant.example"}, {"Origin": "null"}],
)
def test_other_hosts_and_origins_are_refused(served, header):
    assert served.client.post("/board/example", headers=header).status_code == 403
    assert served.client.get("/board/view").json()["plan"] is None


def test_the_page_may_run_only_its_own_scripts(served):
    assert served.address.startswith("http://127.0.0.1:")
    policy = served.client.get("/").headers["Content-Security-Policy"]
    assert "default-src 'none'; script-src 'self';" in policy
    assets = f"/static/{served.token}/board/assets"
    assert served.client.get(f"{assets}/main.js").status_code == 200
    assert served.client.get(f"{assets}/%2e%2e/guard.py").status_code == 404


@pytest.mark.parametrize("path", ["/api/solve", "/board/open?name=a.csv", "/board/edit"])
@pytest.mark.parametrize("in_chunks", [False, True])
def test_a_body_past_the_limit_is_refused_before_its_end(served, path, in_chunks):
    connection = http.client.HTTPConnection("127.0.0.1", served.port, timeout=60)
    header = {"Transfer-Encoding": "chunked"} if in_chunks else {"Content-Length": 2 * 10**9}
    unfinished = b"%x\r\n" % (2 * 10**9) + bytes(MAX_BODY_BYTES + 1) if in_chunks else b""
    header["Authorization"] = f"Bearer {served.token}"
    connection.request("POST", path, unfinished, header)
    assert connection.getresponse().status == 413
    connection.close()


def test_solves_queue_to_the_limit_and_one_that_is_given_up_makes_room():
    queue = SolveQueue(most=2)
    try:
        endless = Request(random_line(100, 20), {"time_limit": 3600})
        running, waiting = queue.submit(endless), queue.submit(endless)
        with pytest.raises(BusyError, match="2 solves are running or waiting"):
            queue.submit(endless)
        waiting.abandon()
        last = queue.submit(Request(paper_example(), {}))
        running.stop.set()
        assert running.result.result(300).interrupted
        assert last.result.result(300).value == 33
    finally:
        queue.close()


def test_a_port_that_is_taken_is_named(served, tmp_path):
    line = [
        sys.executable,
        "-m",
        "flowshop",
        "serve",
        f"--port={served.port}",
        "--folder",
        tmp_path,
    ]
    ended = subprocess.run(line, capture_output=True, text=True, check=False)
    assert ended.returncode == 2
    assert f"port {served.port} is taken" in ended.stderr


def test_ctrl_c_ends_it_quietly_and_the_same_file_resumes(tmp_path):
    flowshop.write(saws(), file := tmp_path / "saws.json")
    given = file.read_bytes()
    with Served(tmp_path, file, stderr=subprocess.PIPE) as first:
        stamp = first.client.get("/board/view").json()["stamps"]["problem"]
        first.client.post("/board/edit", json={"stamp": stamp, "edit": {"kind": "first", "job": 2}})
        first.process.send_signal(signal.SIGINT)
        assert first.process.wait(60) == 0
        assert "Traceback" not in first.process.stderr.read()
    with Served(tmp_path, file) as second:
        assert second.client.get("/board/view").json()["undo"] == "Put C first"
    assert file.read_bytes() == given
