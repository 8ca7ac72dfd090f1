"""Records of NIST's ThermoML Archive, downloaded once and then kept."""

import os
import re
import time
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from thermomix.browser import IN_BROWSER
from thermomix.files import cache_folder
from thermomix.reading.sources import MAX_BYTES
from thermomix.reading.thermoml import parse

BASE_URL = "https://trc.nist.gov/ThermoML/"
SILENCE = 20.0  # seconds that the server may say nothing for
PATIENCE = 120.0  # seconds for the whole download


def doi_in(source: object) -> str | None:
    """The DOI in "doi:…", in a doi.org address, or alone if no file has that name. Nothing else is downloaded."""
    if not isinstance(source, str):
        return None
    found = re.fullmatch(
        r"(?i)(?:doi[: ]|(?:https?://)?(?:dx\.|www\.)?doi\.org/)\s*(.*)", unquote(source.strip())
    )
    if not os.path.exists(source):
        found = found or re.fullmatch(r"(10\.\d{4,9}/\S+)", source.strip())
    elif not re.match(r"(?i)doi:|http", source):
        return None
    if found and (not re.fullmatch(r"10\.\d{4,9}/[!-~]{1,150}", found[1]) or ".." in found[1]):
        raise ValueError(f"{source!r:.80} is no DOI. One looks like doi:10.1021/je050024r.")
    return found[1] if found else None


class _Bounded(BytesIO):
    """A buffer that ends a download which grows too large or takes too long."""

    def __init__(self) -> None:
        self.deadline = time.monotonic() + PATIENCE

    def write(self, chunk: Any) -> int:
        if self.tell() + len(chunk) > MAX_BYTES:
            raise ValueError(f"It is larger than {MAX_BYTES // 1_000_000} MB, which is the limit.")
        if time.monotonic() > self.deadline:
            raise ValueError(f"The download timed out after {PATIENCE:g} s.")
        return super().write(chunk)


def fetch(doi: str, base_url: str | None, cache: str | PathLike[str] | None) -> Path:
    """The record's file in the cache. Only a whole ThermoML record is ever put there."""
    if IN_BROWSER:
        raise ValueError(
            "The website contacts no other host, so it cannot download by DOI: get the record's XML file from "
            "NIST's ThermoML Archive and upload it in lesson 11, or install the workbook."
        )
    import pooch
    import requests

    folder = Path(cache or cache_folder()).expanduser()
    path = folder / (quote(doi.lower(), safe="") + ".xml")
    if path.exists():
        return path
    base = (base_url or os.environ.get("THERMOMIX_ARCHIVE_URL") or BASE_URL).rstrip("/")
    url = f"{base}/{quote(doi)}.xml"

    def download(address: str, destination: str, _: Any) -> None:
        buffer = _Bounded()
        pooch.HTTPDownloader(timeout=SILENCE)(address, buffer, None)
        parse(buffer.getvalue())
        Path(destination).write_bytes(buffer.getvalue())

    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel("WARNING")
    try:
        pooch.retrieve(url, known_hash=None, fname=path.name, path=folder, downloader=download)
        return path
    except requests.HTTPError as error:
        status = error.response.status_code if error.response is not None else 0
        if status == 404 and doi != doi.lower():  # a DOI has no letter case, but the archive's file names do
            return fetch(doi.lower(), base_url, cache)
        why = (
            "The archive has no such record."
            if status in (404, 410)
            else f"The server answered with error {status}."
        )
    except requests.Timeout:
        why = f"The server timed out after {SILENCE:g} s."
    except requests.RequestException:
        why = "The server cannot be reached, or broke off. Is there a network?"
    except OSError as error:
        why = f"The cache folder {folder} cannot be written: {error.strerror or 'no permission'}."
    except ValueError as error:
        why = str(error)
    finally:
        logger.setLevel(level)
    raise ValueError(f"Could not get doi:{doi} from {url}. {why}")
