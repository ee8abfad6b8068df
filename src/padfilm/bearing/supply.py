"""The oil that enters a film."""

from padfilm.bearing.coupling import KELVINS, Coupled, Effect
from padfilm.heat.balance import streams
from padfilm.heat.problem import INLET, OUTLET
from padfilm.solver.fixed_point import Part


def carrying_over(share: float, supply_temperature: float) -> Effect:
    """A share of the trailing edge's oil comes in again, and fresh oil makes up the rest."""

    def mixed(now: Coupled) -> float:
        assert now.field.film is not None
        entering, leaving = streams(now.field.assembler, now.field.film, now.field.rise)
        hot = leaving[OUTLET]
        return supply_temperature + share * hot.enthalpy / max(entering[INLET].capacity, share * hot.capacity)

    return Effect(Part("inlet_temperature", KELVINS), mixed)
