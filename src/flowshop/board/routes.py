"""The routes that the board's own page uses. Unlike those of the API, they may change."""

import io
import json
from typing import Annotated

from fastapi import APIRouter, Body, Request, Response
from starlette.concurrency import run_in_threadpool

from flowshop.board.desk import Desk
from flowshop.board.edits import Edit, draft_in
from flowshop.board.solves import MOST_SECONDS
from flowshop.board.source import Source, known_zone
from flowshop.board.view.board import horizon, plan_view, source_view
from flowshop.board.view.job import job_view
from flowshop.files.json.writer import problem_json
from flowshop.files.write import check_problem_extension
from flowshop.model.wording import printable
from flowshop.report.export import check_extension, write_plan


def _json(content: object) -> Response:
    """Skip FastAPI's own encoder, which takes longer over a plan than timing it does."""
    return Response(json.dumps(content, separators=(",", ":")), media_type="application/json")


def reading_routes(desk: Desk) -> APIRouter:
    router = APIRouter()

    @router.get("/status")
    def status() -> Response:
        return _json(desk.status())

    @router.get("/view")
    def view() -> Response:
        return _json(desk.view())

    @router.get("/problem")
    def problem() -> Response:
        return Response(problem_json(draft_in(desk.state).problem), media_type="application/json")

    @router.get("/source")
    def source() -> Response:
        opened = desk.state.source
        return _json(opened and source_view(opened))

    @router.get("/baseline")
    def baseline() -> Response:
        state = desk.state
        return _json(state.baseline and plan_view(state.baseline, horizon(state)))

    @router.get("/job/{job}")
    def job(job: int) -> Response:
        return _json(job_view(draft_in(desk.state), job))

    @router.get("/download/{name}")
    def download(name: str) -> Response:
        draft, file = draft_in(desk.state), io.BytesIO()
        if not name.startswith("problem."):
            write_plan(draft.summary, file, check_extension(name))
        elif check_problem_extension(name) == ".json":
            file.write(problem_json(draft.problem).encode())
        else:
            from flowshop.files.workbooks import write_workbook

            write_workbook(draft.problem, file)
        return Response(file.getvalue(), media_type="application/octet-stream")

    return router


def changing_routes(desk: Desk) -> APIRouter:
    """Each of these answers with the view, once its change is saved."""
    router = APIRouter()

    def opened(source: Source) -> Response:
        desk.open(source)
        return _json(desk.view())

    @router.post("/open")
    async def open_file(request: Request, name: str, zone: str | None = None) -> Response:
        source = Source(printable(name), await request.body(), zone=known_zone(zone))
        return await run_in_threadpool(opened, source)

    @router.post("/example")
    def example() -> Response:
        from flowshop.files.workbooks.template import write_template

        file = io.BytesIO()
        write_template(file)
        return opened(Source("Example.xlsx", file.getvalue()))

    @router.post("/edit")
    def edit(
        edit: Annotated[Edit, Body()], stamp: Annotated[str | None, Body()] = None
    ) -> Response:
        desk.edit(stamp, edit)
        return _json(desk.view())

    @router.post("/undo")
    def undo() -> Response:
        desk.step(-1)
        return _json(desk.view())

    @router.post("/redo")
    def redo() -> Response:
        desk.step(1)
        return _json(desk.view())

    @router.post("/solve")
    def solve(seconds: Annotated[float, Body(embed=True, gt=0, le=MOST_SECONDS)]) -> Response:
        desk.solve(seconds)
        return _json(desk.view())

    @router.post("/stop")
    def stop() -> Response:
        desk.stop()
        return _json(desk.view())

    return router
