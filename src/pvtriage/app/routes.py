"""The page's addresses. Each reads a message, makes one call, and answers."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from flask import Blueprint, Response, abort, current_app, jsonify, request, send_file

from pvtriage.app import job_views, pictures
from pvtriage.app.messages import Correcting, Measuring, Settling, Signed
from pvtriage.app.module_views import module_view
from pvtriage.app.session import Session
from pvtriage.app.wording import page_words
from pvtriage.job.corrections import Change, Correction, Signature
from pvtriage.job.pictures import pictures_of
from pvtriage.job.sign_off import SignOff
from pvtriage.settings.base import validate
from pvtriage.settings.job import Said, limits_in, read_limits
from pvtriage.triage.correct import restatement
from pvtriage.triage.live_job import LiveJob
from pvtriage.triage.uploads import UPLOADS, Uploads, keep_upload, within

Message = TypeVar("Message")
_QUEUED = 500
_KEPT = {"Cache-Control": "private, max-age=86400, immutable"}  # their addresses have a version
_VIEWS: dict[str, Callable[[Session], Any]] = {
    "status": job_views.status,
    "summary": job_views.summary,
    "details": lambda session: job_views.details(session.live),
    "words": lambda session: page_words(session.live.terms.presentation.language),
    "modules": lambda session: job_views.tiles(session.live),
    "module": lambda session: module_view(session.live, (request.args["kind"], request.args["id"])),
    "queue": lambda session: [each._asdict() for each in session.live.queue(_QUEUED)],
}


def routes(session: Session) -> Blueprint:
    pages = Blueprint("job", __name__)
    for method, rule, answer in (
        ("GET", "/", _page),
        ("GET", "/api/<name>", _view),
        ("GET", "/picture/<name>", _picture),
        ("GET", "/download/<name>", _download),
        ("PUT", "/api/upload", _upload),
        ("POST", "/api/measure", _measure),
        ("POST", "/api/settle", _settle),
        ("POST", "/api/correct", _correct),
        ("POST", "/api/sign", _sign),
        ("POST", "/api/report", _report),
    ):
        pages.add_url_rule(rule, answer.__name__, partial(answer, session), methods=[method])
    return pages


def _message(kind: type[Message]) -> Message:
    return validate(kind, request.get_json(), "Not saved")


def _page(session: Session) -> Response:
    return current_app.send_static_file("index.html")


def _view(session: Session, name: str) -> Response:
    view = _VIEWS.get(name) or abort(404)
    with session.live.current(at_leisure=session.is_busy):
        return jsonify(view(session))


def _picture(session: Session, name: str) -> Response:
    with session.live.current(at_leisure=True) as live:
        _, seen = live.find(("photograph", request.args["id"]))
        both, files = pictures_of(seen.measured, live.store.files, seen.masks), live.store.files
    if name == "siblings":
        return jsonify(pictures.siblings(seen, both))
    drawers = {
        "flat": lambda: pictures.flat(both),
        "marks": lambda: pictures.marks(seen, both),
        "thumbnail": lambda: pictures.thumbnail(seen, both),
        "original": lambda: pictures.original(within(files, seen.entry.original or abort(404))),
    }
    kind = "image/png" if name in ("flat", "marks") else "image/jpeg"
    return Response((drawers.get(name) or abort(404))(), 200, _KEPT, kind)


def _download(session: Session, name: str) -> Response:
    return send_file(
        within(session.live.folder, session.downloads.get(name) or abort(404)),
        as_attachment=True,
        max_age=0,
    )


def _upload(session: Session) -> Response:
    name, size = request.args["name"], request.content_length or 0
    return jsonify(name=keep_upload(session.live.folder, name, request.stream, size))


def _measure(session: Session) -> Response:
    asked = _message(Measuring)
    session.measure(Uploads(session.live.folder, asked.files, asked.told))
    return _view(session, "status")


def _settle(session: Session) -> Response:
    asked, uploads = _message(Settling), session.live.folder / UPLOADS
    stated: dict[str, Any] = {
        str(key): text.strip() or None for key, text in asked.particulars.items()
    }
    if "lot" in asked.model_fields_set:
        stated["lot"] = asked.lot and asked.lot.model_dump(mode="json")
    if "logo" in asked.model_fields_set:
        stated["logo"] = (
            asked.logo
            and f"{UPLOADS}/{within(uploads, asked.logo).relative_to(uploads.resolve()).as_posix()}"
        )
    options = limits_in(asked.limits, "Not saved") | (
        {"language": asked.language} if asked.language else {}
    )
    contract = read_limits(within(uploads, asked.contract)) if asked.contract else None
    with session.live.current() as live:
        live.settle(stated, Said(options, contract))
        return jsonify(job_views.status(session))


def _correct(session: Session) -> Response:
    asked = _message(Correcting)
    with session.live.current(at_leisure=session.is_busy) as live:
        live.follow(made := _corrected(live, asked))
        key = asked.kind, asked.id
        module = module_view(live, key) if live.has(key) else None
        return jsonify(number=made[0].number, module=module, status=job_views.status(session))


def _corrected(live: LiveJob, asked: Correcting) -> list[Correction]:
    corrector, key = live.corrector(Signature.now(asked.by, asked.reason)), (asked.kind, asked.id)
    if asked.undo is not None:
        own = [
            each.correction
            for each in live.judged.corrections
            if each.correction.number == asked.undo
        ]
        return corrector.undo(own or abort(404), number=asked.undo)
    _, judged = live.find(key)
    if asked.cell and asked.strokes and asked.kind == "photograph":
        return corrector.repaint(judged, asked.cell, asked.strokes)
    said = None if asked.findings is None else restatement(asked.findings, asked.share, asked.mode)
    named = asked.model_dump(include={"cell", "hints", "conditions", "verdict", "drop"})
    return corrector.correct([judged.entry], validate(Change, named | {"said": said}, "Not saved"))


def _sign(session: Session) -> Response:
    signature = Signature.now(*dict(_message(Signed)).values())
    with session.live.current() as live:
        live.sign_off(SignOff(signature.by, signature.at))
    return _report(session)


def _report(session: Session) -> Response:
    session.write_reports().result()
    if session.failure:
        abort(409, session.failure)
    return _view(session, "summary")
