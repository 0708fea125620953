"""Asking the IESO's site, or a mirror, for files. A fault in one file loses that file; an outage ends the asking."""

import re
import time
import urllib.request
from collections.abc import Callable
from functools import cache

import httpx

from timeline.errors import InputError
from timeline.ieso.notes import Notes
from timeline.tables.files import LARGEST_FILE
from timeline.version import __version__

IESO_URL = "https://reports-public.ieso.ca/public"
TIMEOUT = 30  # seconds of silence
LONGEST_DOWNLOAD = 600  # seconds
PAUSES = (1.0, 4.0)  # seconds before each retry
MOST_FAULTS_IN_A_ROW = 4


class _BadAnswerError(Exception):
    pass


def _address(url: str | None) -> httpx.URL:
    try:
        base = httpx.URL(url or IESO_URL)
    except httpx.InvalidURL as error:
        raise InputError(f"--url: {url!r} is not an address: {error}") from None
    if base.scheme not in ("http", "https") or not base.host:
        raise InputError(f"--url: {url!r} must begin with https:// or http://")
    return base


def _proxy_advice(schemes: tuple[str, ...]) -> str:
    """Names the variables, never their values, which may hold a password."""
    names = [f"{scheme.upper()}_PROXY" for scheme in schemes if scheme in urllib.request.getproxies()]
    return f"check the proxy in {' or '.join(names)}, or set NO_PROXY=* to go without" if names else ""


def _check_report(path: str, content: bytes) -> None:
    start = content[:500].lower()
    if not start.strip() or b"<html" in start or b"<!doctype html" in start:
        raise _BadAnswerError("it sent a web page or nothing instead of a report")
    if path.endswith(".xml") and not content.rstrip().endswith(b"Document>"):
        raise _BadAnswerError("the report was cut short")


class Server:
    def __init__(self, url: str | None, notes: Notes) -> None:
        self.base, self._notes = _address(url), notes
        self.faults: dict[str, str] = {}
        """By path, why a file that may exist could not be had."""
        self.outage = ""
        """Why the server is not asked any more."""
        self.versions: Callable[[str], dict[str, list[int]]] = cache(self._versions)
        self._in_a_row, self._client = 0, self._connect()
        direct = urllib.request.proxy_bypass(self.base.host)
        self._proxy = "" if direct else _proxy_advice((self.base.scheme, "all"))

    def _connect(self) -> httpx.Client | None:
        headers = {"User-Agent": f"market-timeline/{__version__}"}
        try:
            return httpx.Client(base_url=self.base, timeout=TIMEOUT, follow_redirects=True, headers=headers)
        except ImportError:
            cause = "a SOCKS proxy needs the package socksio; install it, or "
        except (ValueError, httpx.InvalidURL):
            cause = "a proxy's address is not of the form http://host:port; "
        except OSError as error:
            self._give_up(f"the certificates in SSL_CERT_FILE or SSL_CERT_DIR cannot be read: {error}")
            return None
        self._give_up(cause + _proxy_advice(("https", "http", "all")))
        return None

    def close(self) -> None:
        if self._client:
            self._client.close()

    def _give_up(self, cause: str) -> None:
        self.outage = cause
        self._notes.add("warning", "download", f"{cause} (from there on, only the cache is used)")

    def _get_once(self, client: httpx.Client, path: str) -> bytes | None:
        deadline, content = time.monotonic() + LONGEST_DOWNLOAD, bytearray()
        with client.stream("GET", path) as response:
            if response.status_code in (404, 410):
                return None
            response.raise_for_status()
            for chunk in response.iter_bytes():
                content += chunk
                if len(content) > LARGEST_FILE or time.monotonic() > deadline:
                    raise _BadAnswerError("the download does not end")
        return bytes(content)

    def get(self, path: str) -> bytes | None:
        """None if the server has no such file, or it could not be had."""
        if self.outage or not self._client or path in self.faults:
            return None
        for pause in (0, *PAUSES):
            time.sleep(pause)
            try:
                if (content := self._get_once(self._client, path)) is not None:
                    _check_report(path, content)
                self._in_a_row = 0
                return content
            except httpx.HTTPStatusError as error:
                status = error.response.status_code
                cause, lasting = f"it answered {status} {error.response.reason_phrase}", status == 407
            except (httpx.ConnectError, httpx.ProxyError) as error:
                cause, lasting = f"no connection ({error})" + "; are you offline?" * (not self._proxy), True
            except httpx.TimeoutException:
                cause, lasting = "it timed out", True
            except (httpx.HTTPError, _BadAnswerError) as error:
                cause, lasting = str(error), False
        fault = f"{self._client.base_url}{path} could not be fetched in {len(PAUSES) + 1} tries: {cause}"
        self.faults[path] = "; ".join(filter(None, (fault, self._proxy)))
        self._in_a_row += 1
        if lasting or self._in_a_row >= MOST_FAULTS_IN_A_ROW:
            self._give_up(self.faults[path])
        else:
            self._notes.add("warning", "download", self.faults[path])
        return None

    def _versions(self, report: str) -> dict[str, list[int]]:
        """By stamp, the versions in a report's index page. A mirror may have no such page."""
        try:
            page = self._get_once(self._client, f"{report}/") if self._client and not self.outage else None
        except (httpx.HTTPError, _BadAnswerError):
            return {}
        found: dict[str, set[int]] = {}
        for stamp, number in re.findall(rf"PUB_{report}_(\d+)_v(\d{{1,6}})\.", (page or b"").decode("latin-1")):
            found.setdefault(stamp, set()).add(int(number))
        return {stamp: sorted(numbers) for stamp, numbers in found.items()}
