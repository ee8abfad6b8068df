"""One case, tried with changes as a study asks for them. The points are solved and saved as a sweep's are."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from padfilm.case.document import canonical, overridden
from padfilm.case.reading import Source, naming, open_source
from padfilm.errors import CaseError
from padfilm.kinds.registry import Case, check
from padfilm.studies.workers.cluster import ClusterError
from padfilm.studies.workers.pool import Outcome
from padfilm.studies.workers.saved import Store, solve_saved

Changes = Mapping[str, Any]
Folder = str | os.PathLike[str] | None


class Trials:
    def __init__(
        self,
        case: Case | Source,
        overrides: Changes | None,
        jobs: int | None,
        out: Folder,
        report: Callable[[int, int], None] | None = None,
    ) -> None:
        """Only the points are checked, since the case may lack what they give it."""
        if jobs is not None and jobs < 1:
            raise CaseError("jobs: it must be at least 1. Leave it out to use all cores.")
        self.source, document, self._files = open_source(case)
        with naming(self.source):
            self.document: dict[str, Any] = overridden(document, overrides or {})
        self._jobs, self._report = jobs, report or (lambda *_: None)
        self.store = Store(None if out is None else Path(out))

    def table(self, name: str) -> Any:
        return next((value for key, value in self.document.items() if canonical(key) == name), None)

    def case(self, changes: Changes) -> Case:
        base = {key: value for key, value in self.document.items() if canonical(key) not in ("sweep", "transient")}
        return check(self.source, overridden(base, changes), self._files)

    def checked(self, points: Sequence[Changes]) -> tuple[dict[int, Case], dict[int, Outcome]]:
        """The points that are sound, and the refusals of the others."""
        cases, refused = {}, {}
        for index, changes in enumerate(points):
            try:
                cases[index] = self.case(changes)
            except CaseError as error:
                refused[index] = {"error": str(error)}
        return cases, refused

    def solve_checked(
        self, cases: Mapping[int, Case], refused: Mapping[int, Outcome], scheduler: str | None = None
    ) -> tuple[list[Outcome], ClusterError | None]:
        done, stop = solve_saved(cases, refused, self.store, self._jobs, scheduler, self._report)
        return [done[index] for index in range(len(done))], stop

    def solve(self, points: Sequence[Changes]) -> list[Outcome]:
        return self.solve_checked(*self.checked(points))[0]
