"""Oil thins as it warms."""

from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.state import Effect, film_by_film
from padfilm.case.records import Oil
from padfilm.solver.fixed_point import Part


def thinning(oil: Oil, domain: Domain) -> Effect:
    return film_by_film(Part("viscosity"), lambda _, field: oil.viscosity.at(domain.sample(field.temperature)))
