"""The web server. It answers only this computer, and only those who have the link."""

import logging
import secrets
import socket
from pathlib import Path
from typing import Self

from flask import Flask, Response, abort, jsonify, request
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from pvtriage.app.routes import routes
from pvtriage.app.session import Session
from pvtriage.errors import PvtriageError

LOOPBACK = "127.0.0.1"
LARGEST_UPLOAD = 1 << 30  # bytes, a file
_LARGEST_MESSAGE = 4 << 20
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",  # the secret is in every address
    "X-Content-Type-Options": "nosniff",
}


class Server:
    def __init__(self, port: int) -> None:
        """Raises OSError if the port is taken."""
        self._socket, self._secret = (
            socket.create_server((LOOPBACK, port)),
            secrets.token_urlsafe(24),
        )
        self._port = self._socket.getsockname()[1]
        self.link = f"http://{LOOPBACK}:{self._port}/{self._secret}/"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._socket.close()

    def open(self, folder: Path) -> None:
        self._session = Session(folder)

    def run(self) -> None:
        """Until it is interrupted. The reports are then brought up to date."""
        logging.getLogger("waitress.queue").setLevel(
            logging.ERROR
        )  # many pictures at once are usual
        app = create_app(self._session, self._secret, self._port)
        try:
            create_server(
                app, sockets=[self._socket], threads=8, max_request_body_size=LARGEST_UPLOAD
            ).run()
        finally:
            self._socket.close()
            self._session.close()


def create_app(session: Session, secret: str, port: int) -> Flask:
    app = Flask(__name__, static_url_path=f"/{secret}/static")
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.register_blueprint(routes(session), url_prefix=f"/{secret}")
    hosts = {f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")}

    @app.before_request
    def guard() -> None:
        # Another site can point its own name at this computer, or send its forms here.
        host, origin = request.headers.get("Host"), request.headers.get("Origin")
        if host not in hosts or origin not in (None, f"http://{host}"):
            abort(403, "This page answers only its own address.")
        if not secrets.compare_digest(
            request.path.split("/")[1].encode(errors="replace"), secret.encode()
        ):
            abort(403, "Use the link that `pvtriage open` has printed.")
        request.max_content_length = LARGEST_UPLOAD if request.method == "PUT" else _LARGEST_MESSAGE

    @app.after_request
    def with_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        response.headers.setdefault("Cache-Control", "no-store")
        return response

    @app.errorhandler(PvtriageError)
    @app.errorhandler(OSError)
    def refused(error: Exception) -> tuple[Response, int]:
        return jsonify(error=str(error)), 400

    @app.errorhandler(HTTPException)
    def failed(error: HTTPException) -> tuple[Response, int]:
        return jsonify(error=error.description), error.code or 500

    return app
