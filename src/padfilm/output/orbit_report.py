"""The report on an orbit. It is a run's, and tells the moment of each figure."""

from collections.abc import Sequence

from padfilm.output.report import run_page
from padfilm.output.text.orbit import moments_sentence, orbit_judgement, orbit_listing
from padfilm.output.view import Solved


def orbit_report(solved: Solved, pictures: Sequence[tuple[str, bytes]]) -> bytes:
    verdict, shown, assumptions = orbit_judgement(solved), orbit_listing(solved), solved.view.assumptions
    return run_page("orbit.html.jinja", solved, pictures, verdict, shown, assumptions, moments=moments_sentence(solved))
