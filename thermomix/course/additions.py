"""What a student added to a read-only cell, which the autograder would otherwise throw away."""

import ast
import re

IMPORT = r"(?m)^(?:import|from \S+ import) [\w., *]+"


def _statements(source: str) -> list[ast.stmt]:
    try:
        return ast.parse(re.sub(r"(?m)^[%!?].*|^[\w.]+\?+$", "", source)).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        imports = re.findall(IMPORT, source)
        return [] if imports == [source] else [node for line in imports for node in _statements(line)]


def _assigned(node: ast.stmt) -> set[str]:
    if not isinstance(node, ast.Assign | ast.AugAssign | ast.AnnAssign):
        return set()
    return {n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}


def added_to(original: str, submitted: str) -> list[str]:
    """The new statements, but for those that open the set, check an answer or only reset the teacher's values."""
    ours = _statements(original)
    known, fixed = set(map(ast.dump, ours)), {"STUDENT_ID"}.union(*map(_assigned, ours))
    added = [
        node
        for node in _statements(submitted)
        if ast.dump(node) not in known and not isinstance(node, ast.Pass)
    ]
    names = [_assigned(node) for node in added]
    lines = [
        ast.unparse(node)
        for node, assigned in zip(added, names, strict=True)
        if "problems" not in assigned and (not assigned or assigned - fixed)
    ]
    return [line for line in lines if not line.startswith(("problems.check(", "assert "))]
