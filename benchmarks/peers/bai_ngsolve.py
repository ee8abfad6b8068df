"""Bai's case 4 in NGSolve: a mesh from arrays, the task manager and UMFPACK. Arguments: along, film, solid."""

import json
import sys

import bai
import ngsolve as ng
import numpy as np
from netgen.meshing import Mesh

along, film, solid = map(int, sys.argv[1:])
x, y = bai.grid(along, film, solid)
node = np.arange(len(x) * len(y), dtype=np.int32).reshape(len(x), len(y))
drawn = Mesh(dim=2)
drawn.AddPoints(np.column_stack([np.repeat(x, len(y)), np.tile(y, len(x)), np.zeros(node.size)]))
lower, oil, upper = node[:, : solid + 1], node[:, solid : solid + film + 1], node[:, solid + film :]
for name, blocks in (("solid", (lower, upper)), ("film", (oil,))):
    quads = [np.stack([n[:-1, :-1], n[1:, :-1], n[1:, 1:], n[:-1, 1:]], axis=-1).reshape(-1, 4) for n in blocks]
    drawn.AddElements(dim=2, index=drawn.AddRegion(name, dim=2), data=np.concatenate(quads), base=0)
walls = (node[:, 0], node[:, -1], lower[0], lower[-1], upper[0], upper[-1])
for name, lines in (("wall", walls), ("inlet", (oil[0],))):
    segments = np.concatenate([np.column_stack([line[:-1], line[1:]]) for line in lines])
    drawn.AddElements(dim=1, index=drawn.AddRegion(name, dim=1), data=segments, base=0)

with ng.TaskManager():
    space = ng.H1(ng.Mesh(drawn), order=1)
    t, v = space.TnT()
    a = ng.BilinearForm(space)
    a += bai.K_SOLID * ng.grad(t) * ng.grad(v) * ng.dx("solid")
    a += (bai.K_OIL * ng.grad(t)[1] * ng.grad(v)[1] + bai.GAMMA * ng.grad(t)[0] * v) * ng.dx("film")
    a += bai.H * t * v * ng.ds("wall") + bai.GAMMA * t * v * ng.ds("inlet")
    load = ng.LinearForm(bai.PHI * v * ng.dx("film")).Assemble()
    rise = ng.GridFunction(space)
    rise.vec.data = a.Assemble().mat.Inverse(inverse="umfpack") * load.vec
print(json.dumps({"rise": float(rise.vec.FV().NumPy().max())}))
