#!/usr/bin/env python3
"""Prints a point in each of some coordinate systems, as PROJ converts it within the system's datum. It needs pyproj.

    proj_points.py > tests/fixtures/projections.csv
    proj_points.py all > FILE

With `all` it takes every projected EPSG system. STANDWALK_PROJECTIONS=FILE makes the tests of src/formats/geo read that file.
"""

import csv
import sys

from pyproj import CRS, Transformer
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError

# CGCS2000, UTM, State Plane, Lambert-93, Swiss, and other national grids and kinds of projection.
CODES = [4548, 4527, 4491, 32650, 32719, 25832, 26910, 2927, 2263, 6539, 2236, 2222, 2154, 2056, 21781]
CODES += [27700, 28992, 31370, 3067, 5514, 3035, 5070, 3005, 2193, 6677, 31467, 3857, 2949, 26931]
FORMS = ["WKT1_ESRI", "WKT1_GDAL", "WKT2_2019"]


def main(codes: list[int], forms_of: list[int]) -> None:
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["code", "form", "lon", "lat", "x", "y", "definition"])
    for code in codes:
        crs = CRS.from_epsg(code)
        west, south, east, north = crs.area_of_use.bounds
        degrees = [round(west + 0.3 * ((east - west) % 360 or 360), 4), round(south + 0.7 * (north - south), 4)]
        try:
            point = Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True).transform(*degrees)
            texts = {form: crs.to_wkt(form) for form in FORMS if code in forms_of}
        except (CRSError, ProjError):
            continue
        for form, text in {"code": f"EPSG:{code}", **texts}.items():
            table.writerow([code, form, *degrees, *(f"{value:.4f}" for value in point), text])


if __name__ == "__main__":
    if sys.argv[1:] == ["all"]:
        every = [int(info.code) for info in query_crs_info("EPSG", PJType.PROJECTED_CRS)]
        main(every, every)
    else:
        main(CODES, [4548, 25832, 2927, 2154, 2056, 27700, 28992, 5514, 5070, 3857])
