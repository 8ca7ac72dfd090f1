"""One student's sitting of one problem set."""

import pkgutil
from collections import Counter
from collections.abc import Iterable
from importlib import import_module
from typing import Any

from IPython.display import display

from thermomix.models.arguments import one_of
from thermomix.practice import sets
from thermomix.practice.feedback import Note, Status, Verdict
from thermomix.practice.notebooks import worked_code
from thermomix.practice.problems import Problem
from thermomix.practice.variants import Given, draw, tidy_id


class ProblemSet:
    """What `problem_set` returns."""

    def __init__(self, name: str, problems: Iterable[Problem], student: str) -> None:
        self.name, self.student = name, student
        self.problems = {problem.name: problem for problem in problems}
        self._hints_shown: Counter[str] = Counter()
        self._latest: dict[str, Status] = {}

    def __repr__(self) -> str:
        return (
            f"Problem set {self.name}: {len(self.problems)} problems, with the numbers of {self.student!r}."
        )

    def given(self, problem: str) -> Given:
        """Show this student's numbers for a problem, and return them as attributes."""
        found = self._find(problem)
        given = self._numbers(found)
        lines = []
        for name, quantity in found.given.items():
            value = getattr(given, name)
            if isinstance(value, str) and "\n" in value:
                lines.append(f"given.{name} is {quantity.meaning}:\n{value}")
            else:
                lines.append(
                    f"given.{name} = {value!r} {quantity.unit}".rstrip() + f"   ({quantity.meaning})"
                )
        display(Note("Your numbers.", "" if lines else "This problem needs none.", "\n".join(lines)))
        return given

    def check(self, problem: str, answer: Any) -> Verdict:
        """Say whether `answer` is right, wrong or not attempted, and name the slip if it is a known one."""
        found = self._find(problem)
        verdict = found.judge(answer, self._numbers(found))
        self._latest[found.name] = verdict.status
        return verdict

    def hint(self, problem: str) -> Note:
        """One more hint at each call, under the earlier ones."""
        found = self._find(problem)
        self._hints_shown[found.name] += 1
        count, total = self._hints_shown[found.name], len(found.hints)
        shown = " ".join(f"({i}) {hint}" for i, hint in enumerate(found.hints[:count], start=1))
        if count < total:
            return Note(f"Hint {count} of {total}.", f"{shown} Run this again for the next one.")
        return Note("No more hints after this.", f'{shown} Still stuck? Call solution("{found.name}").')

    def solution(self, problem: str) -> Note:
        """The worked solution, with the answer for this student's numbers."""
        found = self._find(problem)
        message = f"{found.reveal(self._numbers(found))} {found.why}".strip()
        return Note("Solution.", message, worked_code(self.name, found.name))

    def progress(self) -> Note:
        """Which problems were right when last checked."""
        left = [name for name in self.problems if self._latest.get(name) != "right"]
        opening = f"{len(self.problems) - len(left)} of {len(self.problems)} right."
        return Note(opening, f"Still to do: {', '.join(left)}." if left else "That is the whole set.")

    def _find(self, problem: str) -> Problem:
        return self.problems[one_of("problem", problem, self.problems)]

    def _numbers(self, problem: Problem) -> Given:
        return draw(self.student, self.name, problem.name, problem.given)


def set_names() -> list[str]:
    return sorted(module.name.removeprefix("set") for module in pkgutil.iter_modules(sets.__path__))


def problem_set(name: str, *, student: str = "guest") -> ProblemSet:
    """Open the problems of lesson `name` ("01", "02", …) with the numbers that belong to `student`."""
    name = one_of("name", str(name).zfill(2), set_names())
    problems = import_module(f"{sets.__name__}.set{name}").PROBLEMS
    return ProblemSet(name, problems, tidy_id(student))
