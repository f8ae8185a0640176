"""The two routes for programs. They leave the board's own plan alone."""

import asyncio
from typing import Any

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool

from flowshop.board import worker
from flowshop.board.documents import problem_from
from flowshop.board.schemas import Evaluation, Faults, Plan, Question, Solving
from flowshop.board.solves import MOST_SECONDS, MOST_SOLVES, SolveQueue
from flowshop.report.as_json import result_json
from flowshop.solver.evaluate import evaluate

_REFUSALS = {
    401: "The token is missing or wrong.",
    403: "The request names another host, or comes from another site.",
    413: "The body is past the limit.",
    422: "Bad input.",
}
_BUSY = {429: f"{MOST_SOLVES} solves are running or waiting."}


def _described(body: type[Question], refusals: dict[int, str]) -> dict[str, Any]:
    """The routes read their own bodies, so that a large one does not hold up the event loop."""
    schema = {"$ref": f"#/components/schemas/{body.__name__}"}
    content = {"application/json": {"schema": schema}}
    refused = {code: {"model": Faults, "description": text} for code, text in refusals.items()}
    return {
        "openapi_extra": {"requestBody": {"required": True, "content": content}},
        "responses": {200: {"model": Plan, "description": "The plan."}, **refused},
    }


def api_routes(queue: SolveQueue) -> APIRouter:
    router = APIRouter()

    @router.post("/solve", operation_id="solve", **_described(Solving, _REFUSALS | _BUSY))
    async def solve(request: Request) -> Response:
        """Find the best plan that the limits allow. Solves take turns."""
        queued = queue.submit(await run_in_threadpool(_solve_request, await request.body()))
        answer = asyncio.wrap_future(queued.result)
        while not (await asyncio.wait([answer], timeout=0.25))[0]:
            if await request.is_disconnected():
                queued.abandon()
                answer.cancel()
                return Response()
        text = await run_in_threadpool(result_json, answer.result())
        return Response(text, media_type="application/json")

    @router.post("/evaluate", operation_id="evaluate", **_described(Evaluation, _REFUSALS))
    async def evaluate(request: Request) -> Response:
        """Time a given plan, by default the problem's own order."""
        text = await run_in_threadpool(_evaluated, await request.body())
        return Response(text, media_type="application/json")

    return router


def _solve_request(body: bytes) -> worker.Request:
    asked = Solving.model_validate_json(body)
    keywords = asked.keywords()
    if asked.iterations is not None:
        keywords.setdefault("time_limit", MOST_SECONDS)
    return worker.Request(problem_from(asked.problem), keywords)


def _evaluated(body: bytes) -> bytes:
    asked = Evaluation.model_validate_json(body)
    keywords = asked.keywords()
    objective = keywords.pop("objective", None)
    return result_json(evaluate(problem_from(asked.problem), **keywords), objective)
