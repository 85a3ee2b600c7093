### Every note, warning and error, in English. The messages.rs of some wing of src has a variant for each.

## Remedies. The command line names a flag, and the window a control.

set-position-columns = { $audience ->
    [window] the column menus of Import choices
   *[command-line] --column x=HEADER --column y=HEADER
}
set-scan-species = { $audience ->
    [window] if not, choose its species
   *[command-line] if not, give --species NAME
}
set-leaf-on = { $audience ->
    [window] if they are foliage, set Leaf to on
   *[command-line] if they are foliage, give --leaf on
}
set-x-column = { $audience ->
    [window] the column menus of Import choices
   *[command-line] --column x=HEADER
}
set-crown-column = { $audience ->
    [window] its menu in Import choices
   *[command-line] --column crown_radius={ $header } or crown_width={ $header }
}
set-radius-column = { $audience ->
    [window] crown_radius in its menu in Import choices
   *[command-line] --column crown_radius={ $header }
}
set-ratio-unit = { $audience ->
    [window] percent in its unit menu
   *[command-line] --unit crown_ratio=percent (10percent for tenths)
}
set-plot-column = { $audience ->
    [window] the column menus of Import choices
   *[command-line] --column plot=HEADER
}
set-dbh-column = { $audience ->
    [window] the column menus of Import choices
   *[command-line] --column dbh=HEADER (or its number)
}
set-column = { $audience ->
    [window] the column menus of Import choices
   *[command-line] --column { $field }=HEADER
}
unset-column = { $audience ->
    [window] by setting that column to "not used"
   *[command-line] with --column { $field }=
}
set-columns-or-units = { $audience ->
    [window] the menus of Import choices
   *[command-line] --column, --unit
}
set-columns-and-units = { $audience ->
    [window] the column and unit menus of Import choices
   *[command-line] --column and --unit
}
set-feet = { $audience ->
    [window] choose ft in their unit menus in Import choices
   *[command-line] add --unit x=ft or --unit distance=ft
}
set-unit = { $audience ->
    [window] its unit menu in Import choices
   *[command-line] --unit { $field }=UNIT
}
set-size-units = { $audience ->
    [window] the unit menus of Import choices
   *[command-line] --unit { $field }=UNIT, --unit height=UNIT
}
set-degrees = { $audience ->
    [window] its unit menu in Import choices
   *[command-line] --unit azimuth=deg
}
set-plot = { $audience ->
    [window] the Plot menu
   *[command-line] --plot ID
}
set-visit = { $audience ->
    [window] the Visit menu
   *[command-line] --visit V
}
unset-visit-column = { $audience ->
    [window] set that column to "not used" in Import choices
   *[command-line] add --column visit=
}
set-status-column = { $audience ->
    [window] status in its menu in Import choices, and then its codes
   *[command-line] --column status={ $header } --status CODE=dead
}
set-latitude = { $audience ->
    [window] Latitude, under Light
   *[command-line] --latitude DEG
}
set-edges-open = { $audience ->
    [window] Edges, under Light
   *[command-line] --edges open
}
set-without-marked = { $audience ->
    [window] "As if the marked were felled", under Light
   *[command-line] --without-marked
}
set-stratum-areas = { $audience ->
    [window] their fields under Sample
   *[command-line] --stratum-area NAME=HA
}
set-plot-count = { $audience ->
    [window] Plots visited, under Sample
   *[command-line] --plot-count N
}
set-strata = { $audience ->
    [window] Strata, under Sample
   *[command-line] --strata COLUMN
}
set-tract-area = { $audience ->
    [window] Tract area, under Sample
   *[command-line] --tract-area HA
}
set-cruise-years = { $audience ->
    [window] Grow every plot
   *[command-line] --years N
}
set-plot-size = { $audience ->
    [window] Plot size
   *[command-line] --area M2 or --baf FACTOR
}
set-area = { $audience ->
    [window] Plot size in Import choices
   *[command-line] --area M2, --bounds, --plot-radius or --baf
}
set-fvs-design = { $audience ->
    [window] give the design under Plot size in Import choices
   *[command-line] give the design; FVS's default is --baf 40ft2 --nested-plot 12.7:13.489
}
set-true-density = { $audience ->
    [window] "Draw at true density"
   *[command-line] --true-density
}
set-site-factor = { $audience ->
    [window] the site factor on the Growth tab
   *[command-line] --site-factor F
}
set-site = { $audience ->
    [window] the age or the site index
   *[command-line] --age YEARS or --site-index M@YEARS
}
set-ingrowth = { $audience ->
    [window] Ingrowth on the Growth tab
   *[command-line] --ingrowth on|off
}
set-species-names = { $audience ->
    [window] the Species names of Import choices
   *[command-line] --species-name NAME=SPECIES
}
set-species-codes = { $audience ->
    [window] the Species codes menu of Import choices
   *[command-line] --species-codes SYSTEM
}
set-sheet = { $audience ->
    [window] the Sheet menu of Import choices
   *[command-line] --sheet NAME
}
set-crs = { $audience ->
    [window] Coordinate system in Import choices
   *[command-line] --crs EPSG:N
}
set-elevation-unit = { $audience ->
    [window] Elevations in Import choices
   *[command-line] --elevation-unit m or ft
}
set-outline = { $audience ->
    [window] File > Add a plot outline
   *[command-line] --outline FILE
}
set-image = { $audience ->
    [window] File > Add an aerial photograph
   *[command-line] --image FILE
}
set-scan = { $audience ->
    [window] the Scan drawer
   *[command-line] --scan airborne or terrestrial, --top-window, --min-height
}
set-terrain = { $audience ->
    [window] File > Add terrain
   *[command-line] --terrain FILE
}
set-encoding = { $audience ->
    [window] if it looks wrong, save the file as UTF-8
   *[command-line] --encoding NAME
}
set-default-species = { $audience ->
    [window] choose their species in Import choices
   *[command-line] --default-species NAME
}
set-density-column = { $audience ->
    [window] run the light command with --lad { $header }
   *[command-line] give --lad { $header }
}
set-species-file = { $audience ->
    [window] File > Add a species file
   *[command-line] --species FILE
}
set-cell-size = { $audience ->
    [window] "A pixel is" in Import choices
   *[command-line] --cell-size M
}
set-max-elevation = { $audience ->
    [window] "White is" in Import choices
   *[command-line] --max-elevation M
}
use-fewer-steps = { $audience ->
    [window] move the steps slider down
   *[command-line] use fewer --steps
}
use-one-tree = { $audience ->
    [window] choose "Add a file" in the Compare view
   *[command-line] use `standwalk fit`
}
list-forms = { $audience ->
    [window] "Add a form" lists them
   *[command-line] `standwalk forms` lists them
}

## Files and text

file-too-large = { $path }: larger than the limit of { $limit_mib } MiB unpacked; split it
damaged-gzip = { $path }: damaged gzip data ({ $reason }); pack or copy it again
output-is-input = { $path } is an input file and is never overwritten; choose another output name
damaged-data = damaged { $format } data; export or copy the file again
unknown-encoding = unknown encoding "{ $name }"; try utf-8, utf-16le, gbk or windows-1252
not-text = { $audience ->
    [window] this is not a text file; save it as CSV in UTF-8, or as .xlsx
   *[command-line] this is not a text file; save it as CSV or .xlsx, or name its encoding with --encoding
}
line-too-long = line { $line } is longer than the limit of 1 MiB; a table needs one row a line
cannot-read = cannot read { $path }: { $cause }
cannot-write = cannot write { $path }: { $cause }
cannot-write-output = cannot write the output: { $cause }
file-not-found = there is no such file or folder; check the name and the folder
file-forbidden = { $reason }; check the permissions or choose another folder
disk-full = { $reason }; free some space or choose another disk
output-closed = the output was closed
encoding-guessed = the text is read as { $encoding } ({ set-encoding })
damaged-utf8 = the text is read as UTF-8 with a few damaged characters ({ set-encoding })

## Tables and workbooks

unreadable-database = not a readable SQLite database ({ $reason }); copy it again, or export its tree table as CSV
foreign-table = this is in { $format } format, which is not read; export its table of trees as CSV or .xlsx
foreign-archive = this is a packed archive ({ $format }); unpack it, and open the tree list inside
foreign-raster = this is a picture or a raster ({ $format }), not a tree list; if it holds elevations, add it to a survey with { set-terrain }
foreign-cloud = this is a point cloud in { $format } format; give it that extension, so that it opens as one
foreign-keywords = this is an { $format } file; open the .tre file of the same name, or the database that it names
not-geo-json = this is JSON, but not a GeoJSON FeatureCollection ({ $reason }); export the trees as GeoJSON points or as CSV
unknown-tree-layout = this .tre file is in neither of FVS's usual layouts; put its .key file, with TREEFMT, beside it under the same name
fvs-keywords-read = the layout and the sampling design come from { $path }
too-many-columns = line { $line } has more than the limit of { $limit } columns; keep one tree a row
too-many-rows = more than the limit of { $limit } rows; split the file
too-many-cells = more than the limit of { $limit } cells or 1 GiB of text; drop unused columns
unreadable-text = unreadable text: { $reason }
unclosed-quote = line { $line }: a quotation mark opens and takes in the rows below; close or remove it
empty-file = the file is empty; it needs a header row and one row a tree
more-cells-than-headers = line { $line } and most others have more cells than the { COUNT($headers, "header", "headers") }. If commas are both the decimal mark and the separator, save the file with semicolons; otherwise name every column
fault-comment-mark = a comment mark
row-is-comment = read as a comment; remove the mark if it is a tree
summary-row = line { $line } ("{ $text }") is a summary row, not a tree
fault-misplaced-cells = misplaced cells
row-misplaced = its cells do not line up with the { $headers } headers, so the row is left out; look for a stray or missing separator
no-such-sheet = { $audience ->
    [window] no sheet "{ $sheet }"; choose one of { $sheets } with { set-sheet }
   *[command-line] no sheet "{ $sheet }"; choose one of { $sheets } with --sheet
}
no-sheets = the workbook has no sheets
sheet-read = read sheet "{ $sheet }"
sheet-too-large = sheet "{ $sheet }" passes the limit of { $cells } cells or { $columns } columns; split it
workbook-too-large = the workbook is larger than the limit of 1024 MiB unpacked; save the tree sheet as CSV
unreadable-workbook = not a readable workbook ({ $reason }); save it again as .xlsx or CSV, without a password

## Surveys

degree-columns = { $columns } as longitude and latitude on { $datum }, in metres from { $longitude }, { $latitude }
projected-columns = { $columns } as longitude and latitude on { $datum }, converted to { $crs }
guessed-zone-columns = { $columns } as longitude and latitude, converted to { $crs }, which is a guess that this older project keeps ({ set-crs })
plot-spellings-joined = these are taken for other spellings of a plot above them; if they are other plots, rename them: { $plots }
blank-counts = rows with no "{ $header }" count as one tree each: { $count }
convention-applies = { $name } conventions apply
column-found = going by its values, "{ $header }" is read as { $field } ({ set-column })
size-classes = "{ $header }" holds classes: each tree gets the middle of its own, flagged as estimated
code-for-missing = column "{ $header }": { $code } is far above the other values, so it is taken as a code for "not measured"; write NA there, or correct it
degrees-are-metres = { $columns } are too large for degrees, so they are read as map coordinates in metres ({ set-position-columns })
dead-by-remark = trees that "{ $header }" calls dead are read as dead, and all others as live; for other codes use { set-status-column }
rows-absent = rows that are no trees of this sample at this visit are left out: { $count }
dead-without-size = dead or removed trees that have no size are left out: { $count }
trees-not-at-visit = trees that have no diameter at this visit are left out: { $count }
no-column-to-filter = --where { $header }: there is no such column; the headers are { $headers }
no-row-passes = --where: no row has { $wanted } in "{ $header }"; it holds { $found }
rows-filtered = --where keeps { $kept } of { COUNT($all, "row", "rows") }
ambiguous-plot = "{ $plot }" names several plots; choose one with { set-plot }: { $plots }
plots-pooled = the stand is the mean of its sample plots, { $count } of which have rows
plots-kept-together = this project was saved with { $count } plots piled together, so it has no per-{ -land-name } figures; choose one with { set-plot }: { $plots }
ids-repeat = { $percent } % of the rows repeat another's id, and all are counted as trees. If they are other plots or visits, name that column with { set-columns-or-units }
positions-repeat = { $percent } % of the rows stand where another does, and all are counted as trees. If they are other plots or visits, name that column with { set-columns-or-units }
visits-found = trees repeat for each value of "{ $header }", so those are read as visits; if they are not, { unset-visit-column }
latest-visit = this is the latest visit, { $visit }; the plot has { $visits } ({ set-visit })
visits-kept-together = this project was saved with all its visits piled together, so it has no per-{ -land-name } figures; choose one with { set-visit }: { $visits }
no-visit-column = { $audience ->
    [window] no column tells visits apart, so there is no visit "{ $visit }"; name one with { set-plot-column }
   *[command-line] --visit { $visit }: no column tells visits apart; name one with --column visit=HEADER
}
no-such-visit = the plot has no visit "{ $visit }"; choose one with { set-visit }: { $visits }
no-plot-has-visit = no plot has a visit "{ $visit }"; leave out --visit to see them all
in-plots = in { $plots }
more-warnings = { COUNT($count, "more warning is", "more warnings are") } not shown; open a plot by itself to see all of its own
tallies-counted-out = the { COUNT($rows, "row counts", "rows count") } { COUNT($trees, "tree", "trees") }
too-many-trees = the counts add up to more than the limit of { $limit } trees; if they are per hectare, read them as per_ha
design-unused = the file gives each tree's expansion factor, so the plot size that you gave is not used for it; to use yours, switch off the per_ha or per_acre column
nested-plots-without-area = nested plots need the size of the largest too; give it with { set-area }
unusable-design = { $found } is no usable plot size; give another with { set-area }
fvs-default-design = the stand's sampling design is blank, so FVS's default applies: a 40 ft²/acre prism from 5 in up, and 1/300 acre below ({ set-area })
fvs-without-design = these are FVS tallies without their sampling design, so each tree counts alike, also in the means; open them with their .key file or FVS_StandInit table, or { set-fvs-design }
fvs-counts-per-acre = with no FVS_StandInit table, Tree_Count is read as trees per acre, and divided by the number of plots, { $plots }
capsis-without-trees = this Capsis inventory has no tree records; they need a comment above them that names the columns, such as "# Id X Y Dbh H"
column-preferred = { $field } is taken from "{ $header }", not from { $others } ({ set-column })
column-holds-text = "{ $header }" holds text, so it is not read as { $field }
not-a-crown-ratio = "{ $header }" runs to { $top }, which is no crown ratio: it is read as { $field } ({ set-crown-column })
no-such-column = { $audience ->
    [window] the column "{ $header }", which was read as { $field }, is not in the file; give it that header again, or open the survey anew. The headers are { $headers }
   *[command-line] --column { $field }={ $header }: there is no such column; the headers are { $headers }
}
no-size-column = no column gives a diameter, girth or height; name one with { set-dbh-column }. The headers are { $headers }
unit-unused = { $audience ->
    [window] the unit { $unit } has no effect, because no column is read as { $field }
   *[command-line] --unit { $field }={ $unit } has no effect, because no column is read as { $field }
}
not-a-workbook = { $audience ->
    [window] this is not a workbook, so it has no sheet "{ $sheet }"; open the file anew
   *[command-line] --sheet { $sheet }: this is not a workbook; leave the option out
}
columns-read = columns: { $columns } ({ set-columns-or-units })
feet-beside-metres = heights are in feet but positions are read as metres; if they are feet too, { set-feet }
columns-not-interpreted = kept but not read: { $headers }
status-from-sheet-name = going by the sheet's name, these trees are { $status }
no-usable-row = no row has a usable diameter or height; check { set-columns-and-units }. The first fault: { $first }
no-plot-column = { $audience ->
    [window] no column names the plots, so there is no plot "{ $plot }"; choose one with { set-plot-column }
   *[command-line] --plot { $plot }: no column names the plots; choose one with { set-plot-column }
}
no-such-plot = there is no plot "{ $plot }"; choose one with { set-plot }: { $plots }
fault-no-plot = an empty plot cell, which continues the plot above
plot-from-row-above = no plot is named, so the tree is taken to be in plot { $plot } like the one above
several-plots = the file holds { $count } plots; choose one with { set-plot }: { $plots }
plots-opened-together = the { $count } plots lie side by side and are opened together ({ set-plot }): { $plots }
half-a-position = "{ $header }" is half of a position, but no column gives { $field }; name it with { set-column }, or do without positions { unset-column }
fault-no-size = neither diameter nor height
row-without-size = left out: it has neither a diameter nor a height
azimuths-in-grads = { COUNT($count, "azimuth lies", "azimuths lie") } between 360 and 400, so the azimuths are read as grads ({ set-degrees })
unclear-crown-ratio = "{ $header }" has a median of { $median } and runs to { $top }, which fits a crown ratio neither as a fraction nor in percent; try { set-radius-column }, or { set-ratio-unit }
svs-index = this is an SVS index of other files and holds no trees; open one of them: { $files }
svs-without-units = there is no #UNITS line, so inches and feet are assumed
fault-field-count = the wrong number of fields
svs-field-count = left out: expected 23 fields (21 in the first format), found { $found }
svs-objects-left-out = objects that are not trees are left out: { $objects }
no-svs-record = no SVS record could be read: expected 23 fields a line (21 in the first format)
unknown-unit = unknown unit "{ $text }"; use mm, cm, dm, m, in, ft, m2, ha, acre, ft2, deg, grad or percent, with an optional factor as in 0.1in
column-without-unit = { $field }={ $header }
column-with-stated-unit = { $field }={ $header } [{ $unit }]
column-with-assumed-unit = { $field }={ $header } [{ $unit } assumed]
plot-with-rows = { $plot } ({ COUNT($rows, "row", "rows") })
positions-from = positions come from { $columns } ({ set-position-columns })
positions-on-terrain-from = positions come from { $columns }, which lie on the terrain ({ set-position-columns })
map-columns = "{ $first }", "{ $second }"
swapped-columns = { $columns } (in that order)
polar-columns = { $columns } as azimuth and distance from the plot centre
fault-bad-value = a bad value in "{ $header }"
bad-value = column "{ $header }": expected a number from { $low } to { $high } for { $field }, found "{ $found }"; treated as missing
bad-crown-value = column "{ $header }": expected a number from { $low } to { $high } (within the tree's height) for { $field }, found "{ $found }"; treated as missing
amount = { $value } { $unit }
unit-guessed = going by the values, { $field } is read as { $unit } ({ set-unit })

## Coordinate systems and maps

unknown-crs = "{ $text }" is no coordinate system that is known here; give its EPSG code, such as EPSG:25832, or its WKT
unsupported-crs = { $crs } is a system that cannot be converted here, to or from { $other }; bring both files into one system with a GIS
datum-shift = the datum shift from { $from } to { $to } is approximate: it is good to about { $accuracy_m } m
datum-shift-unknown = no datum shift from { $from } to { $to } is known here, so none is made and the layers may lie 100 m or more apart; bring the files onto one datum with a GIS
crs-borrowed = the positions are taken to be in { $crs }, like { $file }, on which they lie ({ set-crs })
crs-stated-in = the coordinate system is read from { $place }: { $crs }
positions-converted = lengths in { $from } are not true, so the positions are converted to { $to }
positions-not-in-crs = the positions cannot be in { $crs }, so their coordinate system is unknown; check the system, its zone and the columns ({ set-crs })
file-states-other-crs = the file states { $crs }, which holds; the system that you gave serves only files that state none
scale-is-off = lengths in { $crs } are off by up to { $percent } % at this place; for better, convert the survey to a local grid with a GIS
the-terrain = the terrain
the-cloud = the cloud
the-photograph = the photograph
the-outline = the outline
layer-taken-to-be-in = { $layer } is taken to be in { $crs }, in which it lies on the stand
layer-in-degrees = this is in longitude and latitude, but the trees ({ $trees }) are in no known coordinate system; give theirs with { set-crs }
layer-misses-trees = { $layer } ({ $extent }) misses the trees ({ $trees }). If they are in another coordinate system, give it with { set-crs }; if the survey has map coordinates too, choose them with { set-position-columns }
layer-needs-crs = { $layer } ({ $extent }) states no coordinate system, and misses the trees if it is in theirs, { $crs }; give its own with { set-crs }
layer-lies-elsewhere = in { $crs }, { $layer } ({ $extent }) misses the trees ({ $trees }); choose a file that covers the stand
elevations-taken-in-map-unit = { $layer } does not state the unit of its elevations, so they are taken to be in feet, like its map ({ set-elevation-unit })
bad-world-file = { $path } is no world file; it should hold six numbers, one on each line
bad-gdal-metadata = GDAL's metadata, which may scale the values, cannot be read ({ $reason }); export the raster again
unsupported-raster = this raster is in { $format } format, which is not read; convert it to GeoTIFF with a GIS or with gdal_translate
raster-by-control-points = the raster is placed only by control points; warp it with a GIS or with gdalwarp
tiff-without-plain-numbers = the TIFF has no cells, or holds complex numbers; export it again with real ones
not-a-photograph = an aerial photograph must be a GeoTIFF, or a PNG or JPEG with a world file
photograph-unplaced = nothing says where this photograph lies; export it as a GeoTIFF, or put its world file (.tfw, .jgw or .pgw) beside it
no-tiles-in-folder = the folder { $path } holds no .tif, .asc, .las or .laz file
no-point-features = this layer has no points, and a tree list needs one for each stem; if it is the plot's outline, add it to a survey with { set-outline }
features-not-points = features that are no single points are left out: { $count }
too-many-features = the layer has more features than the limit of { $limit }; clip it to the stand
damaged-shapefile = the Shapefile is damaged ({ $reason }); copy or export it again, with all its parts
shapefile-without-table = the Shapefile's .dbf, which holds the trees' sizes, is missing; put it beside the .shp
shapefile-parts-differ = the Shapefile has { COUNT($shapes, "shape", "shapes") }, but its .dbf has { COUNT($rows, "row", "rows") }, so they cannot be paired; export it again
several-shapefiles = the archive holds several Shapefiles ({ $names }); unpack it, and open one
package-still-open = another program has the GeoPackage open, so its latest edits may be missing; close it there, and open it again
outline-from-polygon = the file's one polygon, of { $area } { -area }, is taken for the plot's outline ({ set-outline })
no-polygon = there is no outline here; give a polygon in GeoJSON, a Shapefile or a GeoPackage, or three or more corners as CSV under x_m and y_m
row-not-a-corner = line { $line }: expected the x and y of a corner
several-polygons = { $count } polygons could be the plot's; keep only the right one, or merge them into one, with a GIS
polygon-chosen = of the { $count } polygons that hold trees, that of { $area } { -area } is taken for the plot's outline
outline-crosses-itself = the outline crosses itself, so it has no true area; list its corners in their order around the plot

## Terrain

level-ground = no terrain is given: the ground is level, and ground_m is 0 ({ set-terrain })
colour-tiff = this is a colour picture, not an elevation model; choose the one-band DEM, or lay this on the ground with { set-image }
cloud-ground-guessed = the cloud has no ground class around the stand, so the lowest point of each square metre is taken as ground
false-elevations = the terrain has { COUNT($count, "cell with an elevation", "cells with elevations") } that cannot be, such as { $example } m; each is taken as a hole, and filled
no-possible-elevation = no cell around the stand holds an elevation that land can have, as { $example } m shows; choose a DEM that covers it, or check the unit ({ set-elevation-unit })
terrain-coarsened = the stand is so large that the terrain is read at one cell in { $cell_m } m
mixed-terrain = the terrain is given both as rasters and as clouds; choose one kind
tile-without-place = nothing says where this tile lies, so it cannot be joined to others; put its world file beside it
picture-values-are-elevations = the picture's grey values are taken as elevations ({ set-max-elevation })
world-file-ignored = the heightmap's world file puts it far from the trees, so that file is ignored
grid-value-not-a-number = line { $line }: expected a number, found "{ $found }"
grid-header-missing = the grid's header has no { $name }; add that line
grid-size-mismatch = the header promises { $columns } by { $rows } = { $expected } values, but there are { $found }; export the grid again
unreadable-tiff = unreadable TIFF ({ $reason }); export it again as a one-band GeoTIFF, with LZW, deflate or no compression
raster-size = a raster of { $columns } by { $rows } cells is empty or past the limit of { $limit } cells; crop it to the stand
raster-geometry = the raster's corner or cell size is not a usable number; export it again
raster-all-nodata = every cell is nodata; choose a raster that holds elevations
unreadable-heightmap = unreadable image ({ $reason }); save it again as PNG
heightmap-stretched = the heightmap has no coordinates and is stretched over the plot, { $plot } ({ set-cell-size })
heightmap-top-guessed = white in the heightmap is taken as { $top_m } m, which is a guess ({ set-max-elevation })
not-terrain = terrain needs a GeoTIFF, an ASCII grid, a PNG, or points under the headers x, y and z; the headers here are { $headers }
fault-no-terrain-point = no terrain point
row-not-a-terrain-point = left out: expected numbers for x, y and z
no-ground-points = there are no ground points; terrain needs at least one x, y, z
no-terrain = no terrain is given: ground_m is 0, and the relief in pictures is made up ({ set-terrain })
trees-off-terrain = { $off } of { $count } trees stand past the terrain's edge or on its holes; the ground is continued under them
ground-from-survey = the ground is drawn through the survey's own elevations ({ set-terrain }, or flat)
fault-stray-elevation = a stray elevation
stray-elevation = the elevation { $elevation_m } m is far from its neighbours', so theirs is used
heightmap-at-origin = the heightmap's south-west pixel is at 0, 0
heightmap-centred = the heightmap is centred on the plot

## Species, estimates and the plot

trees-lean = { COUNT($count, "tree is", "trees are") } drawn leaning by { $header }, taken as degrees from the vertical; figures and light take every tree as upright
lean-without-bearing = { COUNT($count, "of them leans", "of them lean") } toward a random bearing; a column lean_azimuth_deg would give the true one
lean-unusable = { COUNT($count, "tree is", "trees are") } drawn upright, since { $header } holds no angle from 0 to 60 degrees
area-from-few-stems = The area is only inferred from the stems, and from so few that per-{ -land-name } figures may be far too high; give it with { set-area }.
some-species-blank = trees with no species are drawn as a generic { $habit }: { $count }
code-system = the species are read as { $system } codes ({ set-species-codes })
no-such-code-system = there is no system of species codes "{ $name }"; choose one of { $names }
unknown-species-chosen = "{ $name }" is to be read as "{ $meaning }", which is no known species; give its Latin name, or conifer or broadleaf
other-broadleaves = drawn as a generic broadleaf: { $species }
stems-fill-no-plot = the stems stand in separate groups or rows, so no plot's area can be inferred from them
basal-area-too-high = the basal area comes to { $basal_area } { -area }/{ -land }, which hardly any forest has. Check the unit of DBH, the plot's area, and whether several plots or visits are piled together ({ set-columns-or-units }; { set-area })
stems-too-few = there are only { $stems } trees per { -land-name }; check that the area is the plot's, and its unit ({ set-area })
trees-without-factor = { COUNT($count, "live tree has", "live trees have") } no expansion factor, and no figure but the number of trees counts such a tree; fill in the factor of { $ids }
bounds-overrule-factors = with the outline that you gave, every tree counts alike, though the file's trees stand for different numbers; leave it out to use their expansion factors
giant-tree = this stem is { $dbh } { -diameter } thick and the next { $next } { -diameter }; it is kept, so check that it is no slip
records-stand-for-more = each record is drawn once, though the { $records } stand for { $trees } trees on such a plot ({ set-true-density })
copies-drawn = { COUNT($copies, "copy is", "copies are") } made of the { COUNT($records, "record", "records") } and placed at random on { $area } { -land }, flagged as "copy"
nothing-to-copy = no record stands for many trees, so none is copied
invalid-species-file = { $reason }
newer-species-file = this species file is from a newer Standwalk; upgrade to read it
species-entry-count = expected from 1 to 60000 [[species]] entries
unknown-like = like = "{ $like }" names no known species; `standwalk species` lists them
out-of-range = { $name } is { $value }; expected a number from { $low } to { $high }
matched-by-genus = species matched by genus only: { $species }
no-species-given = no species are given, so all trees are a generic { $habit } ({ set-default-species })
unmatched-species = unmatched species, drawn as a generic { $habit }: { $species } ({ set-species-names }, or { set-species-file })
fault-stray-position = a stray position
stray-position = tree "{ $id }" at { $x }, { $y } is far from all the others; it is kept, but does not count toward the plot's extent
placed-at-random = { COUNT($count, "tree has no position and is", "trees have no position and are") } placed at random, flagged as estimated ({ set-x-column })
shared-position = { $count } trees all stand at { $x }, { $y }, which is taken to mean that they have no position
no-trees = the stand has no trees
synthetic-stand = this stand is synthetic: no tree in it was measured
no-such-stand = { $audience ->
    [window] there is no file "{ $path }"; choose one with File > Open
   *[command-line] there is no file or command "{ $path }"; the built-in stands are fir-plot, mixed-slope and orchard, and --help lists the commands
}
empty-bounds = { $audience ->
    [window] the plot's bounds enclose no usable area; correct Plot size in Import choices
   *[command-line] the plot's bounds enclose no usable area; give two opposite corners, as in --bounds 0,0,50,50
}
bounds-miss-trees = no tree is within the bounds ({ $bounds }); the trees lie in { $trees }
cloud-draped = the cloud's z is taken as height above the ground
form-unusable = trees of the form "{ $form }" are drawn in the usual style: { $reason }
bad-colour = expected a colour such as "#4a6a25", found "{ $text }"
estimated = { $field } is estimated for { COUNT($count, "tree", "trees") }: { $sources }
estimated-beside-measured = { $field } is estimated for { COUNT($count, "tree", "trees") } ({ $measured } measured): { $sources }
estimated-by = { $count } by { $source }
fit-to-own-species = a fit to this survey's trees of the same species
fit-to-all-species = a fit to this survey's trees of all species
model-for = { $model } for { $latin }
model-borrowed = { $model } borrowed from { $latin }
jucker-equation = Jucker's equation from height and crown width
fvs-curve = the FVS Southern curve
curve-through-mean-tree = the TreeGrOSS curve through the mean measured tree,
bechtold-model = Bechtold's model
treegross-model = TreeGrOSS
silva-model = SILVA
usual-crown-shape = the species' usual crown shape
area-inferred = The area is only inferred from the stems, so per-{ -land-name } figures run high; give it with { set-area }.
no-area = The plot's area is unknown, so there are no per-{ -land-name } figures; give it with { set-area }.
trees-outside-bounds = { COUNT($count, "live tree outside the bounds is", "live trees outside the bounds are") } left out.
synthetic-figures = This stand is synthetic: no tree in it was measured.
hegyi-radius = hegyi counts live trees within { $radius_m } m; no index has an edge correction
thinning-missed-share = { $percent } % was felled and not { $wanted } %: the nearest that whole trees, the limits and the trees to keep allow

## Growth

too-far-ahead = A stand grows for at most { $limit } years, and this one starts in year { $first }. Ask for fewer years.
grown-too-thin = many stems are under { $dbh } { -diameter }; the model was fitted to hardly any so thin, and may kill them too fast
deaths-calibrated = trees died { $factor } times as often as the model's own
report-without-pictures = the report has no pictures: { $reason }
volume-equations = volume is wood from 7 cm, by Bergel's form factors: beech's for broadleaves and spruce's for conifers
own-volume-equation = these have an equation of their own, for the whole stem: { $species }
biomass-equations = biomass is dry mass above ground, from DBH alone by one published equation for each group of species; single plots differ from it by 10 to 40 %. Carbon is 50.4 % of it in conifers and 46.4 % in broadleaves
expected-years = expected a whole number of years from 0 to { $most }
growth-model = the growth and death coefficients are Standwalk's own, fitted to Eurasian plots and not published; no storm, fire or pest is modelled
growth-needs-area = growth depends on how dense the stand is, and the plot's area is unknown; give it with { set-area }
growth-borrowed = these species grow by coefficients that are borrowed from a group of others: { $species }
species-in-group = { $species } ({ $group })
grown-too-thick = from year { $year } this is an extrapolation: the trees are thicker than on nearly all the plots behind the model
grown-too-long = past year { $years } this is an extrapolation: the model has been tested on no longer series
site-given = the site factor is { $factor }, as given
calibrated = calibrated on { $trees } trees from { $first } to { $second }: diameters grew { $factor } times as fast as is usual for the site
cannot-calibrate = not calibrated, since the earlier visits have no years or too few of the same trees ({ set-site-factor })
operation-too-late = a felling or planting in year { $year } comes after the last year, { $last_year }; raise --years
too-many-recruits = some { $count } seedlings and saplings would come up on so large an area; choose fewer years or a smaller plot, plant fewer, or switch them off with { set-ingrowth }
seedlings-unfounded = from year { $year } the stand has seedlings; no data lie behind how many come up, or how they grow and die until they are some metres tall; they count among the stems, and lower the mean DBH
no-seed-trees = the felling of year { $year } makes room for seedlings, but none come by themselves, since no tree is thick enough to bear seed ({ $dbh } { -diameter })
establishment-unfounded = the map of establishment rests on rules that were never compared with measured seedlings; judge patches by it, and not single spots
seedlings-borrowed = the seedlings of { $species } are taken to need what those of { $model } do
retired-growth-keys = these keys of your species file no longer set how a stand grows: { $keys }; give asymptote_m, height_rate and basal_area_per_m instead, or the site with { set-site }
site-index-of = a site on which { $species } has a top height of { $height } { -length } at { $age } years
site-by-index = the forecast rests on the site index that you gave, which means { $site }
site-by-age = the forecast rests on a top height of { $top } { -length } at { $age } years, which means { $site }
site-by-table = the forecast rests on your yield table, which means { $site }
site-by-visit = the forecast rests on the growth since an earlier visit, which means { $site }
site-unknown = nothing tells the site, so the forecast assumes { $site }; give { set-site }
impossible-age = an age of { $age } years is impossible for { $species } with a top height of { $top } { -length }; expected { $low } to { $high } years
impossible-site-index = a top height of { $height } { -length } at { $age } years is impossible for { $species }; expected { $low } to { $high } { -length }
age-column-passed-over = the survey's ages are not used: { $reason } ({ set-site })
age-without-heights = the age does not tell the site, since no height of the leading species was measured; measure a few, or give a site index ({ set-site })
age-of-uneven-stand = the stand seems uneven-aged, so the age is taken to be that of its dominant trees; if they once grew in shade, the site is better than this says
site-of-young-stand = so young a stand tells little of its site, so the site is taken only { $percent } % of the way from the usual one to that which its height suggests
level-by-diameters = the stems are thicker or thinner than their height and their number would suggest, so diameters grow { $factor } times as fast as is usual for the site ({ set-site-factor })
no-such-species = there is no species "{ $name }"; give its Latin name, such as Picea abies, or add it with { set-species-file }
steered-by-table = { $species } follows the yield table { $name }, in which class { $class } is the nearest
yield-table-without-stems = the yield table steers heights alone; to steer diameters too, it needs stems_per_ha and basal_area_m2_ha
yield-table-needs-site = the yield table has several classes, and nothing tells which is this stand's; give { set-site }
not-a-yield-table = a yield table needs the columns age and top_height_m, but this one has { $headers }
yield-table-too-long = a yield table may have { $limit } rows; keep only those of this species
yield-table-too-short = a yield table needs heights for at least { $least } ages of one class
yield-table-repeats-age = this class already has the age { $age }; keep one species in the file, and name each class in a column yield_class
in-table-line = line { $line }
expected-planting = expected YEAR:SPECIES:STEMS_PER_HA, such as 0:spruce:2500
expected-site-index = expected a top height in metres and its age, such as 28@100
growth-without-positions = the trees are no full map of the plot, or too crowded to use as one, so they compete by size alone
no-deaths = no tree dies, as asked
deaths-by-luck = whole trees die, each by its own luck, which is the same in every scenario
deaths-by-share = each record stands for fewer trees as they die; to see single trees die, use { set-true-density }
ingrowth-on = saplings grow in at 7.5 cm, by a rough rule ({ set-ingrowth })
ingrowth-off = no saplings grow in ({ set-ingrowth })
recruits-not-found = young trees that were marked by hand no longer come up, since the site, the model or an earlier year has changed ({ $count }); their marks and fellings stay in the project
felled-trees-had-died = these trees had died before their felling, and add nothing to the harvest ({ $count }): { $ids }
too-many-tree-years = a stand this large can be grown for at most { $years } years; choose fewer years, or a part of it
no-such-growth-group = there is no growth group "{ $name }"; the groups are { $groups }
no-such-scenario = there is no scenario "{ $name }"; the project has { $names }
too-many-scenarios = a project can have { $limit } scenarios; remove one first
scenario-name-taken = a scenario needs a name of its own, and "{ $name }" is none; choose another
in-year = in year { $year }: { $message }
expected-thinning = expected YEAR:METHOD:AMOUNT, such as 10:below:25, 10:crop:24m2 or 10:below:600stems; the methods are below, above, crop, target and structure
target-needs-dbh = thinning to a target diameter needs --target-dbh CM
thinning-needs-share = give the share of the basal area to fell with --remove PERCENT

## Light

light-needs-latitude = the stand's coordinates do not tell its latitude; give --latitude DEG, with south negative
latitude-assumed = the stand's latitude is unknown, so its light is that of { $latitude_deg }° north; give it with { set-latitude }
latitude-of-stand = the latitude, { $latitude_deg }°, comes from the stand's coordinates
latitude-differs = the latitude is given as { $given }°, but the stand's coordinates lie at { $own }°
light-of-whole-year = the light is that of the whole year, with every crown in leaf
light-of-season = the light is that from { $first } to { $last }, with every crown in leaf
season-is-dark = no light comes in that season; choose other days, or check the latitude
radiation-estimated = the radiation above the canopy is estimated from the latitude for a west European sky, so energies are rough
not-radiation = a table of radiation needs the headers month, global_mj_m2 (or global_kwh_m2) and diffuse_share; the headers here are { $headers }
month-twice = line { $line }: each month from 1 to 12 needs just one row; give the mean of several years
month-missing = month { $month } has no row; each from 1 to 12 needs one
cell-out-of-range = { $header } is "{ $cell }", and must be a number from { $low } to { $high }
impossible-light-setting = the project's { $name } under [light] is impossible; correct it there, or remove its line
light-of-pile = these are several plots or visits on top of each other, so they have no light; choose one
light-needs-true-density = the records stand for more trees than are drawn, so their shade is not the stand's; use { set-true-density }
light-needs-area = the trees have no positions and the plot no area, so its light is unknown; give the area with { set-area }
light-needs-positions = too many trees were placed at random to tell the light at a point or on a tree; only the plot's mean can be given
light-of-scattered-trees = { COUNT($count, "tree is", "trees are") } placed at random, so only the mean light tells anything of the stand; the map's pattern is made up
light-of-estimated-crowns = the light rests on estimated heights or crowns for { $count } of the { $all } surveyed live trees; it was checked only with measured ones
light-of-airborne-scan = a scan from the air misses the trees under the canopy, so the floor comes out too bright
light-without-outline = the trees fill no plot, so nothing beyond them casts shade; if the forest goes on, give its outline with { set-outline }
light-with-open-edges = nothing beyond the mapped trees casts shade
repeat-needs-outline = a plot can repeat only if it has an outline; give it with { set-outline }
plot-cannot-repeat = the plot is too narrow to repeat around itself; give a wider outline, or use { set-edges-open }
light-with-repeats = the same forest is taken to go on: the plot repeats on every side. For a stand in open land, use { set-edges-open }
light-with-fill = the same forest is taken to go on: copies of the trees fill the empty { $percent } % of the plot's rectangle, which repeats on every side. For a stand in open land, use { set-edges-open }
light-outline-inferred = the light is for an outline that is inferred from the stems ({ set-outline })
light-of-small-plot = the plot is about { $width } { -length } wide and its trees are { $top } { -length } tall, so most of its shade comes from beyond it and is assumed
light-on-slope = the ground falls { $slope_deg }° toward { $aspect_deg }°; the sky within { $least_deg }° of that slope is left out, and hills beyond cast no shade
light-on-level-ground = the light is that on level ground, since no terrain is given
light-with-marked = the { COUNT($count, "tree that is marked to fell still casts", "trees that are marked to fell still cast") } shade ({ set-without-marked })
light-without-marked = the { COUNT($count, "tree that is marked to fell casts", "trees that are marked to fell cast") } no shade
light-accuracy = the light is modelled, and is good for comparing thinnings. On the sensors that it was tuned on, its typical error at a point is about ±0.07 (7 percentage points). A plot's measured mean predicts a point at least as well
light-cells-too-wide = { $audience ->
    [window] no cell of { $cell_m } m has its middle in the plot; check Plot size in Import choices
   *[command-line] no cell of { $cell_m } m has its middle in the plot; give a finer --resolution
}
light-cells-too-narrow = that would be too many cells; give a --resolution of at least { $least_m }
no-density-column = --lad needs a number or one of the stand's other columns, and "{ $name }" is neither; they are { $headers }
density-column-unused = the column { $header } is not used, since it is likely another model's setting; to use it, { set-density-column }
density-of-column = { COUNT($count, "crown has its", "crowns have their") } leaf area density from the column { $header }
density-of-species = { COUNT($count, "crown has its", "crowns have their") } leaf area density from a species file
density-assumed = { COUNT($count, "crown is", "crowns are") } taken to hold { $density } m² of leaf in a m³, whatever the species
not-sensors = a table of points needs the headers x_m and y_m, and may have id and height_m; the headers here are { $headers }
sensors-without-heights = the points have no column height_m, so they lie on the ground; add it, or give --height M
fault-no-sensor = no usable point, and so no light
sensors-miss-plot = the points ({ $points }) miss the plot ({ $plot }); give them in the stand's coordinates
sensors-beyond-plot = these points are too far from the plot to have a value: { $ids }
sensors-outside-outline = these points are outside the plot's outline, where trees may be copies: { $ids }
report-lacks-light = the report has no light: { $cause }
no-light-map = there is no light map yet; show it under Light, and wait until it is finished
writing-crashed = the file was not written, because of a fault in Standwalk. Your work is still open. The details are in { $log }

## Point clouds

cancelled = it was cancelled
habit-guessed = the crown's shape is a { $habit }'s, which gives the tree its habit and leaves ({ set-scan-species })
wood-traced = the points look like bare wood, which is traced; they show the radius of { $percent } % of its volume ({ set-leaf-on })
branches-grown = the branches are grown to explain the points, so their number, length and volume are not measurements
unknown-scan-species = the species { $name } is not known; `standwalk species` lists them
scan-shows-no-ground = the scan's lowest points are too steep to be ground. If its ground was removed, give it with { set-terrain }; for one tree { use-one-tree }
scan-is-small = the scan covers only { $area } { -area }, so its per-{ -land-name } figures say little about the stand
scan-too-small = the scan covers only { $area } { -area }, so it is hardly a stand. For one tree { use-one-tree }; otherwise say what kind of scan it is ({ set-scan })
scan-has-no-area = the scan covers less than a square metre, so it holds no stand; check its unit, or { use-one-tree } for one tree
scan-too-wide = the scan ({ $extent }) is too wide to find trees in at once; cut it into tiles, or remove any stray points
scan-stops-short = the scan ends { $height } { -length } above the ground, so heights and crowns are estimated from DBH
correction-does-not-fit = the correction at { $x }, { $y } finds no tree or no points there now; it is kept, but does nothing
not-a-canopy-model = this raster is no canopy height model, since it is smooth, in colour or not placed; if it is terrain, add it to a survey with { set-terrain }
surface-model-needs-terrain = this raster holds elevations, and not heights above the ground; give the bare ground under it with { set-terrain }
trees-detected = { COUNT($count, "tree is", "trees are") } found in the scan, which is read as { $route } ({ set-scan })
trees-from-canopy-model = the raster is read as a canopy height model, in which { COUNT($count, "tree is", "trees are") } found ({ set-scan })
ground-filtered = the scan has no ground class, so the ground is found from its lowest points
no-trees-detected = no tree is found in this scan; check that z is up and in metres, and how it is read ({ set-scan })
sizes-from-stems = DBH is measured on the stems. Hidden stems are missed, and a height or a crown may be partly a neighbour's
understorey-unseen = from the air, trees under the canopy are not seen, so stems and basal area run low. DBH is estimated from height and crown width, and crown bases are uncertain
survey-misses-scan = no mapped tree of the survey ({ $survey }) stands in the scan ({ $scan }); if they are in different coordinate systems, give the survey's with { set-crs }
surveyed-trees-outside-scan = { COUNT($count, "surveyed tree stands outside the scan, and counts", "surveyed trees stand outside the scan, and count") } as missed
only-scans-have-clouds = this stand is no scan, so it has no points to export; choose another format
not-a-scan = { $path } is no scan; give a point cloud, a canopy height GeoTIFF, or a project of one
too-many-points = the cloud has more points than the limit of { $limit }; crop or thin it
no-coordinate-fields = it has no fields x, y and z
tree-ids-renumbered = { COUNT($count, "tree id is no plain whole number", "tree ids are no plain whole numbers") }, so such trees are numbered from { $first } in the order of their ids
cloud-outside-its-crs = the points cannot be in { $crs }, so only its unit is used, and their place is unknown
point-outside-crs = the point at { $x }, { $y } cannot be in this coordinate system; mend or remove the stray points
no-such-cloud-tree = no point has the tree id { $id }; the cloud has { COUNT($count, "id", "ids") }
cloud-is-a-plot = { $audience ->
    [window] this is a plot of { $count } segmented trees; open it as a stand with File > Open
   *[command-line] this is a plot of { $count } segmented trees; choose one with --tree-id, or open it as a stand
}
too-few-points = the cloud has { COUNT($count, "point", "points") } above the ground; a tree needs at least { $least }
cloud-without-ground = the cloud has no ground, so the tree starts at its lowest point{ $audience ->
    [window] {""}
   *[command-line] {" "}(--ground Z)
}
cloud-is-flat = the cloud is flat or a line ({ $height_m } m tall, { $width_m } m wide), so it is no tree; check that z is up and in metres
cloud-too-tall = the tree would be { $height_m } m tall; check that the cloud is in metres and has no stray points
cloud-is-unsegmented-plot = this is an unsegmented plot ({ $width_m } by { $depth_m } m), not one tree. Open it as a stand, which finds its trees, or cut one tree out
cloud-shows-several-stems = the cloud shows { $count } separate stems, which are fitted as one tree, so its figures mean little. Open it as a stand, which finds its trees, or cut one tree out
empty-cloud = the cloud is empty; it needs points with x, y and z
point-not-finite = point { $point } has the coordinates { $x } { $y } { $z }; remove points that are not finite or not in metres
damaged-cloud = the { $format } file is truncated or damaged ({ $reason }); copy or export it again
cloud-line-not-a-point = line { $line }: expected numbers for x, y and z, found { $found }; mend or remove the line
scan-trees-left-out = left out, because their height is not between 0.3 and { $limit_m } m: tree ids { $ids }
sizes-from-scan = position, height and crown come from each tree's points; DBH is estimated from them by Jucker et al. 2017
points-missing = { $found } of { $promised } points
header-past-end = its header points past its end
too-short-for-elements = too short for { $count } elements
scan-taken-as-normalised = the cloud has no ground class; z is taken as height above the ground
scan-without-ground = the cloud has no ground class; each tree starts at its lowest point ({ set-terrain })
stem-width-measured = the stem's width, { $width_m } m, is measured on the stem's points
stem-width-estimated = the stem's width, { $width_m } m, is estimated from height and crown width (Jucker et al. 2017)

## Grammars

in-dialect = read as { $dialect }: { $reason }
unsupported-feature = "{ $feature }" is not supported; remove it, or write it with rules and constants
no-such-include = there are no shared rules "{ $name }"; include zones, dominance or pear-foliage
context-in-instant-rule = a decomposition or interpretation rule cannot have a context; make it a production
no-such-segment = there is no segment { $segment } to cut: after step { $step } the plant has { $count }, numbered from 0; --steps { $step } --skeleton F.csv lists them
cuts-missed = cuts that find no branch where they were made: { $count }, the first after step { $step }. They are kept, and have no effect
cut-after-last-step = a cut after step { $step } has no effect, since the plant grows only to step { $steps }; give more --steps
expected-cut = expected STEP:SEGMENT or STEP:SEGMENT:KEEP, with KEEP from 0 to 1, such as 3:14:0.5
expected-tie = expected STEP:SEGMENT:ANGLE or STEP:SEGMENT:ANGLE:BEARING, with ANGLE from 0 to 180, such as 3:14:60
responses-are-qualitative = the tree's answers to cuts are qualitative and our own; they are fitted to no measurements
too-many-steps = { $steps } steps are more than the limit of { $limit }; { use-fewer-steps }
too-much-derivation = by step { $step } the derivation has handled more than the limit of { $limit } modules; { use-fewer-steps }
too-many-modules = at step { $step } the string passes the limit of { $limit } modules (or three parameters to each); { use-fewer-steps }
rule-not-finite = at step { $step } this rule gives a number that is not finite; look for a division by zero, a root of a negative number or runaway growth
expression-too-complex = this expression passes the limit of { $levels } levels or { $operators } operators; simplify it
unknown-function = "{ $name }" is no function with that many arguments; see the grammar reference
unknown-name = unknown name "{ $name }"; add it to the predecessor's parameters or #define it
number-not-finite = "{ $text }" is not a finite number
no-such-form = there is no form or file "{ $name }"; did you mean { $nearest }? { list-forms }
steps-out-of-range = { $steps } steps are outside the limit of 0 to { $limit }; { use-fewer-steps }
no-such-define = { $audience ->
    [window] the grammar has no #define { $name }; it has: { $known }
   *[command-line] --set { $name }: the grammar has no such #define; it has: { $known }
}
no-axiom = there is no axiom; add a line such as "axiom: A"
constant-out-of-range = expected a number from { $low } to { $high }, found { $value }
constant-not-finite = this is not a finite number; look for a division by zero
not-a-constant = expected a constant; random numbers and `step` belong in rules
second-axiom = this is a second axiom; keep one
newer-grammar = this grammar is from a newer Standwalk; upgrade to read it
unknown-tropism = expected none, classical or taper
unknown-directive = unknown directive "#{ $name }"; use #define, #module, #include, #decomposition, #interpretation, #production, #depth, #ignore, #consider, #steps, #angle, #length, #radius, #species, #tropism, #force, #influence, #stiffness or #susceptibility. Comments start with //
not-a-rule = expected a rule such as "A -> F[+A]", an axiom or a #directive; to continue a line, indent this one
bad-predecessor = a rule replaces exactly one module, and never a bracket; declare longer names with #module
bad-weight = a weight is a finite number, 0 or more
repeated-parameter = "{ $name }" names two parameters; rename one
unopened-branch = this "]" closes no branch; remove it or add a "["
unclosed-branch = this "[" is never closed; add a "]"
takes-no-parameters = "{ $name }" takes no parameters
too-many-module-kinds = a grammar has at most 60000 kinds of module, each with at most 32 parameters
force-not-finite = this is not a finite number
bad-force = --force { $text }: { $reason }; give three numbers such as 0,0,-1
unclosed-comment = this comment is never closed; end it with */
expected = expected { $wanted }, found { $found }
branches-too-deep = branches nest deeper than the limit of { $limit }; { use-fewer-steps }
too-many-segments = the plant has more than the limit of { $limit } segments and organs; { use-fewer-steps }
plant-too-large = the plant grows past the limit of a million kilometres; { use-fewer-steps } or smaller factors
unknown-grammar-species = #species { $name } is not known; `standwalk species` lists them
too-many-parts-to-draw = { $parts } segments and organs are more than the limit of { $limit } for a mesh; { use-fewer-steps }
tree-not-in-stand = this tree is not in the open stand; pick another
the-end = the end
end-of-line = the end of the line
operator-or-end = an operator or the end of the line
any-name = a name
any-module = a module
any-module-name = a module name
any-parameter-name = a parameter name
any-operand = a number, a name or "("

## Writing files

export-without-crs = the stand's coordinate system is unknown, so a GIS cannot put this file on a map ({ set-crs })
glb-too-large = { $audience ->
    [window] { $path }: the stand passes the 4 GB that a .glb can hold; export it as .obj
   *[command-line] { $path }: the stand passes the 4 GB that a .glb can hold; use --detail low, --style solid or .obj
}
not-a-mesh-file = { $path }: a mesh file ends in .glb or .obj
no-such-style = there is no style "{ $name }"; choose one of { $styles }
unreadable-picture = { $path }: unreadable picture ({ $reason }); use PNG or JPEG
wrong-extension = { $path }: the output's name must end in { $extension }
wrong-extension-of-several = { $path }: the output's name must end in { $extensions } or { $last }

## Projects

trees-not-found = the survey no longer has these trees, or not at their saved position and size: { $trees }. Their marks and fellings are not applied, and stay in the project in case the trees come back
trees-found-by-row = this project is of format 1, which knew trees by their row, and the survey has no id to check the rows by. If it has been sorted or edited since the project was saved, the marks and fellings are on the wrong trees, so look at these before saving: { $trees }
trees-relabelled = these trees have other ids now, and their marks and fellings follow their position and size: { $trees }
trees-remeasured = these trees have another size or a slightly different position now, and their marks and fellings follow their id: { $trees }
tree-at = the tree at ({ $x } { $y })
tree-of-dbh = a tree of { $dbh } { -diameter }
tree-of-height = a tree { $height } { -length } tall
tree-in-row = row { $row }
project-without-stand = { $path } holds compare slots and no stand; open it in the window with: standwalk { $path }
project-lacks-tree = a command names tree { $number }, but no [[tree]] has that number; mend the project or open the survey again
project-tree-twice = two [[tree]] entries have the number { $number }; mend the project or open the survey again
cannot-save-project = cannot save { $path }: { $reason }
invalid-project = not a valid project; mend it or open the survey again. { $reason }
newer-project = this project has format version { $version }, from a newer Standwalk; this one reads up to { $newest }. Upgrade to open it
project-of-pipe = { $path } is a pipe, so a project could not read it again. Save the survey as a file, and open that
unknown-project-keys = { $path }: these keys mean nothing in a project, and are ignored: { $keys }. Check their spelling
project-changed-outside = { $path } has been changed by something else since it was opened here
old-project-kept = { $path } held work that the new project lacks, so the old file is kept as { $kept }
project-file-missing = cannot read { $path }: the project needs it, but there is no such file. If it was moved or renamed, { $audience ->
        [window] choose Locate the file.
       *[other] give its new path with --relink OLD=NEW, or for the survey just --relink NEW
    }
no-file-to-relink = the project has no file called { $name }. Its files are { $files }
relink-needs-project = --relink is for a project whose files have moved. To open another survey, name that one
no-such-figure = there is no figure called { $key }. The figures are { $keys }
old-package-kept = { $path } was made or changed by another program, so the old file is kept as { $kept }
svs-without-area = the plot's area is unknown, but an SVS file must state one. It gets the rectangle that the trees are drawn on, so figures per hectare from that file mean nothing. Give the plot's size, or export a CSV file
svs-with-trees-outside = an SVS file cannot leave trees out of its plot, so figures from that file may count those outside the bounds. A CSV export keeps the bounds
cannot-keep-recovery-copy = cannot keep a recovery copy in { $path }: { $cause }

## The command line

expected-days = expected the first and the last day, as in 04-15:10-31
not-a-length-unit = expected a unit of length: m, ft, dm, cm or mm
not-a-date = expected a month and a day, such as 06-21 or 2026-06-21
expected-area = expected an area above zero, such as 500 (square metres), 0.25ha or 0.1acre
expected-nested-plot = expected a DBH in centimetres and an area, such as 12.5:78.5
option-with-several-files = options go with one stand only; name the stand first and each other file after its option, as in: standwalk survey.csv --terrain dem.tif
neither-command-nor-file = { $path } is neither a command nor a file; standwalk help lists the commands
built-without-drawing = this build cannot draw; build it again with the default features
fractional-steps = a module string exists only after whole --steps
too-many-to-compare = { $count } trees were given; compare takes at most { $limit }
define-in-no-form = --set { $name }: none of these forms has such a #define
strict-faults = { $path } has faulty rows, listed above; mend them or leave out --strict
unknown-colouring = --colour-by { $name }: choose one of { $choices }
expected-number = expected a number from { $low } to { $high }
expected-numbers = expected { $count } numbers with commas between them
expected-size = expected WIDTHxHEIGHT, such as 1280x720, up to 8192 each
expected-pair = expected two parts joined by =
no-such-field = there is no field "{ $name }"; the fields are { $fields }
unit-does-not-suit = { $field } cannot be measured in { $unit }
no-such-status = the statuses are live, dead, fallen and stump

## The window and pictures

nothing-to-export = There is no stand to export. Open a survey first.
no-stand-to-add-to = This is added to a stand, and none is open. Open the survey first.
several-surveys-dropped = One survey opens at a time, and { $count } were dropped. Add ground points with File > Add terrain.
compare-view-full = The compare view holds { $limit } trees; remove one first.
screenshot-unreadable = cannot read the window's picture: { $reason }
window-too-small = The window is too small for a picture.
no-graphics-driver = no graphics driver was found. Install or update the driver of your graphics card. Standwalk needs Vulkan, DirectX 12 or Metal. On Debian with no GPU, install mesa-vulkan-drivers. Commands that draw nothing still work
cannot-open-window = cannot open a window ({ $reason }). With no display, draw a picture instead: standwalk render STAND -o picture.png
window-driver-failed = { $audience ->
    [window] the graphics driver failed; update it. The next start uses a lower quality if there is one, and offers any unsaved project. The log is { $log }
   *[command-line] the graphics driver failed; update it, or try --quality low. The next start uses a lower quality if there is one, and offers any unsaved project. The log is { $log }
}
window-crashed = a fault in Standwalk has closed the window. The next start offers any unsaved project. Please report the fault with its log, { $log }
crashed = this is a fault in Standwalk; please report it with its log, { $log }
no-graphics-device = no graphics driver could be started. Update the driver of the graphics card; in a virtual machine or a remote desktop, switch on 3D acceleration. The drivers said: { $reason }
invalid-settings = the remembered settings cannot be read ({ $reason }), so the usual ones apply. The file is kept as { $kept }
picture-driver-failed = the graphics driver failed ({ $reason }); update it, or try a smaller --size or --quality low
shaders-not-compiled = the graphics driver could not compile the shaders; update it
picture-unreadable = cannot read the picture back: { $reason }
picture-not-delivered = the graphics driver never delivered the picture; update it
too-many-trees-to-draw = { $count } trees are more than the limit of { $limit } that can be drawn; split the stand
no-display-set = neither DISPLAY nor WAYLAND_DISPLAY is set
display-silent = the display does not answer, or its libraries are missing

## Parts of other messages

line = line { $line }
faulty-rows = { $file }: rows with { $fault }: { $count }, on lines { $lines }
verbatim = { $text }
sentence = { $words }.
list-separator = {", "}
quoted = "{ $text }"
counted = { $name } ({ $count })
quoted-counted = "{ $name }" ({ $count })
and-more = { $shown } and { $more } more
rectangle = x { $west } to { $east }, y { $south } to { $north }
in-place = { $place }: { $message }
in-sheet = { $file }, sheet "{ $sheet }"
in-species = species "{ $latin }"
on-line = { $file }, line { $line }, { $message }
in-grammar = line { $line }, column { $column }: { $message }
in-grammar-file = { $file }:{ $line }:{ $column }: { $message } (line { $line }, column { $column })
more-faulty-rows = { $file }: { COUNT($count, "more row", "more rows") } with { $fault }, on lines { $lines }
yield-table-height-falls = the height falls from age { $from } to age { $to }; correct whichever is wrong
age-contradicts-index = by this site index, a stand of this age has a top height of { $expected } { -length }, but this one has { $top }; the site index is used, so check both
age-gives-rare-site = this age gives a richer or a poorer site than the species usually has; check the age
nothing-comes-up = no seedlings come by themselves, since the stand has under 50 trees a hectare or covers over 800 ha; plant it, or switch them on with { set-ingrowth }
expected-when = expected a year from the survey, from 0 to 300, such as 10; or 10/5 to repeat, 10/5-40 to end that, 0@12m to wait for a top height, or 0@felled to wait for a clear-fell
expected-limit = expected a limit such as species=spruce+fir, dbh=20-40, quality=B+C or area=X0,Y0,X1,Y1
expected-racks = expected YEAR:SPACING_M, YEAR:SPACING_M:WIDTH_M or YEAR:SPACING_M:WIDTH_M:BEARING, such as 0:20:4
expected-rows = expected YEAR:ONE_IN or YEAR:ONE_IN:BEARING, such as 0:5 for every fifth row
expected-gaps = expected YEAR:DIAMETER_M:PERCENT, such as 0:25:15
expected-seedlings = expected SPECIES:STEMS_PER_HA, such as spruce:2500
plans-left-out = a project has room for { $limit } scenarios, so only the best { $count } of the plans are kept
asked = { $question }
question-with-assumption = { $question } Assumed: { $assumed }. { $audience ->
    [window] Its card has the other answers.
   *[command-line] Confirm with { $options }, or answer: { $others }
}
open-question = { $question } { $audience ->
    [window] Its card has the answers.
   *[command-line] Answer: { $others }
}
which-sheet = Several sheets have trees. Which is to be read?
which-header = Which line is the header?
line-is-header = Line { $line }: { $cells }
which-form = The file has { $count } forms, and the trees' numbers start again on each. Which is to be read?
one-form = Lines { $first } to { $last }: { COUNT($rows, "row", "rows") }
all-forms = All of them, as one plot: { $rows } rows
are-rows-copies = { COUNT($count, "row repeats", "rows repeat") } an earlier one in every cell (line { $lines }). Is that a double entry?
copies-are-dropped = Yes, each counts once: { COUNT($rows, "row", "rows") }
copies-are-kept = No, they are further stems: { $rows } rows
which-plot-column = Does a column divide the rows into plots?
no-column-is-plot = No, they belong together
column-is-plot = "{ $header }": { $count } plots of about { COUNT($rows, "row", "rows") }
which-stand-column = The names in "{ $header }" come up more than once. Do they start again in each stand or site?
no-column-is-stand = No: { COUNT($count, "plot", "plots") }
column-is-stand = Yes, in each "{ $header }": { $count } plots
are-times-visits = Does "{ $header }" tell apart visits to the same trees?
rows-are-one-visit = No, all rows are one survey
rows-are-visits = Yes: the latest of { $count } visits opens
which-visit = The latest visit has few rows, and may have been to some trees only. Which visit is to be read?
visit-with-rows = { $visit }: { COUNT($rows, "row", "rows") }
which-stem-column = Which column gives the stems' sizes?
column-is-dbh = "{ $header }" as diameters: a mean DBH of { $dbh } { -diameter }
column-is-girth = "{ $header }" as girths: a mean DBH of { $dbh } { -diameter }
stems-are-estimated = None: every DBH is estimated from its height
which-height-column = Does a column give the trees' heights?
column-is-height = "{ $header }": a mean of { $height } { -length }
heights-are-estimated = No: every height is estimated
what-are-numbered-columns = What are the columns { $headers }?
numbered-columns-are-visits = Visits, of which the last opens
numbered-columns-are-calipers = Caliper readings of one stem, which are averaged
numbered-columns-are-stems = Stems of one tree, whose basal areas are added
only-this-column = Only "{ $header }" is to be read
numbered-columns-read = the columns { $headers } are read as: { $meaning }
which-unit = In which unit is "{ $header }"?
unit-named = { $unit ->
    [mm] Millimetres
    [cm] Centimetres
    [dm] Decimetres
    [m] Metres
    [in] Inches
    [ft] Feet
    [tenths] Tenths of an inch
   *[other] Units of { $unit }
}
stems-in-unit = { $unit }: a mean DBH of { $dbh } { -diameter }
heights-in-unit = { $unit }: a mean height of { $height } { -length }
in-both-units = { $unit }, with heights in { $height_unit }: means of { $dbh } { -diameter } and { $height } { -length }
unlikely-sizes = these sizes are unlikely for trees; check the units ({ set-size-units })
which-codes-are-dead = Which codes in "{ $header }" mean that a tree is dead or gone?
no-code-is-dead = None of the unknown codes
codes-are-dead = Code { $codes } ({ COUNT($rows, "row", "rows") })
are-lying-trees-fallen = Are the trees that "{ $header }" calls "{ $code }" fallen?
lying-trees-live = No, they are live trees
lying-trees-are-fallen = Yes: { COUNT($rows, "fallen tree", "fallen trees") }
are-dated-trees-dead = Are the trees that have a date in "{ $header }" dead or gone?
dated-trees-are-dead = Yes: { COUNT($rows, "row", "rows") }
dated-trees-live = No, they are live trees
what-is-counted = What does "{ $header }" count?
row-counts-trees = The trees that the row stands for
row-counts-trees-per-hectare = Trees per hectare
row-is-one-tree = Something else: each row is one tree
is-column-plot-area = Is "{ $header }" the plot's area?
plot-area-in-unit = Yes: { $area } { -area }, if it is written in { $unit }
no-plot-area = No
which-is-easting = In this grid, X is often the northing. Which column is the easting?
column-is-easting = "{ $header }": the plot is at longitude { $longitude }, latitude { $latitude }
rows-are-means = these lines have no id, and hold the means of the rows above them; they are left out ({ set-extra-rows }): { $lines }
seedlings-counted-apart = { COUNT($count, "row is", "rows are") } of seedlings under 1.3 m, which have no DBH; the summary counts them apart
subplots-pooled = the trees were sighted from the centres of { $count } subplots, whose places are unknown; the stand is their mean, and an area that you give is that of each
heights-from-other-visit = this visit has no heights, so they are estimated from those of { $count } trees at another
measured-at-root-collar = { COUNT($count, "diameter was", "diameters were") } measured at the root collar, and not at breast height; biomass uses the woodland equations, but basal area and volume run high
which-species = No species are given. What are the trees?
what-are-unknown-species = Many of the species' names are unknown. What are those trees?
mostly-conifers = Conifers
mostly-broadleaves = Broadleaves
column-is-species = "{ $header }" names them
which-code-system = The species' codes fit several systems. Which is it?
code-system-with-example = { $system }: { $code } is { $latin }
stout-tree = this stem is { $dbh } { -diameter } thick but only { $height } { -length } tall, unlike all the others; it is kept, so check that it is no slip
strict-questions = { $path } has open questions, listed above; answer them or leave out --strict
plots-found-since-saving = this project was saved with its survey as one plot, and opens as one; the survey seems to hold several, so import it again to choose among them
more-notes = { $count } more notes say how the survey was read; --verbose shows them
bad-lines = "{ $text }" names no lines; write the header's line, such as 3, or the first and the last, such as 3-20
no-such-line = the table cannot start on line { $line }, since the file ends before it
own-plan-reaches = to compare: your plan "{ $name }" reaches { $amount } { $unit }
euros-unconverted = Hesse's prices are in euros, and count one to one as { $currency }; give the factors that convert them
prices-invented = the prices of the logs are invented examples; replace them with your own
which-rows-are-in-plot = "{ $header }" may tell which trees stand in the plot. Which rows count?
all-rows-count = All: { $rows } rows
only-rows-with = Those with "{ $value }": { COUNT($rows, "row", "rows") }
set-extra-rows = { $audience ->
    [window] give them ids if they are trees
   *[command-line] --extra-rows keep
}
plot-is-unlike-its-file = This plot's sizes are unlike the others'. In which unit is "{ $header }"? The answer holds for every plot.
group-curve = the default height curve of the growth group "{ $group }"
are-restarts-plots = The trees' numbers start again with each value of "{ $header }". Are those plots?
are-mentions-dead = Some remarks in "{ $header }" speak of death: { $found }. Are those trees dead?
mentions-live = No, they live
mentions-dead = Yes: { COUNT($rows, "row", "rows") }
blank-rows = Those with nothing there: { COUNT($rows, "row", "rows") }
girths-and-diameters-differ = The girths and the diameters do not agree. Which are right?
column-is-right = "{ $header }"
phrased = { $phrase }
expected-columns = expected two column numbers such as 10:20, counted from 1 and the lower first
microhabitat-rows-joined = the table has a row for each microhabitat, so its { $rows } rows are read as { $trees } trees
no-such-exercise = "{ $name }" is neither a file nor a built-in exercise; those are { $names }
invalid-exercise = this is no valid exercise ({ $reason }); correct it, or ask for the file again
invalid-answer = this is no whole answer; ask for the file again ({ $reason })
newer-training-file = it has version { $version }, and this Standwalk reads up to { $newest }; use a newer Standwalk
too-many-trees-to-mark = the stand has { $count } trees, and an exercise can have { $limit }; open a smaller plot
bad-rounds = `rounds` must begin with 0, rise, and end before `years`
no-condition = an exercise needs at least one condition
no-such-measure = no figure is called "{ $key }"; there are { $keys }
bad-limits = the condition on { $key } needs a lower limit, an upper one or both, and the lower must not be the greater
no-such-microhabitat = "{ $code }" is no microhabitat code such as CV11
foreign-answer = it answers another exercise, or another version of its stand: "{ $title }"
answer-lacks-rounds = it does not have the exercise's { COUNT($rounds, "round", "rounds") } of marking
answer-names-no-tree = it marks tree { $number }, but the stand has { $count }
bad-sweep = it has a sweep with an impossible place or factor
answer-passed-over = skipped: { $cause }
answer-twice = skipped: { $path } is a copy of another answer
no-usable-answer = no answer can be used. The first was { $first }
no-answers = the folder has no .answer file
answers-need-exercise = these answers are to "{ $title }"; put its .exercise file into their folder, or open it first
no-such-people-column = the people's columns end at { $last }, but the table has { $count }
no-mark-in-cell = column { $column } ("{ $header }") has "{ $cell }", where a person's column has 0 or 1; correct the cell, or name other columns
no-sizes-for-b = not every tree has a DBH or a girth, so the B ratios are unknown
habitat-felled = You felled it, for a net value of { $earned }. Of all that you felled, it had the most habitat points: { $points }.
habitat-spared = You kept its habitat points: { $points }. Felling it would have brought { $forgone }.
good-stem-felled = You felled it, though it is of quality A. Such a stem gains the most value by growing on.
poor-stem-felled = You felled a stem of quality C ({ $features }). Its light now goes to better trees.
poor-stem-left = This stem of quality C still stands { $distance } { -length } from tree { $kept }, which you kept.
kept-but-crowded = You kept it, but did not free it: your marks took { $percent } % of its competition. Tree { $rival } presses on it most.
kept-and-freed = You kept it, and took { $percent } % of its competition. Its crown has room to spread.
felled-at-a-loss = Felling it cost { $lost } more than its wood brought. That pays only if it frees a better tree.
best-earner = It brought the most of all that you felled: { $earned }.
nothing-added-to-exercise = nothing can be added to the stand of an exercise; open a survey first
poor-stem-kept = You marked it to keep, but it is of quality C. Room is better given to a good stem.
too-many-trees-for-browser = the stand has { $count } trees, and a browser has room for { $limit }. Open one plot of it, or use the desktop program
page-holds-survey = the page will hold the project and the whole of these files, with all their plots, columns and coordinates: { $files }. Files that belong to them, such as a .prj, go too. Whoever gets the page can read them
page-holds-project = the page will hold the project, with its trees, marks and plans. Whoever gets the page can read them
page-holds-exercise = the page will hold the exercise, with the survey's data on every tree. Whoever gets the page can read them
page-lacks-app = the page has pictures and figures, but cannot be walked, since this version's standwalk.html was not found. A release has that file beside the program, and scripts/web builds it from the source
page-lacks-pictures = the page has no pictures for a browser that lacks WebGPU: { $cause }
too-large-to-share = with { $path }, the project's files are over the { $limit_mb } MB that a page can hold. Cut that file down to the plot, or take it out of the project
worker-failed = the browser could not finish this, and the open stand is as it was. A file may be damaged, or too large for the browser's memory. The desktop program can say more ({ $reason })
file-too-large-for-browser = { $path } is over the { $limit_mb } MB that Standwalk reads in a browser. Cut it down to the plot, or use the desktop program
browser-cannot-read = the browser could not read { $path }. If it is a folder, choose the files in it
browser-keeps-nothing = the browser will not store your work, so a reload would lose it. Save the project before you leave ({ $reason })
columns-are-plots = "{ $inner }" within each "{ $outer }": { $count } plots
nothing-drawn = no graphics device drew them
page-has-too-many-trees = the page has pictures and figures, but cannot be walked, since a browser has room for { $limit } trees and the stand has { $count }
bad-claim = a rule under #claims must give one module with three parameters, such as Claim(weight,least,most)
bad-saved-options = the options under #saved cannot be used: { $reason }. Correct that line, or remove everything from #saved on
yield-is-qualitative = fruit and yield are qualitative: they follow our own rules, which are fitted to no orchard
unknown-compared-species = there is no species "{ $name }". Give a Latin or a common name, such as "Fagus sylvatica" or beech
bad-compared-diameter = "{ $text }" is no DBH for a compared tree. Give a number of centimetres from 1 to { $limit }, as in species:beech@40
nothing-to-plant = this form has no wood above the ground, so there is nothing to plant. Grow it for more steps first
cannot-film = a video needs the desktop program, with a graphics adapter
no-ffmpeg = ffmpeg is not installed, so there is no video. Its frames are numbered pictures in { $folder }. Once ffmpeg is installed, this joins them: ffmpeg -framerate { $rate } -i "{ $folder }/%04d.png" -pix_fmt yuv420p "{ $path }"
video-failed = the video could not be made: { $reason }. Try the other format, MP4 or WebM
video-needs-motion = a video needs something to move. Add --tour for a walk, or --years N for the stand's growth
years-need-video = --years makes a video, so the file must end in .mp4 or .webm. For a picture of one year, use --year N
no-table-of-pruned-trees = a pruning exercise has no class table. Leave out -o, or use --json
runaway-macro = the macro { $name } uses itself, or grows without end. Check its #define
blocks-too-deep = statements are nested more than { $limit } deep
not-a-variable = only a variable or an element of an array can be given a value
statements-failed = at step { $step } this gives no number; look for an index beyond its array, a loop that never ends or a division by zero
resource-not-a-number = at step { $step } #resource gives no number; look for a division of zero by zero, or a root of a negative number
bad-saved-cut = a cut of step { $step } under #saved cannot be made. Its keep must be from 0 to 1, and its angle from 0 to 180
seed-is-fixed = this form was saved with cuts, which fit only one individual, so the seed has no effect
which-heights-are-measured = Several columns may hold heights. Which has the measured ones?
which-status-column = Two columns say which trees live. Which is to be believed?
orchard-planted = the orchard is in { $list }, and its trees grow from { $form }. Keep the two files together
open-grown-crown = a blend toward open-grown trees, as they have few neighbours
usual-monocot-size = the usual size of such palms, bamboos or bananas, which is set by eye
monocots-give-no-timber = palms, bamboos and bananas ({ $count } here) count in stems and basal area. They have no value, and have no volume or biomass unless a species file gives their equations. In a forecast they stay as measured
trying-other-backend = drawing failed ({ $reason }), so the window opens again with another graphics driver. It offers any unsaved project
cannot-plant-monocot = { $name } cannot be planted, since Standwalk has no model of how palms, bamboos and bananas grow; choose a tree species
drawing-refused = drawing was refused, which is likely a fault in Standwalk; please report it with these words: { $reason }

## Corrections and sample plots

named-tree = tree { $id }
tree-corrected = tree { $id } corrected ({ $values })
tree-added = tree { $id } added ({ $values })
tree-removed = tree { $id } removed
value-changed = { $name } from { $old } to { $new }
value-given = { $name } { $new }
not-measured = unknown
diameter-value = { $size } { -diameter }
length-value = { $size } { -length }
coordinate-value = { $size } m
corrections-made = the survey is read with your corrections: { $corrections }
added-to-no-plot = these trees were added while several plots were open as one, so the cruise has them in no plot; withdraw them, and add each in its own plot: { $corrections }
corrections-lost = these corrections are not made, since the survey has changed in their rows; look at the trees, and withdraw the corrections: { $corrections }
value-too-small = { $name } cannot be so small. Leave the cell empty if it was not measured
value-out-of-range = { $name } must lie between { $low } and { $high }. Look at the decimal point and the unit
value-is-no-number = "{ $text }" is not a number. Type one such as 24.5, or leave the cell empty
value-is-no-word = { $name } must be text, so put { $text } in quotes
value-is-no-status = "{ $text }" is not a status. Type live, dead, fallen or stump
id-is-empty = a tree cannot be left without an id
id-is-taken = another tree already has the id { $id }
species-is-a-number = { $text } is a number, and no tree here has that species code. Type the name of the species
tree-needs-size = a tree needs a DBH or a height
crown-base-at-top = the crown base must lie below the height
position-needs-both = a position needs both x and y. Leave both empty if the tree was not mapped
plots-in-several-strata = these plot names occur in more than one stratum, and count as a different plot in each: { $plots }. If they are not, the column gives no strata of plots
no-column-to-group-by = there is no column "{ $header }" to group the plots by; the headers are { $headers }
plot-without-group = line { $line }: plot { $plot } has nothing under "{ $header }"; fill that in on one of its rows
unusable-tract = { $found } is no usable area or number of plots; correct it under source.tract

## Odd trees

height-unlike-peers = a height of { $height } { -length } does not fit a DBH of { $dbh } { -diameter }; such trees are about { $usual } { -length } tall here
height-unlike-dbh = a height of { $height } { -length } hardly fits a DBH of { $dbh } { -diameter }
stem-shrank = its DBH shrank from { $before } to { $after } { -diameter } since the visit { $visit }
stem-leapt = its DBH leapt from { $before } to { $after } { -diameter } since the visit { $visit }
shares-spot = it stands on the same spot as tree { $id }
far-thicker-than-all = its DBH is { $dbh } { -diameter }, and the next thickest tree has { $next } { -diameter }

## Cruises

in-plot = plot { $plot }
in-plots-such-as = in { COUNT($count, "plot", "plots") }, such as { $plot }: { $message }
cruise-of-scan = a scan is one plot, and no cruise; give a survey of sample plots
cruise-needs-plot-size = nothing tells how large the plots are, so there are no figures per { -land-name }; give { set-plot-size }
cruise-area-inferred = the plot's area is inferred from its stems, so its figures run high; give the true one with { set-plot-size }
no-plot-is-readable = no plot could be read; the warnings say why
plots-unreadable = these plots could not be read, and are left out and not counted as empty: { $plots }
plots-not-visited = these plots were not measured at that visit, and are left out: { $plots }
empty-plots = these plots have no live trees, and count as zero: { $plots }
unlisted-plots = { COUNT($count, "plot has no rows, and counts", "plots have no rows, and count") } as zero
plot-numbers-skipped = there are no rows for the plots { $plots }. If those had no trees, the means are too high; give each a row with only its name, or give { set-plot-count }
too-few-plots-stated = { $count } plots are said to have been visited, but the survey has { $listed }; correct { set-plot-count }
unlisted-plots-have-no-group = nothing tells the stratum or the cluster of the plots that have no rows ({ $count }); give each a row with only those and its name
visits-differ = each plot counts at its latest visit, and these differ: { $visits }
strata-weighted-by-plots = the strata's areas are not given, so each is taken to be in proportion to its plots. If some were sampled more densely, the means are wrong; give the areas with { set-stratum-areas }
strata-miss-tract-area = the strata's areas add up to { $sum } { -land }, but the tract has { $tract } { -land }; correct one of them, or leave out the tract's
areas-need-strata = areas of strata need the column that gives each plot's stratum; name it with { set-strata }
no-such-stratum = no plot lies in the stratum "{ $name }"; the strata are { $strata }
stratum-without-area = the stratum "{ $name }" has no area; give one for each with { set-stratum-areas }
strata-of-one-unit = the sampling error is unknown, since these strata have only one plot or cluster: { $strata }. Merge each with a like one
cruise-of-one-unit = the sampling error is unknown, since there is only one plot or cluster. If the file holds several plots, the figures are far too high; name their column with { set-plot-column }
sampling-error-only = the errors and limits are those of a random sample. They leave out the errors of measuring, and of the equations for height, volume and value
cruise-volume-estimated = { $percent } % of the volume rests on estimated heights or diameters. Each plot's are estimated from its own trees alone
cruise-forecast = each plot is grown by itself, from its own latest visit and on its own site, and an empty one stays empty. The growth model's error is in none of the limits
no-earlier-visit = no plot has a visit "{ $visit }" before the one that is compiled; choose another to count the change from
stratum-not-remeasured = the change between visits is unknown, since some stratum has no plot that was visited twice
some-plots-remeasured = the change rests on only the { COUNT($count, "plot that was", "plots that were") } visited twice
trees-unaccounted = some live trees are not found at the later visit, and count as unaccounted for, in the plots { $plots }. They may have died or been cut, or their ids may differ

## Tables of a cruise

table-needs-strata = that table needs strata; name their column with { set-strata }
table-needs-two-visits = that table needs plots that were visited twice
table-needs-years = that table needs a forecast; ask for one with { set-cruise-years }
table-needs-tract-area = that table needs the tract's area; give it with { set-tract-area }

## Options of a cruise

expected-hectares = expected an area in hectares, such as 45.5, or in acres, such as 120ac
cruise-takes-years = to grow a cruise, say for how long with --years N

## Filters

filter-drops-blanks = most rows ({ $count }) have nothing under "{ $header }", and are dropped. If an empty cell there continues the one above, the figures are far too low; fill the column in

## Odd trees in many plots

plots-not-checked = these plots could not be read at that visit, and are not checked: { $plots }

## The size of a cruise's plots

cruise-by-gauge = the trees were counted with an angle gauge that has a factor of { $factor } { -area }/{ -land }
cruise-by-area = each plot has { $area } { -area }
cruise-by-nested-plot = trees under { $dbh } { -diameter } were counted on { $area } { -area }

## Units of options

options-stay-metric = options are metric unless they name their unit, whatever is displayed; write --baf 10ft2 and --tract-area 300ac
