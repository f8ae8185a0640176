"""The web application: the page, its routes and the API, all behind the guard."""

import mimetypes
from importlib.metadata import version
from pathlib import Path
from string import Template
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from pydantic import ValidationError
from pydantic.json_schema import models_json_schema
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from flowshop.board.api import api_routes
from flowshop.board.desk import Desk
from flowshop.board.guard import Guard, refusal
from flowshop.board.routes import changing_routes, reading_routes
from flowshop.board.schemas import Evaluation, Solving
from flowshop.board.solves import BusyError, SolveQueue
from flowshop.board.store import ConflictError
from flowshop.model.errors import FlowshopError, InputError
from flowshop.report.page.chart_data import palette_css

_PACKAGE = Path(__file__).parents[1]
_ASSETS = ("board/assets", "report/page/assets/chart")
_MOST_FAULTS = 1000


def create_app(desk: Desk, queue: SolveQueue, token: str) -> ASGIApp:
    # The pages that show an API's description load their scripts from elsewhere.
    app = FastAPI(title="flowshop", version=version("flowshop"), docs_url=None, redoc_url=None)
    app.include_router(api_routes(queue), prefix="/api")
    for routes in (reading_routes(desk), changing_routes(desk)):
        app.include_router(routes, prefix="/board", include_in_schema=False)
    _add_page(app, f"/static/{token}")
    for kind in (FlowshopError, HTTPException, RequestValidationError, ValidationError):
        app.add_exception_handler(kind, _refuse)
    _complete_description(app)
    return Guard(app, token)


def _add_page(app: FastAPI, static: str) -> None:
    mimetypes.add_type("text/javascript", ".js")  # the registry of Windows may say otherwise
    template = Template((_PACKAGE / _ASSETS[0] / "index.html").read_text("utf-8"))

    @app.get("/", include_in_schema=False)
    async def page() -> Response:
        return HTMLResponse(template.substitute(static=static))

    @app.get(f"{static}/palette.css", include_in_schema=False)
    async def palette() -> Response:
        return Response(palette_css(), media_type="text/css")

    for folder in _ASSETS:
        app.mount(f"{static}/{folder}", StaticFiles(directory=_PACKAGE / folder))


async def _refuse(_: Request, error: Exception) -> Response:
    faults: list[tuple[str, Any]]
    if isinstance(error, HTTPException):
        return refusal(error.status_code, error.detail)
    if isinstance(error, BusyError):
        return refusal(429, str(error), {"Retry-After": "10"})
    if isinstance(error, InputError):
        faults = list(error.faults)
    elif isinstance(error, RequestValidationError | ValidationError):
        faults = [
            (f"{'.'.join(map(str, each['loc'])) or 'the body'}: {each['msg']}.", each["loc"])
            for each in error.errors()
        ]
    else:
        return refusal(409 if isinstance(error, ConflictError) else 500, str(error))
    listed = [{"message": message, "place": place} for message, place in faults[:_MOST_FAULTS]]
    return JSONResponse({"faults": listed}, 422)


def _complete_description(app: FastAPI) -> None:
    """Add what FastAPI cannot see, the bodies and the token, when the description is asked for."""
    partial = app.openapi

    def complete() -> dict[str, Any]:
        _, bodies = models_json_schema(
            [(Solving, "validation"), (Evaluation, "validation")],
            ref_template="#/components/schemas/{model}",
        )
        description = partial()
        components = description["components"]
        components["schemas"] |= bodies["$defs"]
        components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        return description | {"security": [{"token": []}]}

    app.openapi = complete  # type: ignore[method-assign]
