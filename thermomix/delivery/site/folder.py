"""Putting a new site in the place of an earlier one, whole or not at all."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

RECORD = ".thermomix-site.json"
FORMAT = 1


@contextmanager
def replacing(out: Path) -> Iterator[tuple[Path, Path]]:
    """Yields a folder to build in, and one for scratch. If the block succeeds, the first becomes `out`.

    The record in a site lists what was built. Anything else in it, such as a CNAME file, is carried over.
    """
    out = out.resolve()
    _built_before(out)
    if Path.cwd().is_relative_to(out):
        raise ValueError(f"The build replaces the folder {out}, so run it from outside that folder.")
    out.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=out.parent, prefix=f".{out.name}.", suffix=".partial") as beside:
        new, old = Path(beside, "new"), Path(beside, "old")
        new.mkdir()
        with TemporaryDirectory() as scratch:
            yield new, Path(scratch)
        built = sorted(path.relative_to(new).as_posix() for path in new.rglob("*"))
        (new / RECORD).write_text(json.dumps({"format": FORMAT, "files": built}, indent=1), "utf-8")
        try:
            if out.exists():
                _carry_over(out, new)
                out.rename(old)
            new.rename(out)
        finally:
            if old.exists() and not out.exists():
                old.rename(out)


def _built_before(out: Path) -> set[str]:
    """What the last build put in `out`. A folder that is neither a site nor empty is refused."""
    if file := next(filter(Path.is_file, [out, *out.parents]), None):
        raise ValueError(f"{file} is a file. Name a folder for the site.")
    if not out.exists() or not any(out.iterdir()):
        return set()
    try:
        record = json.loads((out / RECORD).read_text("utf-8"))
        version, built = int(record["format"]), set(record["files"])
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        raise ValueError(
            f"{out} is not empty (it holds {min(out.iterdir()).name}), and has no readable {RECORD} to show that "
            "it is a thermomix site. It is left as it is. Name a new folder."
        ) from None
    if version > FORMAT:
        raise ValueError(f"{out} was built by a later thermomix. Upgrade, or name another folder.")
    return built | {RECORD}


def _carry_over(out: Path, new: Path) -> None:
    built = _built_before(out)
    for path in sorted(out.rglob("*")):
        name = path.relative_to(out).as_posix()
        if name in built:
            continue
        if path.is_dir() and not path.is_symlink():
            (new / name).mkdir(parents=True, exist_ok=True)
        elif (new / name).exists():
            raise ValueError(f"You added {path}, and the new site needs that name. Move it, and build again.")
        else:
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(path, new / name, follow_symlinks=False)
    shutil.copymode(out, new)
