"""What every request must pass: the right host and origin, the token, and a limit on its size."""

import re
import secrets

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from flowshop.files.options import MAX_FILE_BYTES

MAX_BODY_BYTES = MAX_FILE_BYTES

# Any port will do, as a tunnel changes it. Another name would be a site that points here.
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d+)?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def refusal(status: int, message: str, headers: dict[str, str] | None = None) -> JSONResponse:
    return JSONResponse({"faults": [{"message": message, "place": []}]}, status, headers)


class Guard:
    """Wraps the whole application, so that no route can be left out."""

    def __init__(self, app: ASGIApp, token: str, most_bytes: int = MAX_BODY_BYTES) -> None:
        self._app = app
        self._token = token.encode()
        self._most_bytes = most_bytes
        self._too_large = f"the request is larger than the limit of {most_bytes / 10**6:g} MB."

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return  # the board has no sockets
        received = 0

        async def counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > self._most_bytes:  # a body in chunks states no length
                raise HTTPException(413, self._too_large)
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        answer = self._refusal(HTTPConnection(scope)) or self._app
        await answer(scope, counted, with_headers)

    def _refusal(self, request: HTTPConnection) -> JSONResponse | None:
        host = request.headers.get("host", "")
        if not _OWN_HOST.fullmatch(host):
            return refusal(403, "the board answers only as 127.0.0.1 or localhost.")
        if request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return refusal(403, "the board takes no requests from other sites.")
        if not secrets.compare_digest(_token_in(request).encode(errors="replace"), self._token):
            message = "the token is missing or wrong. Open the address that flowshop serve printed."
            return refusal(401, message, {"WWW-Authenticate": "Bearer"})
        if int(request.headers.get("content-length", 0)) > self._most_bytes:
            return refusal(413, self._too_large)
        return None


def _token_in(request: HTTPConnection) -> str:
    """Find the token. Scripts carry it in their path, since a cookie would go to every port."""
    path: str = request.scope["path"]
    if path.startswith("/static/"):
        return path.split("/")[2]
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else request.query_params.get("token", "")
