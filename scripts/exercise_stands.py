"""Writes the synthetic stands into the built-in exercises in assets/exercises.

Usage: python3 scripts/exercise_stands.py

Every number here is made up, apart from the shares of microhabitats, which are rounded from French forest reserves.
An answer holds a fingerprint of its stand, so a stand must not change once it has been released.
"""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "assets" / "exercises"
OPENING = "trees = '''\n"
DEFECTS = ["fork", "crook", "wound", "knots", "crack", "fork knots", "crook wound"]
# Each microhabitat has its share of the trees of 60 cm. The share rises with the DBH.
MICROHABITATS = {
    "CV12": 0.08, "CV23": 0.07, "CV21": 0.05, "IN12": 0.06, "IN32": 0.05, "BA11": 0.06, "DE12": 0.2, "EP12": 0.06,
    "EP31": 0.08, "EP33": 0.04, "GR31": 0.04, "NE11": 0.02, "EP35": 0.03,
}  # fmt: skip
# Decay draws further microhabitats, so a few veterans have many.
VETERAN_SHARE = 0.16
VETERAN_FACTOR = 4.0
ORDINARY_FACTOR = 0.35


@dataclass
class Species:
    latin: str
    share: float
    dbh_cm: float
    # The height of a tree of the mean DBH.
    height_m: float
    # The crown's base is this share of the height, and its width this many times the DBH.
    crown_base: float
    crown_width: float


@dataclass
class Stand:
    seed: int
    side_m: int
    count: int
    least_spacing_m: float
    species: list[Species]
    dbh_variation: float = 0.22
    # The shares of the qualities A and C, or None if the stand is not graded.
    qualities: tuple[float, float] | None = (0.25, 0.25)
    has_habitat: bool = False
    # The chance that a place takes a tree, by its share of the way from west to east.
    density: Callable[[float], float] = lambda _: 1.0


STANDS = {
    "first-walk": Stand(4, 34, 58, 3.2, [Species("Picea abies", 0.5, 32, 25, 0.5, 14), Species("Fagus sylvatica", 0.5, 29, 24, 0.45, 21)], qualities=(0.3, 0.28)),
    "cruise": Stand(4, 70, 220, 2.8, [Species("Pinus sylvestris", 0.85, 29, 23, 0.6, 15), Species("Betula pendula", 0.15, 22, 20, 0.5, 19)], qualities=None, density=lambda east: (1.0 - 0.8 * east) ** 1.5),
    "fir-structure": Stand(3, 32, 130, 1.5, [Species("Cunninghamia lanceolata", 0.82, 19, 15, 0.5, 16), Species("Schima superba", 0.18, 14, 12, 0.45, 24)], qualities=None),
    "crop-trees": Stand(5, 38, 125, 2.0, [Species("Fagus sylvatica", 0.85, 21, 21, 0.55, 22), Species("Quercus petraea", 0.15, 22, 21, 0.55, 20)], 0.28, (0.3, 0.3)),
    "habitat": Stand(6, 62, 85, 4.6, [Species("Fagus sylvatica", 0.5, 47, 30, 0.45, 19), Species("Quercus petraea", 0.3, 56, 29, 0.45, 18), Species("Abies alba", 0.2, 45, 30, 0.45, 13)], 0.3, has_habitat=True),
    "rotation": Stand(7, 24, 90, 1.7, [Species("Pseudotsuga menziesii", 1.0, 16, 15, 0.45, 19)], 0.27),
}  # fmt: skip


def places(stand: Stand, chance: random.Random) -> list[tuple[float, float]]:
    """Throws points into the plot, and keeps those that leave room."""
    found: list[tuple[float, float]] = []
    while len(found) < stand.count:
        point = (chance.uniform(0.5, stand.side_m - 0.5), chance.uniform(0.5, stand.side_m - 0.5))
        has_room = all(math.dist(point, other) >= stand.least_spacing_m for other in found)
        if has_room and chance.random() < stand.density(point[0] / stand.side_m):
            found.append(point)
    # A crew numbers the trees in strips.
    return sorted(found, key=lambda point: (point[1] // 8, point[0]))


def microhabitats(dbh_cm: float, chance: random.Random) -> list[str]:
    factor = dbh_cm / 60 * (VETERAN_FACTOR if chance.random() < VETERAN_SHARE * dbh_cm / 50 else ORDINARY_FACTOR)
    return [code for code, share in MICROHABITATS.items() if chance.random() < share * factor]


def tree_list(stand: Stand) -> str:
    chance = random.Random(stand.seed)
    headers = "id,species,x_m,y_m,dbh_cm,height_m,crown_base_m,crown_width_m".split(",")
    headers += ["quality", "defects"] * (stand.qualities is not None) + ["microhabitats"] * stand.has_habitat
    lines = [",".join([*headers, "source", "plot_boundary"])]

    for number, (x, y) in enumerate(places(stand, chance), 1):
        species = chance.choices(stand.species, [own.share for own in stand.species])[0]
        size = math.exp(max(-2.5, min(2.0, chance.gauss(0, 1))) * stand.dbh_variation)
        dbh_cm = species.dbh_cm * size
        height_m = species.height_m * size**0.4 * chance.uniform(0.95, 1.05)
        base_m = height_m * species.crown_base * chance.uniform(0.88, 1.12)
        width_m = species.crown_width * species.dbh_cm / 100 * size**0.8 * chance.uniform(0.9, 1.1)
        cells = [str(number), species.latin, *(f"{value:.1f}" for value in (x, y, dbh_cm, height_m, base_m, width_m))]

        if stand.qualities is not None:
            good, poor = stand.qualities
            quality = chance.choices("ABC", [good, 1 - good - poor, poor])[0]
            cells += [quality, chance.choice(DEFECTS) if quality == "C" else ""]
        if stand.has_habitat:
            cells.append(" ".join(microhabitats(dbh_cm, chance)))
        boundary = f"rectangle 0 0 {stand.side_m} {stand.side_m}" if number == 1 else ""
        lines.append(",".join([*cells, "synthetic", boundary]))
    return "\n".join(lines) + "\n"


def main() -> None:
    for name, stand in STANDS.items():
        file = FOLDER / f"{name}.exercise"
        head, _, _ = file.read_text(encoding="utf-8").partition(OPENING)
        file.write_text(f"{head}{OPENING}{tree_list(stand)}'''\n", encoding="utf-8")


if __name__ == "__main__":
    main()
