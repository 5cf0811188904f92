"""One download, bounded in time and in size whatever the server does."""

import hashlib
import threading
import time
from concurrent.futures import Future, wait
from io import BytesIO

import requests
import urllib3

from graph_surgery.reading.limits import MAX_BYTES
from graph_surgery.support.errors import NetworkError

_ATTEMPTS = 3
_PAUSE_SECONDS = 0.5
_LONGEST_DOWNLOAD = 30  # in time-outs, so that a trickle of bytes cannot hold the run for ever
_FINAL_STATUSES = (401, 403, 404, 410)
_BLOCK = 2**16


class UnavailableError(Exception):
    """The file is unavailable now."""


def download(url: str, sha256: str, timeout: float) -> bytes:
    """The file's bytes. `sha256` only tells which bytes are the file's; the caller checks them."""
    for attempt in range(1, _ATTEMPTS + 1):
        try:
            body, coding = _Transfer(url, timeout).finish()
            # Content-Encoding may mean compression in transit, or only that the file is a .gz.
            if coding and hashlib.sha256(body).hexdigest() != sha256:
                return _unpacked(body, coding)
            return body
        except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
            status = getattr(getattr(error, "response", None), "status_code", None)
            reason = f"HTTP {status}" if status else type(error).__name__
            if attempt == _ATTEMPTS or status in _FINAL_STATUSES:
                break
            time.sleep(_PAUSE_SECONDS * attempt)
    raise UnavailableError(reason)


class _Transfer:
    """One request, in a daemon thread that is abandoned if it takes too long.

    A socket's time-out bounds neither the look-up of a name, nor the tries of a host's several
    addresses, nor headers that come a byte at a time.
    """

    def __init__(self, url: str, timeout: float) -> None:
        self._url, self._timeout = url, timeout
        self._answered, self._abandoned = threading.Event(), threading.Event()
        self._outcome: Future[tuple[bytes, str]] = Future()

    def finish(self) -> tuple[bytes, str]:
        """The body as it was sent, and its Content-Encoding."""
        threading.Thread(target=self._run, daemon=True).start()
        try:
            if not self._answered.wait(self._timeout):
                raise UnavailableError("the host does not answer")
            if wait([self._outcome], (_LONGEST_DOWNLOAD - 1) * self._timeout).not_done:
                raise UnavailableError("it is too slow")
            return self._outcome.result()
        finally:
            self._abandoned.set()

    def _run(self) -> None:
        try:
            with self._request() as response:
                self._answered.set()
                response.raise_for_status()
                body = bytearray()
                while block := response.raw.read1(_BLOCK, decode_content=False):
                    _extend(body, block)
                    if self._abandoned.is_set():
                        return
            self._outcome.set_result((bytes(body), response.headers.get("Content-Encoding", "")))
        except Exception as error:
            self._outcome.set_exception(error)
        finally:
            self._answered.set()

    def _request(self) -> requests.Response:
        headers, hooks = {"Accept-Encoding": "identity"}, {"response": _close_redirect}
        try:
            return requests.get(
                self._url, headers=headers, hooks=hooks, stream=True, timeout=self._timeout
            )
        except requests.exceptions.SSLError as error:
            raise UnavailableError("no secure connection to the host could be made") from error
        except (requests.ConnectionError, requests.Timeout) as error:
            if isinstance(error.args[0], urllib3.exceptions.ProtocolError):
                raise  # the host is there, and hung up
            raise UnavailableError("the host does not answer") from error


def _close_redirect(response: requests.Response, **_: object) -> None:
    """Otherwise requests reads a redirect's whole body, of any size, before it follows it."""
    if response.is_redirect:
        response.close()


def _unpacked(body: bytes, coding: str) -> bytes:
    packed = urllib3.HTTPResponse(
        BytesIO(body), {"Content-Encoding": coding}, preload_content=False
    )
    content = bytearray()
    for block in packed.stream(_BLOCK, decode_content=True):
        _extend(content, block)
    return bytes(content)


def _extend(content: bytearray, block: bytes) -> None:
    content += block
    if len(content) > MAX_BYTES:
        raise NetworkError(f"The download is larger than the limit of {MAX_BYTES >> 20} MiB.")
