"""Why a bearing at rest finds no place on its feeds."""

from dataclasses import replace

import numpy as np

from padfilm.bearing import faults
from padfilm.bearing.faults import Fault
from padfilm.bearing.ring import Ring
from padfilm.case.records import Feed
from padfilm.flow.columns import Columns
from padfilm.flow.reynolds import Reynolds


def fault_at_rest(ring: Ring, fault: Fault) -> Fault:
    """In place of one whose words speak of a wedge."""
    feeds = [each.feed for pad in ring.pads for each in pad.face.feeds]
    rough = ring.pad.bearing.roughness is not None  # asperities then carry what the feeds do not
    if feeds and ring.runner.load.any() and all(feed.flow is None for feed in feeds):
        if (share := _liftable(ring)) < 1:
            return fault if rough else faults.WeakFeed(share=share)
        if all(feed.holds_pressure for feed in feeds):
            return faults.UnrestrictedFeed(share=share)
    if rough:
        return fault
    if all(feed.flow == 0 for feed in feeds):
        return faults.ScantFeed()
    tipped = (faults.ForwardPivot, faults.RearwardPivot, faults.SidewaysPivot, faults.Tipped)
    if isinstance(fault, tipped) and not isinstance(fault, faults.Sinks):
        return faults.MisplacedFeed()
    return faults.ScantFeed() if isinstance(fault, (faults.TooThin, faults.NoWedge, faults.Uncarried)) else fault


def _liftable(ring: Ring) -> float:
    """The share of the load that the recesses lift under an even film, each that helps at its supply's pressure."""
    load, lifted = ring.runner.load, 0.0
    for pad, motions in zip(ring.pads, ring.runner.loaded_motions, strict=True):
        plan, levels, helping = pad.domain.plan, pad.domain.levels, load @ motions
        feeds = [
            replace(each, feed=Feed(each.feed.pressure * bool(helping[plan.nodes_in(each.cells)].mean() > 0)))
            for each in pad.face.feeds
        ]
        reynolds, gap = Reynolds(plan, pad.reynolds.speed, feeds), pad.domain.gap + pad.face.depth
        pressure = reynolds.solve(gap, Columns(levels, np.ones((len(gap), len(levels.eta)))))
        lifted += float(helping @ (reynolds.areas * pressure.values))
    return lifted / float(load @ load)
