"""Under the autograder, the checker is put back as it was before each check. This is no sandbox."""

from typing import Any

import numpy as np

from thermomix.practice import feedback, problems, sheet, variants

_MODULES = [feedback, problems, sheet, variants]
_CLASSES = [
    v for m in _MODULES for v in vars(m).values() if isinstance(v, type) and v.__module__ == m.__name__
]
_CODE: list[tuple[Any, dict[str, Any]]] = [
    *((owner, dict(vars(owner))) for owner in [*_MODULES, *_CLASSES]),
    (np, {"isclose": np.isclose, "allclose": np.allclose}),
]
_sheets: list[sheet.ProblemSet] = []
_contents: list[tuple[dict[str, Any], dict[str, Any]]] = []


def remember(namespace: dict[str, Any]) -> bool:
    """After one of the teacher's cells, note the set that it left in `problems`."""
    if type(opened := namespace.get("problems")) is sheet.ProblemSet:
        _sheets[:] = [opened]
        live = [vars(opened), opened.problems, *map(vars, opened.problems.values())]
        _contents[:] = [(contents, dict(contents)) for contents in live]
    return False


def restore(namespace: dict[str, Any]) -> bool:
    """Undo any change to the checker, and say whether there was one. Opening the set again is none."""
    changed = False
    for owner, before in _CODE:
        for name, value in before.items():
            if vars(owner).get(name) is not value and name != "__warningregistry__":
                setattr(owner, name, value)
                changed = True
    for contents, before in _contents:
        if contents.keys() != before.keys() or any(
            contents[name] is not value for name, value in before.items()
        ):
            contents.clear()
            contents.update(before)
            changed = True
    for opened in _sheets:
        now = namespace.get("problems")
        changed |= hasattr(now, "check") and (type(now) is not sheet.ProblemSet or "check" in vars(now))
        namespace["problems"] = opened
    return changed
