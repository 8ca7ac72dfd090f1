"""Where the shipped notebooks are, and how to write a file without ever leaving half of one."""

import os
import secrets
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def workbook() -> Path:
    """The folder with `notebooks/` and `exercises/`: inside an installed wheel, or else the checkout."""
    packaged = PACKAGE / "workbook"
    return packaged if packaged.is_dir() else PACKAGE.parent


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
