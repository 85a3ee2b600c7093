#!/usr/bin/env python3
"""Has GDAL write terrain with varied options, and notes what GDAL reads there. It needs rasterio, pyproj and SciPy.

    gdal_rasters.py FOLDER COUNT [PROGRAM]

tests/fixtures/rasters is the first 60. With PROGRAM, the rasters are larger, and each is also compared at once.
"""

import csv
import io
import subprocess
import sys
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
import rasterio
import rasterio.shutil
from pyproj import CRS, Transformer
from rasterio.transform import Affine
from scipy.ndimage import map_coordinates

# A system, a longitude and latitude in it, the size of a cell, and the size of its unit of z.
PLACES = [
    ("EPSG:25832", 9.3, 47.9, 1.0, 1.0),
    ("EPSG:4548", 117.6, 27.0, 2.5, 1.0),
    ("EPSG:2154", 6.56, 46.28, 0.5, 1.0),
    ("EPSG:2056", 8.2, 46.9, 2.0, 1.0),
    ("EPSG:2927+6360", -121.9, 45.8, 3.0, 1200 / 3937),
    ("EPSG:26910+5703", -121.9, 45.8, 1.0, 1.0),
    ("EPSG:4326", 25.0, 61.0, 2e-5, 1.0),
    ("EPSG:3857", 25.0, 61.0, 4.0, 1.0),
    ("+proj=aea +lat_1=34 +lat_2=40.5 +lon_0=-120 +y_0=-4000000 +datum=WGS84", -120.5, 38.0, 1.0, 1.0),
    ("+proj=tmerc +lon_0=105.5 +k=0.9999 +x_0=500000 +datum=WGS84", 105.8, 21.0, 1.0, 1.0),
]
TYPES = ["float32", "float32", "int16", "int16", "uint16", "uint8", "int8", "int32", "uint32", "float64", "int64"]
COMPRESSIONS = ["none", "lzw", "lzw", "lzw", "deflate", "zstd", "packbits", "lerc", "lerc_zstd", "lerc_deflate"]
HOLES = ["none", "nodata", "inner mask", "mask file", "sparse", "alpha"]
PROBES = 6


def options(random: Random, kind: str) -> dict[str, Any]:
    chosen: dict[str, Any] = {"compress": random.choice(COMPRESSIONS)}
    if kind == "int64" and "lerc" in chosen["compress"]:
        chosen["compress"] = "lzw"
    if chosen["compress"] in ["lzw", "deflate", "zstd"]:
        chosen["predictor"] = random.choice([1, 2, 3] if "float" in kind else [1, 2])

    if random.random() < 0.6:
        chosen.update(tiled=True, blockxsize=random.choice([16, 32, 128]), blockysize=random.choice([16, 48, 256]))
    else:
        chosen["blockysize"] = random.choice([1, 7, 16, 1000])
    chosen["bigtiff"] = random.choice(["no", "no", "yes"])
    chosen["endianness"] = random.choice(["little", "little", "big"])
    chosen["interleave"] = random.choice(["pixel", "band"])
    if random.random() < 0.15:
        chosen["profile"] = "baseline"
    return chosen


def write(path: Path, random: Random, largest: int, place: tuple[str, float, float, float, float]) -> str:
    """Returns its options in words."""
    crs, longitude, latitude, cell, _ = place
    rows, columns = (random.randint(largest // 2 + 8, largest) for _ in range(2))
    x, y = Transformer.from_crs(CRS(crs).geodetic_crs, CRS(crs).to_2d(), always_xy=True).transform(longitude, latitude)
    turn = Affine.rotation(random.choice([0, 0, 0, 25]))
    transform = Affine.translation(x, y) * turn * Affine.scale(cell, random.choice([-1, -1, -1.5, 1]) * cell)

    kind = random.choice(TYPES)
    hole = random.choice(HOLES)
    if hole == "alpha" and kind not in ["uint8", "uint16"]:
        hole = "nodata"
    row, column = np.mgrid[:rows, :columns]
    noise = np.random.default_rng(random.randrange(1 << 30)).integers(0, 16, row.shape) / 4
    values = (60 + 25 * np.sin(row / 9) + 20 * np.cos(column / 13) + noise).round(1).astype(kind)
    is_valid = (row >= 16) | (column >= 16) | (hole == "none")

    chosen = options(random, kind)
    nodata = {"float32": -3.4e38, "float64": np.nan, "int16": -32768}.get(kind, 0) if hole in ["nodata", "sparse"] else None
    if hole != "none":
        values[~is_valid] = 1 if nodata is None else nodata
    if hole == "sparse":
        chosen.update(sparse_ok=True, tiled=True, blockxsize=16, blockysize=16)
    if hole == "alpha":
        chosen["alpha"] = "yes"
    bands = 2 if hole == "alpha" else random.choice([1, 1, 2])

    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=hole != "mask file"):
        with rasterio.open(path, "w", "GTiff", columns, rows, bands, crs, transform, kind, nodata, **chosen) as raster:
            raster.write(values, 1)
            if bands == 2 and hole != "sparse":
                raster.write((is_valid * 100).astype(kind), 2)
            if "mask" in hole:
                raster.write_mask(is_valid)
            if random.random() < 0.4:
                raster.scales, raster.offsets = [0.25] * bands, [700.0] * bands
            if random.random() < 0.2:
                raster.update_tags(AREA_OR_POINT="Point")
            if random.random() < 0.2 and hole != "mask file":
                raster.build_overviews([2])

    if random.random() < 0.15 and "profile" not in chosen and hole != "mask file":
        copy = path.with_suffix(".cog")
        rasterio.shutil.copy(path, copy, driver="COG", blocksize=128, compress=random.choice(["lzw", "zstd"]))
        copy.replace(path)
        return f"COG {kind}; holes: {hole}"
    return f"{kind}; holes: {hole}; " + " ".join(f"{name}={value}" for name, value in chosen.items())


def probes(path: Path, random: Random, z_unit_m: float) -> list[list[str]]:
    """Longitude, latitude and elevation in metres. The last lies in the hole, if there is one, and has none."""
    with rasterio.open(path) as raster:
        metres = (raster.read(1).astype(float) * raster.scales[0] + raster.offsets[0]) * z_unit_m
        is_valid = raster.read_masks(1) > 0
        crs = CRS(raster.crs).to_2d()
        to_degrees = Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True)
        cells = [(random.uniform(17, raster.width - 1), random.uniform(1, raster.height - 1)) for _ in range(PROBES)]

        found = []
        for column, row in cells + [(8.0, 8.0)]:
            height = map_coordinates(metres, [[row - 0.5], [column - 0.5]], order=1)[0]
            degrees = to_degrees.transform(*(raster.transform * (column, row)))
            found.append([f"{angle:.10f}" for angle in degrees] + [f"{height:.4f}" if is_valid[int(row), int(column)] else ""])
        return found


def differs(program: str, path: Path, datum: str, expected: list[list[str]]) -> str:
    survey = path.with_suffix(".csv")
    survey.write_text("lon,lat,dbh\n" + "".join(f"{lon},{lat},30\n" for lon, lat, _ in expected))
    run = subprocess.run([program, "trees", survey, "--terrain", path, "--crs", datum], capture_output=True, text=True)
    if run.returncode:
        return run.stderr.splitlines()[-1]

    grounds = [float(tree["ground_m"]) for tree in csv.DictReader(io.StringIO(run.stdout))]
    worst = max(abs(ground - float(z)) for ground, (*_, z) in zip(grounds, expected) if z)
    if ("on its holes" in run.stderr) != (expected[-1][2] == ""):
        return "the hole differs"
    return f"off by {worst:.4f} m" if worst > 0.002 else ""


def main(folder: Path, count: int, program: str | None) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    table = [["file", "options", "datum", "lon", "lat", "ground_m"]]
    failures = 0
    for number in range(count):
        random = Random(number)
        place = PLACES[number % len(PLACES)]
        path = folder / f"{number:02}.tif"
        words = write(path, random, 700 if program else 26, place)

        datum = f"EPSG:{CRS(place[0]).to_2d().geodetic_crs.to_epsg() or 4326}"
        expected = probes(path, random, place[4])
        table += [[path.name, "" if at else words, datum, *probe] for at, probe in enumerate(expected)]
        if program and (difference := differs(program, path, datum, expected)):
            failures += 1
            print(path.name, place[0], words, "->", difference)

    with open(folder / "expected.csv", "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(table)
    if program:
        print(f"{count - failures} of {count} read as GDAL {rasterio.__gdal_version__} reads them")


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), next(iter(sys.argv[3:]), None))
