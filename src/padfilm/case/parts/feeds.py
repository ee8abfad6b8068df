"""What feeds a recess: a pressure, a flow, a capillary or an orifice."""

import math
from dataclasses import replace

import numpy as np

from padfilm.case.keys import keys
from padfilm.case.records import USUAL_DENSITY, Feed, Oil
from padfilm.case.table import Table
from padfilm.case.units import quantities as q

FEED_KEYS = keys(
    "pressure flow", capillary=keys("diameter length spacing"), orifice=keys("diameter discharge_coefficient spacing")
)
_SHARP_EDGED = 0.6  # the discharge coefficient of such an orifice
_LAMINAR_PIPE = 2000.0  # the Reynolds number up to which a pipe's flow is laminar
_BORE = replace(q.LENGTH, example="0.8 mm", usual=(3e-5, 8e-3))
_DISCHARGE = replace(q.SHARE, name="a number", example="0.6", usual=(0.3, 1), zero=False)
_FEED_FORMS = "Give one of { pressure }, { flow }, { pressure, capillary } and { pressure, orifice }."


def read_feed(parent: Table, plane: bool, oil: Oil, temperature: float) -> Feed:
    table = parent.table("feed")
    given = {key for key in FEED_KEYS if key in table}
    if given == {"flow"}:
        return Feed(flow=table.quantity("flow", (q.LINE_FLOW if plane else q.FLOW).or_zero))
    if given not in ({"pressure"}, {"pressure", "capillary"}, {"pressure", "orifice"}):
        parent.refuse("feed", f"it holds {' and '.join(sorted(given)) or 'nothing'}. {_FEED_FORMS}")
        for key in given:
            table.raw(key)
        return Feed(math.nan)
    if given == {"pressure"}:
        return Feed(table.quantity("pressure", q.PRESSURE))
    pressure, (name,) = (
        table.quantity("pressure", replace(q.PRESSURE, zero=table.findings.in_time)),
        given - {"pressure"},
    )
    restrictor = table.table(name)
    diameter = restrictor.quantity("diameter", _BORE)
    if plane and "spacing" not in restrictor:
        restrictor.refuse("spacing", f"it is missing. On a plane slider, give the width that each {name} feeds.")
    width = restrictor.quantity("spacing", q.LENGTH) if plane else 1.0
    if name == "capillary":
        return capillary(pressure, diameter, restrictor.quantity("length", q.LENGTH), width, oil, temperature)
    if oil.density is None:
        table.refuse("orifice", 'its flow depends on the oil\'s density. Give oil.density, such as "860 kg/m^3".')
    discharge = restrictor.quantity("discharge_coefficient", _DISCHARGE, _SHARP_EDGED)
    area = discharge * math.pi * diameter**2 / 4 / width
    return Feed(pressure, orifice=(oil.density or math.nan) / (2 * area**2))


def capillary(pressure: float, diameter: float, length: float, width: float, oil: Oil, temperature: float) -> Feed:
    """Poiseuille's law, at the supply's viscosity. Flows are per `width`."""
    viscosity = float(oil.viscosity.at(np.array(temperature)))
    laminar = _LAMINAR_PIPE * math.pi * diameter * viscosity / (4 * (oil.density or USUAL_DENSITY) * width)
    return Feed(pressure, capillary=128 * viscosity * length * width / (math.pi * diameter**4), laminar_below=laminar)
