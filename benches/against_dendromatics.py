"""Times Standwalk beside PyPI's dendromatics on a terrestrial scan, from the file to the stems' DBH.

It needs the packages dendromatics and laspy[lazrs].
Usage: python3 benches/against_dendromatics.py PROGRAM SCAN.laz
"""

import contextlib
import io
import statistics
import subprocess
import sys
import time

import dendromatics
import laspy
import numpy as np

RUNS = 3
# Where dendromatics looks for stems, in metres above the ground.
STRIPE_M = (0.7, 3.5)
# Its circles are fitted no higher than Standwalk's, so that it does no extra work.
SECTIONS_M = np.arange(0.3, 3.2, 0.2)
# Points this near an axis may be of its stem.
STEM_REACH_M = 1.0


def theirs(scan: str) -> int:
    """Returns the number of stems. The settings are the package's own."""
    points = laspy.read(scan).xyz
    ground = dendromatics.complete_dtm(dendromatics.clean_cloth(dendromatics.generate_dtm(points)))
    heights = dendromatics.normalize_heights(points, ground)
    cloud = np.column_stack([points, heights])

    stripe = cloud[(heights > STRIPE_M[0]) & (heights < STRIPE_M[1])]
    assigned, trees, _ = dendromatics.individualize_trees(cloud, dendromatics.verticality_clustering(stripe))

    near_axes = assigned[(assigned[:, 5] < STEM_REACH_M) & (assigned[:, 3] < STRIPE_M[1])]
    stems = dendromatics.verticality_clustering(near_axes)[:, :6]
    x, y, radii, _, _, sectors, _ = dendromatics.compute_sections(stems, SECTIONS_M)
    outliers = dendromatics.tilt_detection(x, y, radii, SECTIONS_M)
    diameters, _ = dendromatics.tree_locator(SECTIONS_M, x, y, trees, sectors, radii, outliers)
    return len(diameters)


def ours(program: str, scan: str) -> int:
    done = subprocess.run([program, "trees", scan], check=True, capture_output=True, text=True)
    return len(done.stdout.splitlines()) - 1


def main(program: str, scan: str) -> None:
    runs = {"Standwalk": lambda: ours(program, scan), "dendromatics": lambda: theirs(scan)}
    seconds: dict[str, list[float]] = {name: [] for name in runs}
    stems: dict[str, int] = {}

    for _ in range(RUNS):
        for name, run in runs.items():
            start = time.perf_counter()
            with contextlib.redirect_stdout(io.StringIO()):
                stems[name] = run()
            seconds[name].append(time.perf_counter() - start)

    for name, times in seconds.items():
        print(f"{name:<14}{statistics.median(times):7.2f} s, the median of {RUNS}; {stems[name]} stems")


if __name__ == "__main__":
    main(*sys.argv[1:])
