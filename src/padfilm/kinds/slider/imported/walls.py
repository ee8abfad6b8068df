"""Which condition each outer wall of an imported mesh takes."""

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Solid, Wall
from padfilm.errors import CaseError
from padfilm.heat.problem import INLET, LOWER_FACE, OUTLET, UPPER_FACE
from padfilm.kinds.slider.imported.groups import JOIN, Matched
from padfilm.kinds.slider.imported.sides import TOLERANCE, Sides


def wall_conditions(
    matched: Matched,
    points: Array,
    sides: Sides,
    chosen: dict[str, Array],
    bodies: dict[str, Solid],
    solids: tuple[Solid, Solid],
    warnings: list[str],
) -> dict[str, Wall]:
    """Give each outer side one condition, and add the sides of each condition to `chosen`."""
    file, gmsh, supported = matched.case, matched.gmsh, matched.case.supported
    free, walls = sides.outer & ~chosen[INLET] & ~chosen[OUTLET], {}

    def claim(name: str, wanted: Array, wall: Wall | None) -> bool:
        wanted = wanted & free
        free[wanted] = False
        if wall is not None and wanted.any():
            chosen[name], walls[name] = wanted, wall
        return bool(wanted.any())

    for solid, face in zip(solids, (UPPER_FACE, LOWER_FACE), strict=True):
        if solid.layers and (loose := chosen[face] & sides.outer).any():
            raise CaseError(
                f"the film is not joined to the {solid.name}, {matched.place(sides.ends[loose][0])}. {JOIN}"
            )
        if not solid.layers and not sides.outer[chosen[face]].all():
            raise CaseError(f"{solid.name}.face replaces the solid, but one is meshed there. Remove one of the two.")
    for name, wall in file.boundaries.items():
        wanted = np.isin(sides.keys, matched.members(1, name))
        if not wanted.any() or not free[wanted].all():
            raise CaseError(
                f"boundaries.{name} must lie on outer walls that have no other named condition. Check that line group."
            )
        claim(f"boundaries.{name}", wanted, wall)
    used, open_sides = ["inlet", "outlet", *file.boundaries], free & ~sides.rim

    for solid, face, outward in zip(solids, (UPPER_FACE, LOWER_FACE), (1, -1), strict=True):
        claim(f"{solid.name}.face", chosen[face], solid.face)
        names = [name for name, body in bodies.items() if body is solid]
        if not names:
            continue
        mine = np.isin(sides.region, names)
        where = _sides_of(points[:, sides.ends], mine, outward, np.ptp(points[1, sides.ends[sides.rim]]))
        if solid.moving:
            claim("", where["leading"] | where["trailing"], None)
            if (mine & sides.outer & ~where["level"] & ~where["leading"] & ~where["trailing"]).any():
                raise CaseError(
                    'a moving collar must be a plain slab. Draw it so, or write collar.motion = "stationary".'
                )
        for side in ("back", "leading", "trailing"):
            tags = [tag for name in (side, f"{solid.name}_{side}") for tag in matched.find(1, name)]
            named = mine & np.isin(
                sides.keys, np.concatenate([[], *(gmsh.lines[tag] for tag in tags)]).astype(np.int64)
            )
            where[side] = named if named.any() else where[side]
        if (back := where["back"] & sides.outer).any():
            chosen[f"{solid.name}.top"] = back  # where a support acts
        for side, wall in solid.sides.items():
            used += [side, f"{solid.name}_{side}"]
            if not claim(f"{solid.name}.{side}", where[side], wall):
                raise CaseError(
                    f'no wall was found for {solid.name}.{side}. Put it in a line group "{solid.name}_{side}".'
                )
        for name in names:
            own = file.regions[name].sides if name in file.regions else {}
            claim(f"{name}.walls", sides.region == name, own.get("walls", solid.walls))
    for tag in matched.unused(1, used + (["back", "pad_back"] if supported else [])):
        if (open_sides & np.isin(sides.keys, gmsh.lines[tag])).any():
            label = gmsh.label(1, tag)
            warnings.append(
                f'mesh.file: the line group "{label}" has no [boundaries.{label}], so it is an ordinary wall.'
            )
    return walls


def _sides_of(ends: Array, mine: Array, outward: int, slack: float) -> dict[str, Array]:
    """A solid's sides by their place. `slack` allows for a pad that is tilted with its film."""
    x, y = ends[0], outward * ends[1]
    slack += TOLERANCE * np.ptp(x)
    level = np.ptp(y, axis=1) < 0.05 * np.ptp(x, axis=1)
    upright = np.ptp(x, axis=1) < 0.05 * np.ptp(y, axis=1)
    return {
        "level": mine & level,
        "back": mine & level & (y.min(axis=1) > y[mine].max() - slack),
        "leading": mine & upright & (x.max(axis=1) < x[mine].min() + slack),
        "trailing": mine & upright & (x.min(axis=1) > x[mine].max() - slack),
    }
