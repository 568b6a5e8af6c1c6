"""Asking a service over HTTP: time-outs, bounded retries, and its own words when it refuses."""

import json
import logging
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from time import monotonic, sleep
from typing import NamedTuple

import httpx

from raw.formats import limits
from raw.formats.cubes.jsonstat import error_message, load_json
from transforms import __version__
from transforms.errors import InputError

log = logging.getLogger("nrbank")

ATTEMPTS = 5
TIMEOUT = httpx.Timeout(120, connect=10)
DOWNLOAD_SECONDS = 900
LONGEST_WAIT = 120
# Rate limits are counted per minute, so the waits for one add up to more than that.
_FIRST_WAIT, _FIRST_WAIT_WHEN_LIMITED = 0.25, 5.0
_PASSING = {408, 429, 500, 502, 503, 504}
_PROGRESS_BYTES = 5 * 2**20


class Request(NamedTuple):
    """A GET, or with a JSON body a POST."""

    url: str
    body: object = None

    @property
    def text(self) -> str:
        """The body as it is sent, with Æ, Ø and Å as they are."""
        return "" if self.body is None else json.dumps(self.body, ensure_ascii=False)


class RefusedError(InputError):
    """The service understood the request and said no."""


class _PassingError(Exception):
    """A failure that may be over at the next attempt."""

    def __init__(self, reason: str, wait: float | None = None, first: float = _FIRST_WAIT) -> None:
        super().__init__(reason)
        self.wait, self.first = wait, first


def _retry_after(header: str) -> float | None:
    if header.strip().isdecimal():
        return float(header)
    try:
        moment = parsedate_to_datetime(header)
    except ValueError:
        return None
    return max(
        0.0, (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
    )


def _own_words(data: bytes) -> str:
    """The message in an error document. Large answers are data."""
    try:
        return error_message(load_json(data.decode("utf-8-sig"))) if len(data) < 20_000 else ""
    except (InputError, UnicodeError):
        return ""


def _receive(response: httpx.Response) -> bytes:
    data = bytearray()
    deadline = monotonic() + DOWNLOAD_SECONDS
    for chunk in response.iter_bytes():
        if (len(data) + len(chunk)) // _PROGRESS_BYTES > len(data) // _PROGRESS_BYTES:
            log.info("  %d MB received", (len(data) + len(chunk)) // 2**20)
        data += chunk
        if len(data) > limits.FILE_BYTES:
            raise InputError(f"the answer is over the limit of {limits.FILE_BYTES // 2**20} MB.")
        if monotonic() > deadline:
            raise InputError(f"the answer took more than {DOWNLOAD_SECONDS} seconds to arrive.")
    return bytes(data)


def _attempt(client: httpx.Client, request: Request) -> bytes:
    method, content = ("GET", None) if request.body is None else ("POST", request.text.encode())
    headers = {"Content-Type": "application/json; charset=utf-8"} if content else {}
    try:
        with client.stream(method, request.url, content=content, headers=headers) as response:
            data = _receive(response)
    except (httpx.InvalidURL, httpx.UnsupportedProtocol, UnicodeError):
        raise InputError(f"{request.url} is not a web address. It starts with https://.") from None
    except httpx.RequestError as error:
        reason = "timed out" if isinstance(error, httpx.TimeoutException) else f"failed ({error})"
        raise _PassingError(f"the connection {reason}") from None
    words = _own_words(data)
    if response.status_code == httpx.codes.OK and not words:
        return data
    if response.has_redirect_location:
        # Following it would turn the POST into a GET without the selection.
        raise InputError(f"the service has moved to {response.headers['Location']}. Set its url.")
    plain = "" if b"<" in data[:100] else " ".join(data[:200].decode(errors="replace").split())
    reason = (
        f"the service answered {response.status_code}: {words or plain or response.reason_phrase}"
    )
    if response.status_code not in _PASSING or "REQUEST-LIMIT" in words:
        raise RefusedError(reason)
    is_limited = response.status_code == httpx.codes.TOO_MANY_REQUESTS
    wait = _retry_after(response.headers.get("Retry-After", ""))
    raise _PassingError(reason, wait, _FIRST_WAIT_WHEN_LIMITED if is_limited else _FIRST_WAIT)


def connect() -> httpx.Client:
    """A client for all the requests of one run."""
    return httpx.Client(timeout=TIMEOUT, headers={"User-Agent": f"nrbank/{__version__}"})


def send(client: httpx.Client, request: Request) -> bytes:
    """The whole answer. An error, also one sent as a success, is never returned."""
    attempt = 0
    while True:
        try:
            return _attempt(client, request)
        except _PassingError as failure:
            wait = failure.first * 2**attempt if failure.wait is None else failure.wait
            attempt += 1
            if attempt == ATTEMPTS or wait > LONGEST_WAIT:
                why = (
                    f"{attempt} attempts"
                    if attempt == ATTEMPTS
                    else f"being told to wait {wait:.0f} s"
                )
                raise InputError(
                    f"{str(failure).rstrip('.')}. Gave up on {request.url} after {why}. "
                    "Check the connection, or try again later."
                ) from None
            log.warning("  %s; trying again in %g s", failure, round(wait, 2))
            sleep(wait)
