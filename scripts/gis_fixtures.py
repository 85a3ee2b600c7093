#!/usr/bin/env python3
"""Writes tests/fixtures/gis with other programs' writers. It needs geopandas, rasterio, laspy, pye57 and pypcd4.

Every file holds the same synthetic stand: nine trees 10 m apart from 500010, 5300010 in EPSG:25832.
"""

import os
import zipfile
from pathlib import Path

import geopandas
import laspy
import numpy as np
import pye57
import pypcd4
import pyproj
import rasterio
import rasterio.shutil
import shapely
from rasterio.transform import from_origin

WEST, SOUTH = 500_000, 5_300_000
UTM = 25832


def layer(shapes: list[shapely.Geometry], **columns: list) -> geopandas.GeoDataFrame:
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=UTM).translate(WEST, SOUTH).to_frame("geometry").assign(**columns)


def vectors() -> None:
    points = [shapely.Point(x, y) for x in (10, 20, 30) for y in (10, 20, 30)]
    names = ["Picea abies"] * 8 + ["杉木"]
    # The attributes x and y are out of date, as they are once a point has been moved.
    trees = layer(points, tree=[f"{n:03}" for n in range(1, 10)], species=names, dbh_cm=[30.5] * 8 + [None], height_m=[25.0] * 9, x=range(9), y=range(9))
    trees.to_file("utm.shp")
    trees.to_crs(3857).to_file("mercator.gpkg")
    trees.to_crs(4326).to_file("degrees.geojson")
    trees.to_file("utm.geojson")

    trees.to_file("gbk.shp", encoding="gbk")
    with zipfile.ZipFile("gbk.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for part in sorted(Path().glob("gbk.*")):
            if part.suffix != ".zip":
                archive.write(part, f"stand/{part}")
                part.unlink()

    # 40 m by 40 m, less a hole of 4 m by 4 m around the middle tree: 1584 m².
    plot = shapely.box(0, 0, 40, 40).difference(shapely.box(18, 18, 22, 22))
    layer([plot]).to_crs(4326).to_file("outline.shp")
    layer([shapely.box(0, 0, 40, 40), shapely.box(40, 0, 90, 40)], name=["a", "b"]).to_crs(4326).to_file("stands.geojson")
    trees.to_file("layers.gpkg", layer="trees")
    layer([shapely.box(0, 0, 50, 40)]).to_file("layers.gpkg", layer="plot")


def rasters() -> None:
    """The ground is 100 + 0.2 x + 0.1 y. The photograph is red in the north-west, and green elsewhere."""
    for name, west, cell in [("west", 0, 1), ("east", 20, 1), ("east-coarse", 20, 2)]:
        y, x = np.mgrid[40 - cell / 2 : 0 : -cell, west + cell / 2 : west + 20 : cell]
        transform = from_origin(WEST + west, SOUTH + 40, cell, cell)
        with rasterio.open(f"{name}.tif", "w", "GTiff", x.shape[1], x.shape[0], 1, UTM, transform, "float32", compress="deflate") as raster:
            raster.write((100 + 0.2 * x + 0.1 * y).astype("float32"), 1)

    pixels = np.zeros((3, 80, 80), "uint8")
    pixels[1] = 200
    pixels[:, :40, :40] = np.reshape([200, 0, 0], (3, 1, 1))
    transform = from_origin(WEST, SOUTH + 40, 0.5, 0.5)
    with rasterio.open("photo.tif", "w", "GTiff", 80, 80, 3, UTM, transform, "uint8", compress="jpeg", photometric="ycbcr") as raster:
        raster.write(pixels)
    with rasterio.Env(GDAL_PAM_ENABLED=False):
        rasterio.shutil.copy("photo.tif", "photo.png", driver="PNG", worldfile=True)


def clouds() -> None:
    """A cone from 8 m to 20 m, whose tip is at 0, 0."""
    random = np.random.default_rng(1)
    depth, turn = np.sqrt(random.random(150)), random.random(150) * 2 * np.pi
    cone = np.c_[3 * depth * np.cos(turn), 3 * depth * np.sin(turn), 20 - 12 * depth]
    cone = np.vstack([[0, 0, 20], [0, 0, 0], cone])

    with_gap = np.vstack([cone, [np.nan] * 3]).astype("float32")
    pypcd4.PointCloud.from_xyz_points(with_gap).save("binary.pcd", pypcd4.Encoding.BINARY)
    pypcd4.PointCloud.from_xyz_points(with_gap.round()).save("packed.pcd", pypcd4.Encoding.BINARY_COMPRESSED)

    # The second scan's own origin is 5 m up, and it is turned by a quarter.
    with pye57.E57("two-scans.e57", mode="w") as file:
        high = cone[::2] - [0, 0, 5]
        scans = [(cone[1::2], [1, 0, 0, 0], [0, 0, 0]), (np.c_[high[:, 1], -high[:, 0], high[:, 2]], [0.5**0.5, 0, 0, 0.5**0.5], [0, 0, 5])]
        for points, rotation, translation in scans:
            fields = {f"cartesian{axis}": points[:, place].copy() for place, axis in enumerate("XYZ")}
            file.write_scan_raw(fields, rotation=np.array(rotation, float), translation=np.array(translation, float))

    # In Web Mercator, with GeoKeys, on a sloping ground class, and with an id that has a scale.
    y, x = np.mgrid[0:41:2, 0:41:2].reshape(2, -1)
    points = np.vstack([cone + [10, 10, 103], np.c_[x, y, 100 + 0.2 * x + 0.1 * y]])
    header = laspy.LasHeader(point_format=1, version="1.2")
    header.add_crs(pyproj.CRS(3857))
    header.add_extra_dim(laspy.ExtraBytesParams("treeID", "int16", scales=np.array([0.5]), offsets=np.array([100.0])))
    east, north = pyproj.Transformer.from_crs(UTM, 3857).transform(points[:, 0] + WEST, points[:, 1] + SOUTH)
    header.offsets, header.scales = [east[0], north[0], 0], [0.001] * 3
    cloud = laspy.LasData(header)
    cloud.x, cloud.y, cloud.z = east, north, points[:, 2]
    cloud.classification = np.where(np.arange(len(points)) < len(cone), 5, 2)
    cloud.treeID = np.full(len(points), 107.0)
    cloud.write("mercator.laz")


if __name__ == "__main__":
    folder = Path(__file__).parent.parent / "tests/fixtures/gis"
    folder.mkdir()
    os.chdir(folder)
    vectors()
    rasters()
    clouds()
