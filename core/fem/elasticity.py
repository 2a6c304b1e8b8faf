"""Plane-strain elasticity on six-node triangles, with tension positive.

The mean stress is an unknown of its own, linear and continuous within each soil (the element of
Taylor and Hood), so an incompressible soil shows neither locking nor a chequerboard of pressure.
Stress is linear in an element, and is held at its three quadrature points as (σ_x, σ_z, τ_xz).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_matrix, csc_matrix
from scipy.sparse.linalg import SuperLU, splu

from ..errors import NoResultError
from ..i18n import tr
from ..mesh.delaunay import EDGES, Mesh
from ..section import Array

QUADRATURE = np.full((3, 3), 1 / 6) + np.eye(3) / 2
"""Barycentric coordinates of three points of equal weight, exact for quadratics."""
SHAPES = np.hstack([QUADRATURE * (2 * QUADRATURE - 1), 4 * QUADRATURE[:, EDGES].prod(axis=2)])
"""(3 points, 6 nodes): the quadratic shape functions at the quadrature points."""
AT_CENTRE = np.repeat([-1, 4], 3) / 9
"""The six shape functions at an element's centroid."""
DEVIATOR = np.array([[4, -2, 0], [-2, 4, 0], [0, 0, 3]]) / 3
"""Times the shear modulus, it turns (ε_x, ε_z, γ_xz) into deviatoric stress."""
ISOTROPIC = np.array([1.0, 1.0, 0.0])
"""A unit isotropic stress, as (σ_x, σ_z, τ_xz)."""


@dataclass(frozen=True, eq=False)
class Elements:
    """Six-node triangles on a mesh, with their numbering. `soil` is the index of each one's soil.

    The unknowns are the x and z displacements at each node, and then the mean stresses.
    """

    mesh: Mesh
    soil: Array

    @cached_property
    def nodes(self) -> Array:
        """(elements, 6): the corners, then the middles of the `EDGES`."""
        triangles, count = self.mesh.triangles.astype(np.int64), len(self.mesh.points)
        edges = np.sort(triangles[:, EDGES], axis=2) @ [count, 1]
        return _renumbered(np.hstack([triangles, count + edges]))

    @cached_property
    def positions(self) -> Array:
        """(nodes, 2)"""
        corners, positions = self.mesh.corners, np.empty((self.nodes.max() + 1, 2))
        positions[self.nodes] = np.hstack([corners, corners[:, EDGES].mean(axis=2)])
        return positions

    @cached_property
    def unknowns(self) -> Array:
        """(elements, 15): the indices of each element's 12 displacements and 3 mean stresses."""
        moves = (2 * self.nodes[..., None] + [0, 1]).reshape(-1, 12)
        means = _renumbered(self.nodes[:, :3] + len(self.positions) * self.soil[:, None])
        return np.hstack([moves, self.positions.size + means])

    @cached_property
    def size(self) -> int:
        return int(self.unknowns.max()) + 1

    @cached_property
    def rim(self) -> Array:
        """(edges, 3): the first, middle and last node of each outer edge, anticlockwise."""
        edges = self.nodes[:, [0, 3, 1, 1, 4, 2, 2, 5, 0]].reshape(-1, 3)
        return edges[np.bincount(edges[:, 1])[edges[:, 1]] == 1]

    @cached_property
    def strain(self) -> Array:
        """(elements, 3 points, 3, 12): B, which turns displacements into strains."""
        slopes = np.zeros((3, 6, 3))
        for corner, (start, end) in enumerate(EDGES):
            slopes[:, corner, corner] = 4 * QUADRATURE[:, corner] - 1
            slopes[:, 3 + corner, [start, end]] = 4 * QUADRATURE[:, [end, start]]
        by_x, by_z = np.moveaxis(slopes @ self.mesh.gradients[:, None], -1, 0)
        strain = np.zeros((len(self.mesh), 3, 3, 12))
        strain[:, :, 0, 0::2] = strain[:, :, 2, 1::2] = by_x
        strain[:, :, 1, 1::2] = strain[:, :, 2, 0::2] = by_z
        return strain

    @cached_property
    def weights(self) -> Array:
        """(elements, 1, 1): the area that each quadrature point stands for."""
        return self.mesh.areas[:, None, None] / 3

    def body_load(self, force: Array) -> Array:
        """The load from an (elements, 2) force per volume."""
        by_node = self.weights * SHAPES.sum(axis=0)[:, None] * force[:, None]
        return self._summed(by_node, slice(12))

    def stress_load(self, stress: Array) -> Array:
        """∫Bᵀσ, the load that an (elements, 3, 3) stress balances."""
        by_node = (self.weights * stress).reshape(-1, 1, 9) @ self.strain.reshape(-1, 9, 12)
        return self._summed(by_node, slice(12))

    def volume_load(self, dilation: Array) -> Array:
        """The load that imposes an (elements, 3) change of volume."""
        return self._summed(self.weights[:, 0] * dilation @ QUADRATURE, slice(12, 15))

    def _summed(self, by_element: Array, part: slice) -> Array:
        return np.bincount(self.unknowns[:, part].ravel(), by_element.ravel(), self.size)


@dataclass(frozen=True, eq=False)
class Elasticity:
    """The stiffness equations, for each element's `shear` modulus and bulk `compliance`.

    The unknowns in `held` are fixed at 0.
    """

    elements: Elements
    shear: Array
    compliance: Array
    held: Array

    def solve(self, loads: Array) -> Array:
        """The unknowns under each of (loads, unknowns). All share one factorisation."""
        matrix, factors, free = self._system
        unknowns = np.zeros(loads.shape)
        unknowns[:, free] = factors.solve(loads[:, free].T).T
        residual = np.abs(matrix @ unknowns[0, free] - loads[0, free]).max()
        if not residual <= 1e-4 * np.abs(loads[0]).max():
            raise _singular()
        return unknowns

    def distortion(self, unknowns: Array) -> Array:
        """(elements, 3, 3): the deviatoric stress per unit of shear modulus."""
        moves = unknowns[self.elements.unknowns[:, :12], None]
        strain = self.elements.strain.reshape(-1, 9, 12) @ moves
        return (strain.reshape(-1, 3) @ DEVIATOR).reshape(-1, 3, 3)

    def mean_stress(self, unknowns: Array) -> Array:
        """(elements, 3): the mean stress at the quadrature points."""
        return unknowns[self.elements.unknowns[:, 12:]] @ QUADRATURE

    def stress(self, unknowns: Array) -> Array:
        """(elements, 3, 3): Sakurai and Doi, eq. 10."""
        deviatoric = self.shear[:, None, None] * self.distortion(unknowns)
        return deviatoric + self.mean_stress(unknowns)[..., None] * ISOTROPIC

    @cached_property
    def _system(self) -> tuple[csc_matrix, SuperLU, Array]:
        free = np.setdiff1d(np.arange(self.elements.size), self.held)
        matrix = self._assembled()[:, free][free]
        try:
            # The matrix is quasi-definite, so any symmetric order is stable without pivoting.
            factors = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        except RuntimeError:
            raise _singular() from None
        return matrix, factors, free

    def _assembled(self) -> csc_matrix:
        elements = self.elements
        strain, weights = elements.strain, elements.weights
        blocks = np.empty((len(strain), 15, 15))
        stress = (DEVIATOR @ strain).reshape(-1, 9, 12) * (weights * self.shear[:, None, None])
        blocks[:, :12, :12] = strain.reshape(-1, 9, 12).transpose(0, 2, 1) @ stress
        blocks[:, 12:, :12] = QUADRATURE @ (weights * (strain[:, :, 0] + strain[:, :, 1]))
        blocks[:, :12, 12:] = blocks[:, 12:, :12].transpose(0, 2, 1)
        blocks[:, 12:, 12:] = -weights * self.compliance[:, None, None] * (QUADRATURE @ QUADRATURE)
        unknowns = elements.unknowns.astype(np.int32)
        places = np.repeat(unknowns, 15, axis=1).ravel(), np.tile(unknowns, 15).ravel()
        return coo_matrix((blocks.ravel(), places)).tocsc()


def _renumbered(labels: Array) -> Array:
    return np.unique(labels, return_inverse=True)[1].reshape(labels.shape)


def _singular() -> NoResultError:
    reason = tr("the stiffness equations cannot be solved; make the soils' moduli less different")
    return NoResultError("no_solution", reason)
