"""Places a netlist's multipliers and block RAMs, which nextpnr would scatter over the die.

Every net is taken as a star of resistors. Eliminating all the small cells leaves a conductance
between each two blocks, and annealing then puts the blocks where conductance x distance is least.
"""

from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
from numpy.typing import NDArray

Cells = dict[str, dict[str, Any]]
Matrix = NDArray[np.float64]

# Larger nets are clocks, resets and selects, which reach everywhere anyway.
MOST_PINS = 100
SWEEPS = 400


def conductances(cells: Cells, blocks: list[str]) -> Matrix:
    names = blocks + sorted(set(cells) - set(blocks))
    nets: dict[int, set[int]] = {}
    for number, name in enumerate(names):
        for bits in cells[name]["connections"].values():
            for bit in bits:
                if isinstance(bit, int):
                    nets.setdefault(bit, set()).add(number)
    kept = [sorted(pins) for pins in nets.values() if 1 < len(pins) <= MOST_PINS]
    sizes = np.array([len(pins) for pins in kept])
    # A net of n pins takes about sqrt(n) times the wire of one of its branches.
    weights = np.repeat(1 / np.sqrt(sizes), sizes)
    centres = len(names) + np.repeat(np.arange(len(kept)), sizes)
    count = len(names) + len(kept)
    edges = scipy.sparse.coo_array((weights, (np.concatenate(kept), centres)), (count, count))
    links = (edges + edges.T).tocsc()
    first = len(blocks)
    inner = scipy.sparse.diags_array(links.sum(axis=0)[first:] + 1e-6) - links[first:, first:]
    factors = scipy.sparse.linalg.splu(
        inner.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    )
    border = links[first:, :first]
    result: Matrix = border.T @ factors.solve(border.toarray())
    np.fill_diagonal(result, 0)
    return result


def anneal(pull: Matrix, places: Matrix, kinds: list[str], seed: int) -> list[int]:
    """The site of each block. Block k starts on site k, and stays on sites of that kind."""
    random = np.random.default_rng(seed)
    distance = np.abs(places[:, None] - places[None]).sum(axis=2)
    is_other_kind = np.not_equal.outer(np.array(kinds), np.array(kinds))
    site = np.arange(len(kinds))
    cost = pull @ distance  # Of each block on each site, with the others where they are.
    scale = pull.sum() / np.count_nonzero(pull.any(axis=0))
    for temperature in scale * np.geomspace(15, 0.02, SWEEPS):
        for a in np.flatnonzero(pull.any(axis=0)):
            own = cost[np.arange(len(site)), site]
            change = cost[a, site] - own[a] + cost[:, site[a]] - own
            change += 2 * pull[a] * distance[site[a], site]
            change[is_other_kind[a]] = np.inf
            b = int(np.argmin(change - temperature * random.gumbel(size=len(site))))
            if b != a:
                cost += np.outer(pull[a] - pull[b], distance[site[b]] - distance[site[a]])
                site[a], site[b] = site[b], site[a]
    return [int(k) for k in site]


def pin_blocks(cells: Cells, sites: dict[str, list[str]], seed: int) -> None:
    """`sites` names each kind's places, such as X4/Y22/EBR0."""
    names = [name for places in sites.values() for name in places]
    kinds = [kind for kind, places in sites.items() for _ in places]
    blocks: dict[int, str] = {}
    for kind, available in sites.items():
        used = sorted(name for name, cell in cells.items() if cell["type"] == kind)
        if len(used) > len(available):
            raise SystemExit(
                f"the design needs {len(used)} {kind}, but the part has {len(available)}"
            )
        blocks.update(enumerate(used, kinds.index(kind)))
    pull = np.zeros((len(names), len(names)))
    pull[np.ix_(list(blocks), list(blocks))] = conductances(cells, list(blocks.values()))
    places = np.array([[float(part[1:]) for part in name.split("/")[:2]] for name in names])
    site = anneal(pull, places, kinds, seed)
    for k, name in blocks.items():
        cells[name]["attributes"] |= {"NEXTPNR_BEL": names[site[k]], "BEL_STRENGTH": f"{5:032b}"}
