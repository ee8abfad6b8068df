"""How a journal's pads or its sleeve are held, which decides how they deform."""

import math
from dataclasses import replace

from padfilm.case.parts.solids import read_cold_layers
from padfilm.case.parts.supports import ROOM_TEMPERATURE, read_deformation
from padfilm.case.records import Deformation, Layer, Pivot
from padfilm.case.table import Findings, Table
from padfilm.case.units import quantities as q
from padfilm.kinds.journal.bore import Bore

_UNBONDED = (
    'without heat in the solids, only a lining that yields has an effect. For that, give sleeve.support = "bonded".'
)


def pad_support(root: Table, pivot: Pivot, bore: Bore, averaged: bool, meshed: bool) -> Deformation | None:
    room, rolls = 2 * min(pivot.along, 1 - pivot.along) * bore.length, pivot.across is not None
    room = math.inf if meshed else min(room, bore.width) if rolls else room  # a meshed pad's own back tells
    held = read_deformation(root, pivot, room, averaged, rolls=rolls and not pivot.ball)
    return held and replace(held, runner=held.pad)


def sleeve_support(root: Table, averaged: bool) -> Deformation | None:
    model, sleeve = root.table("model"), root.table("sleeve")
    wanted, meshed = model.flag("deformation", True), not averaged and "face" not in sleeve
    support = sleeve.choice("support", ("free", "bonded")) if "support" in sleeve else None
    if not wanted:
        sleeve.raw("flat_at")  # a rigid sleeve is asked for by name
        return None
    bonded, free = support == "bonded", support == "free" and meshed
    if "deformation" in model and not (bonded or free or support == ""):
        cure = 'Give sleeve.support = "bonded", or a resolved sleeve with "free"; or remove this key.'
        model.refuse("deformation", f"the case does not say how the sleeve is held while it deforms. {cure}")
    if not (meshed or bonded):
        sleeve.ignore("support", "a free sleeve grows with its temperature, which this case does not find.")
        return None
    if bonded and not any(key in sleeve for key in ("thickness", "layers")):
        root.refuse("sleeve", "a bonded one needs its layers. Give each a thickness, and a material or its elasticity.")
        return None
    flat_at = sleeve.quantity("flat_at", q.TEMPERATURE, ROOM_TEMPERATURE) if not averaged else ROOM_TEMPERATURE
    lining = read_cold_layers(sleeve) if bonded else ()
    return Deformation(flat_at, runner=(free or bonded) and not averaged, sleeve=free, lining=lining)


def unbonded_lining(root: Table) -> tuple[Layer, ...]:
    """Layers that a case without solids has no use for. If they tell how far they would yield, that is warned of."""
    sleeve = root.table("sleeve")
    if not root.table("model").flag("deformation", True) or not any(key in sleeve for key in ("thickness", "layers")):
        return ()
    sleeve.ignore("layers" if "layers" in sleeve else "thickness", _UNBONDED)
    aside = Findings(root.findings.files)
    layers = read_cold_layers(Table(root.raw("sleeve"), sleeve.keys, aside))
    return () if aside.errors else layers
