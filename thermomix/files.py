"""Where the shipped notebooks and the downloads are, and how to write a file without ever leaving half of one."""

import os
import secrets
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def workbook() -> Path:
    """The folder with `notebooks/`, `exercises/` and `docs/`: inside an installed wheel, or else the checkout."""
    packaged = PACKAGE / "workbook"
    return packaged if packaged.is_dir() else PACKAGE.parent


def cache_folder() -> Path:
    """Where downloads are kept."""
    import pooch

    return Path(os.environ.get("THERMOMIX_CACHE") or pooch.os_cache("thermomix")).expanduser()


def write_atomically(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{secrets.token_hex(4)}.partial")
    try:
        with partial.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)
