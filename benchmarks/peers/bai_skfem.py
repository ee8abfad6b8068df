"""Bai's case 4 as a plain scikit-fem script. Arguments: along, film, solid."""

import json
import sys

import bai
import skfem
from skfem.helpers import dot

mesh = skfem.MeshQuad.init_tensor(*bai.grid(*map(int, sys.argv[1:])))
element = skfem.ElementQuad1()


def in_film(x):
    return (x[1] > 0) & (x[1] < bai.GAP)


def facets(test):
    return skfem.FacetBasis(mesh, element, facets=mesh.facets_satisfying(test, boundaries_only=True), intorder=2)


film = skfem.Basis(mesh, element, elements=mesh.elements_satisfying(in_film), intorder=2)
solids = skfem.Basis(mesh, element, elements=mesh.elements_satisfying(lambda x: ~in_film(x)), intorder=2)
mass = skfem.BilinearForm(lambda t, v, _: t * v)
matrix = (
    skfem.BilinearForm(lambda t, v, _: bai.K_SOLID * dot(t.grad, v.grad)).assemble(solids)
    + skfem.BilinearForm(lambda t, v, _: bai.K_OIL * t.grad[1] * v.grad[1] + bai.GAMMA * t.grad[0] * v).assemble(film)
    + bai.H * mass.assemble(facets(lambda x: ~in_film(x)))
    + bai.GAMMA * mass.assemble(facets(lambda x: in_film(x) & (x[0] == 0)))
)
load = skfem.LinearForm(lambda v, _: bai.PHI * v).assemble(film)
print(json.dumps({"rise": float(skfem.solve(matrix, load).max())}))
