### The window's own words. An entry's .help shows while the pointer rests on it.

## Words that several panels use

common-cancel = Cancel
common-remove = Remove
common-open = Open
common-save = Save
common-undo = Undo
common-redo = Redo
common-replace = Replace
common-pause = Pause
common-walk = Walk
common-quit = Quit
common-year = Year
common-light = Light
common-growth = Growth
common-keys = Keys
common-settings = Settings
common-species = Species
common-import-choices = Import choices…
common-choose = choose…
common-no-value = no value
common-measured = measured
common-estimated = estimated
common-extrapolated = extrapolated
common-projected = projected
common-none = none
common-tree = tree { $label }
common-in-year = { $name }, in year { $years }
common-translated-by-model = The Chinese was translated by a language model, and no forester has checked it.

## The colours of wood

wood-trunk = trunk
wood-order-1 = order 1
wood-order-2 = order 2
wood-order-3 = order 3
wood-order-4-and-up = order 4 and up
wood-mature = mature
wood-meristem = meristem
wood-elongating = elongating

## Presets

preset-three-pear-forms = Three pear forms
preset-three-pear-lessons-beside-the = Three pear lessons, beside the unpruned tree
preset-lesson-a-central-leader = Lesson: a central leader
preset-lesson-a-small-crown = Lesson: a small crown
preset-lesson-an-open-centre = Lesson: an open centre
preset-tropism-models = Tropism models
preset-a-pear-to-prune = A young pear for you to prune
preset-four-branching-habits = Four branching habits
preset-pepper-through-time = Pepper through time

## Titles

title-unpruned = { $title }, unpruned
title-fitted = { $scan } fitted
title-scenario = scenario { $number }
title-no-stand = No stand
title-synthetic-stand = Synthetic stand
title-made-up-terrain = Made-up terrain

## Opening a stand

progress-reading-the-terrain = Reading the terrain
progress-reading-the-trees = Reading the trees
progress-reading-the-points = Reading the points
progress-finding-the-ground = Finding the ground
progress-finding-the-tops = Finding the tops
progress-finding-the-stems = Finding the stems
progress-measuring-the-crowns = Measuring the crowns
progress-filling-gaps = Filling gaps
progress-setting-the-trees-on-the = Setting the trees on the ground
progress-growing = Growing
progress-marking = Marking
progress-summarising = Summarising
progress-casting-rays = Casting rays
progress-drawing = Drawing
progress-writing = Writing
progress-cancelling = Cancelling

## Tabs and drawers

panel-tree = Tree
panel-marking = Marking
panel-view = View
panel-table = Table
panel-charts = Charts
panel-yields = Yields
panel-scan = Scan
panel-no-stand-is-open-choose = No stand is open. Choose File, or drop a survey here.

## The menu bar

menu-orbit = Orbit
menu-top = Top
menu-side = Side
menu-file = File
menu-map = Map
menu-tour = Tour
menu-open-file = Open…
menu-open-recent = Open recent
menu-built-in-stands = Built-in stands
menu-synthetic = synthetic
menu-add-terrain = Add terrain…
menu-add-an-aerial-photograph = Add an aerial photograph…
menu-add-a-plot-outline = Add a plot outline…
menu-overlay-a-point-cloud = Overlay a point cloud…
menu-add-a-species-file = Add a species file…
menu-save-project = Save project
menu-save-project-as = Save project as…
menu-export-trees = Export trees…
menu-export-trees-and-ground = Export trees and ground…
menu-save-a-screenshot = Save a screenshot…

## The start page and Settings

start-purpose = Walk a forest, mark a thinning, and watch it grow.
start-close = Look around
start-recent-files = Recent files
start-follow-the-systems-language = Follow the system's language
start-use-the-systems-file-dialogs = Use the system's file dialogs
start-language = Language
start-units = Units

## Questions and news

ask-ok = OK
ask-that-did-not-work = That did not work
ask-the-file-is-written = The file is written
ask-save-your-work = Save your work?
ask-unsaved = There are marks, edits or choices that are not saved.
ask-discard = Discard
ask-replace-the-file = Replace the file?
ask-exists-already = { $path } exists already.
ask-choose-another-name = Choose another name
ask-the-file-has-changed = The file has changed
ask-changed-outside = { $path } has been changed by something else since it was opened here. If you replace it, the other version is kept beside it.
ask-check-the-project = Check the project
ask-drop-the-edited-grammar = Drop the edited grammar?
ask-grammar-lost = What you typed in { $title } would be lost. To keep it in a file, use Save as in the editor.
ask-keep-it = Keep it
ask-drop-it = Drop it
ask-drop-the-pruned-tree = Drop the pruned tree?
ask-cuts-lost = Your cuts on { $title } would be lost.
ask-recover-unsaved-work = Recover unsaved work?
ask-recover = Recover
ask-later = Later
ask-copy-unreadable = Standwalk closed with unsaved work, but its copy cannot be read. { $reason }
ask-the-compare-view = the compare view
ask-copy-found = Standwalk closed with unsaved work on { $subject }.
ask-copy-steps = Markings, fellings and edits: { $steps }
ask-copy-corrections = Corrections to the scan: { $corrections }
ask-copy-cuts = Pruning cuts and ties: { $cuts }
ask-copy-grammars = Grammars edited: { $grammars }
ask-drop-to-open = Drop here to open
ask-writing = Writing…
ask-saved = Saved { $path }
ask-run = Run
ask-arrows = Arrows
ask-walk-and-turn = Walk and turn
ask-look-up-and-down = Look up and down

## The list of keys

key-top-view = Top view
key-side-view = Side view
key-start-or-stop-the-tour = Start or stop the tour
key-steer-with-the-mouse = Steer with the mouse
key-free-the-mouse-or-deselect = Free the mouse, or deselect
key-mark-to-fell = Mark to fell
key-mark-to-keep = Mark to keep
key-fell-the-marked-trees = Fell the marked trees
key-before-or-after-felling = Before or after felling
key-side-by-side = Before and after, side by side
key-play-or-pause-the-years = Play or pause the years
key-a-year-on = A year on
key-a-year-back = A year back
key-save-the-project = Save the project
key-export = Export
key-screenshot = Screenshot

## File dialogs

file-choose-a-file-in-the = Choose a file in the dialog.
file-open-a-survey-project-or = Open a survey, project or scanned plot
file-terrain = Choose terrain: GeoTIFF, ASCII grid, PNG, points or LAS
file-choose-a-point-cloud = Choose a point cloud
file-photograph = Choose a GeoTIFF, or a JPEG or PNG with a world file
file-outline = Choose a polygon: GeoJSON, Shapefile, GeoPackage or CSV
file-survey = Choose the field survey of this scan
file-choose-a-species-file-toml = Choose a species file (.toml)
file-slot = Choose a grammar (.lsys) or one tree's point cloud
file-export = Export as .csv, .geojson, .gpkg, .glb, .obj, .svs or a scan's .laz
file-export-mesh = Export as .glb or .obj
file-write-a-report = Write a report
file-export-light = Export as a GeoTIFF (.tif) or a picture (.png)
file-save-a-screenshot = Save a screenshot
file-save-the-grammar = Save the grammar
file-reload = Reload
file-go-to-the-working-folder = Go to the working folder
file-show-hidden-files = Show hidden files
file-show-system-files = Show system files
file-pinned = Pinned
file-places = Places
file-drives = Drives
file-removable-drives = Removable drives
file-home = Home
file-desktop = Desktop
file-documents = Documents
file-downloads = Downloads
file-music = Music
file-pictures = Pictures
file-videos = Videos
file-pin = Pin
file-unpin = Unpin
file-rename = Rename
file-chosen-file = Chosen file:
file-file-name = File name:
file-exists-already-replace-it = exists already. Replace it?
file-give-the-folder-a-name = Give the folder a name
file-give-the-file-a-name = Give the file a name
file-a-folder-has-this-name = A folder has this name already
file-a-file-has-this-name = A file has this name already

## The Stand tab

stand-projected-to-year = Projected to year { $year }
stand-how-it-was-read-warnings = How it was read (warnings: { $count })
stand-estimated-share = { $percent } % est.
stand-estimated-share-help = The share of this figure that rests on estimated values
stand-by-species = By species
stand-search = Search
stand-plot-rows = { $name } ({ COUNT($rows, "row", "rows") })
stand-none-chosen = none chosen
stand-plot = Plot
stand-previous = Previous
stand-next = Next
stand-visit = Visit
stand-draw-at-true-density = Draw at true density
stand-true-density-help = Each record stands for many trees. This draws them all, as flagged copies. No figure per { -land-name } changes.

## The Tree tab

tree-none-picked = Click a tree in the forest, the map, the table or the chart.
tree-walk-to-it = Walk to it
tree-compare-it = Compare its form
tree-crown-curve = Shape of the crown
tree-heading = Tree { $label }
tree-kind = { $latin }, { $status }
tree-of-no-species = No species (drawn as { $latin }), { $status }
tree-drawn-as = { $species } (drawn as { $latin }), { $status }
tree-is-copy = A copy of a measured tree, drawn to show the density
tree-stands-for = Stands for { COUNT($count, "tree", "trees") } per { -land }
tree-fell = Mark to fell
    .help = Marks it to be felled, and leaves it standing (F)
tree-keep = Mark to keep
    .help = Marks it as a crop tree, which thinnings spare (K)
tree-dbh = DBH
    .help = The stem's diameter at breast height.
tree-height = Height
    .help = From the ground to the top.
tree-crown-base = Crown base
    .help = The height at which the live crown begins.
tree-widest-at = Widest at
    .help = The height at which the crown is widest.
tree-crown-width = Crown width
    .help = The mean of the east-west and the north-south width.
tree-radii-n-e-s-w = Radii N E S W
    .help = How far the crown reaches from the stem to the north, east, south and west.
tree-x = x
    .help = Eastward, in the survey's coordinates. These are always in metres.
tree-y = y
    .help = Northward, in the survey's coordinates. These are always in metres.
tree-ground = Ground
    .help = The elevation at the foot of the stem. With no terrain it is 0.
tree-volume-model = Volume (model)
    .help = Modelled from DBH and height.
tree-basal-area = Basal area
    .help = The stem's cross-section at breast height.
tree-biomass = Biomass (model)
    .help = The dry mass above ground, modelled from DBH alone.
tree-carbon = Carbon (model)
    .help = The carbon above ground. It is about half of the dry mass.
tree-upper-shape = Top of the crown
    .help = Above its widest point: 1 is a cone, 2 is rounded, and more is flat. A tree list calls it b1.
tree-lower-shape = Underside
    .help = Below its widest point: 1 is a funnel, 2 is a bowl, and more is flat. A tree list calls it b2.
tree-other-columns = Other columns
tree-as-measured = As measured
tree-dbh-column = DBH { -diameter }
    .help = The diameter at breast height. A tilde marks an estimate. A click sorts the table.
tree-height-column = Height { -length }
    .help = From the ground to the top. A tilde marks an estimate.
tree-predict-its-future = Predict its future
tree-as-predicted = As predicted
tree-model = Standwalk's own model, as { $group }
tree-borrowed = borrowed
tree-extrapolated-from-year = extrapolated from year { $year }
tree-predicted = predicted

## Charts and Yields

chart-stays = stays
chart-to-fell-or-felled = to fell or felled
chart-yield-key = Projected by Standwalk's own model. Dashed: extrapolated. Faint: a poor and a rich site.
chart-borrowed-coefficients = Borrowed coefficients

## The Marking tab

marking-counting-the-trees = Counting the trees…
marking-by-hand = By hand
marking-a-click = A click
marking-selects = selects
marking-marks-fell = marks to fell
marking-marks-keep = marks to keep
marking-no-tree-is-selected = No tree is selected
marking-by-rule = By rule
marking-rule = Rule
marking-of-basal-area = % of basal area
marking-target-dbh = target DBH, { -diameter }
marking-target-help = Trees from this size are marked, up to that share
marking-crop-trees = crop trees/{ -land }
marking-crop-help = The trees that are marked to keep are topped up to this many
marking-mark-by-this-rule = Mark by this rule
marking-rule-help = Marks already made stand, and count toward the share
marking-clear-all-marks = Clear all marks
marking-last-felling = Live trees in the last felling
marking-to-fell = Live trees marked to fell
marking-in-all = With earlier fellings: { $percent } % of this year's basal area
marking-fell = Fell { $trees_to_fell } marked
marking-show-the-stand = Show the stand
marking-before-felling = before felling
marking-side-by-side = side by side

## The Table drawer

table-id = Id
table-status = Status
    .help = Live, standing dead, fallen, or a stump.
table-mark = Mark
    .help = Whether the tree is marked to fell or to keep.
table-base = Base { -length }
    .help = The height at which the live crown begins. A tilde marks an estimate.
table-width = Width { -length }
    .help = The crown's mean width. A tilde marks an estimate.
table-volume = Volume { -volume }
    .help = Modelled from DBH and height. A tilde means that one of those is an estimate.
table-x-m = x m
    .help = Eastward, in the survey's coordinates.
table-y-m = y m
    .help = Northward, in the survey's coordinates.
table-listed = { $listed } of { $all }
table-walk-to-this-tree = Walk to this tree
table-row = Row of tree { $label }

## The Growth tab and the timeline

growing-in-year = In year { $year }
growing-what-this-rests-on = What this rests on
growing-scenario = Scenario
growing-age = Age
    .help = The stand's total age at the survey. With the measured top height, it tells the site.
growing-site-index = Site index
    .help = The top height of the leading species at a certain age. It counts before the age.
growing-unknown = unknown
growing-years = years
growing-at-age = { -length } at
growing-not-a-number = Type a number, or leave the field empty.
growing-choose-yield-table = Use a yield table…
growing-drop-yield-table = Stop using { $name }
growing-more-settings = More settings
file-yield-table = Choose a yield table (CSV)
lighting-establishment = Establishment
lighting-establishment-of = Where { $species } could establish, by an untested rule
lighting-from-seed = From seed
lighting-from-seed-help = The seedlings must come from the stand's own trees, and are not planted
lighting-seedlings = Seedlings of
lighting-other-species = Another species
growing-calibrate-on-earlier-visits = Calibrate on earlier visits
growing-site-factor = Site factor
growing-site-help = How fast diameters grow against what is usual for the site
growing-trees-die = Trees die
growing-ingrowth = Regeneration
growing-automatic = automatic
growing-on = on
growing-off = off
growing-play = Play
growing-let-the-years-pass-p = Let the years pass (P)
growing-show-beside-it = Show { $name } beside it
growing-show-one-alone = Show one alone
growing-branch = Branch
growing-branch-help = A new scenario, with the crop trees and what was begun before this year

## The View tab

view-trees = Trees
view-colour-by = Colour by
view-show-only = Show only
view-profile-strip = Profile strip
view-surroundings = Surroundings
view-search = id, species, any column
view-marked = marked
view-show-all = Show all
view-cut-a-strip-in-the = Cut a strip in the side view
view-strip-depth = { -length } deep
view-strip-offset = { -length } from the middle
view-time-of-day = time of day
view-date = date
view-latitude = latitude
view-latitude-unknown = latitude?
view-latitude-help = It comes from the stand's coordinates. Where they do not tell, 45° north is assumed.
view-wind = Wind
view-ferns-and-grass-decoration-not = Shrubs, ferns and grass (decoration, not data)
view-look-alike-trees-outside-the = Look-alike trees outside the plot
view-quality = Quality

## Captions and hints over the view

caption-after-felling = After felling
caption-before-felling = Before felling
caption-surround = Trees beyond the tape are look-alikes
caption-borrowed = {" "}with borrowed coefficients
caption-year = Year { $year }, { $how }{ $borrowed }
caption-north = , north is up
caption-compare-hint = Drag: turn them all  ·  Right drag: pan  ·  Wheel: zoom  ·  Double click: reset
caption-tour-hint = On tour  ·  { $key }: stop
caption-steering-hint = { $keys }: walk  ·  Shift: run  ·  Mouse: look  ·  Esc: free the mouse
caption-walk-hint = { $keys }: walk  ·  Shift: run  ·  Drag: look  ·  { $hold }: look without dragging
caption-orbit-hint = Drag: orbit  ·  Right drag: pan  ·  Wheel: zoom  ·  Click: pick
caption-plan-hint = Drag: pan  ·  Right drag: turn  ·  Wheel: zoom  ·  Click: pick
caption-map-hint = Click: select a tree. Right click: go there. Drag the picked tree to move it.
caption-wood = Wood
caption-light-at-the-leaf = Light at the leaf

## The compare view's panel

forms-from-above = From above
forms-edit-as-a-grammar = Edit as a grammar
forms-fit-help = Puts the fitted tree beside the scan as an L-system, to edit, bend and save
forms-edit-grammar = Edit grammar
forms-export-mesh = Export mesh…
forms-presets = Presets
forms-file-help = A grammar, or one tree's point cloud. A stand's tree is added from its Tree tab.
forms-add-a-file = Add a file…
forms-grow = Grow
forms-time = time
forms-leaves = Leaves
forms-colour = Colour
forms-spacing = Spacing
forms-spacing-help = Each form is lit as an endless planting of its like. Light caught is the share of the light on that planting which its leaves take. A leaf is well lit with 30 % of the open sky's light.
forms-fit = Fit
forms-seed = Seed
forms-steps = steps
forms-tropism = Tropism
forms-model = Model
forms-force = Force
forms-force-help = Blank keeps the grammar's; each part may use `level`
forms-how-many-levels-are-averaged = How many levels are averaged
forms-parameters = Parameters
forms-parameter-help = `{ $name }` in the grammar and for --set
forms-reset = Reset
forms-points = Points
forms-method = Method
forms-leaf = Leaf
forms-stage = Stage
forms-1-frame = 1  Frame
forms-2-empty-interior = 2  Empty interior
forms-3-among-the-points = 3  Among the points
forms-by-the-crowns-shape = by the crown's shape
forms-no-errors = No errors
forms-save-as = Save as…
forms-revert = Revert
forms-grammar-of = Grammar of { $title }

## Pruning

pruning-look = Look
    .help = A click does nothing
pruning-cut-off = Cut off
    .help = Takes a whole branch off at its base
pruning-head-back = Head back
    .help = Shortens a branch to where you point
pruning-tie-down = Tie down
    .help = Holds a branch at an angle from the vertical
pruning-pruning = Pruning
pruning-from-the-vertical = from the vertical
pruning-start = Start
pruning-back-a-season = Back a season
pruning-grow-a-season = Grow a season
pruning-unpruned-twin = Unpruned twin
pruning-show-what-was-cut = Show what was cut
pruning-season = Season { $step }, cuts and ties: { $count }
pruning-tie = From { $now_deg }° to { $wanted_deg }°
pruning-takes = Takes { $length }, { $percent } % of the wood

## The Scan drawer

scan-show-the-points-by-tree = Show the points by tree
scan-auto = Auto
scan-by-tops = By tops
scan-by-stems = By stems
scan-fixed-top-window = Fixed top window
scan-least-height = Least height
scan-find-the-trees-again = Find the trees again
scan-correct = Correct
scan-delete = Delete
scan-merge = Merge
scan-add = Add
scan-pick-hint = Pick a tree on the plan or in the view.
scan-merge-hint = Now pick the tree that it belongs to.
scan-add-hint = Now click the new tree's top on the plan.
scan-check-against-a-survey = Check against a survey

## The import dialog

import-heading = Import { $file }
import-trees = { COUNT($count, "tree", "trees") }
import-copy-the-command = Copy the command
import-reset-these-choices = Reset these choices
import-locate-the-file = Locate the file…
file-locate = Where is the missing file now?
import-sheet = Sheet
import-status-codes = Status codes
import-species-names = Species names
import-unknown-count = { $title } ({ $unknown } unknown)
import-code-means = "{ $code }" means
import-default-species = Trees with no species are
import-name-is = "{ $name }" is
import-species-codes = Species codes
import-not-used = not used
import-unit = unit
import-terrain = Terrain
import-white-is = White is
import-a-pixel-is = A pixel is
import-cloud = Cloud
import-photograph = Photograph
import-outline = Outline
import-coordinate-system = Coordinate system
import-crs-help = The EPSG code for the files that state none, such as EPSG:25832.
import-elevations = Elevations
import-more-files = { $name } and { $more } more
import-plot-size = Plot size
import-a-tree = a tree
import-west = west
import-south = south
import-east = east
import-north = north
import-under = under
import-nested-on = on
import-add-a-nested-plot = Add a nested plot
import-nested-help = A smaller plot on which thin trees were counted

## The Light drawer

lighting-export-the-map = Export the map…
lighting-light-map = Light map
lighting-hide-the-crowns = Hide the crowns
lighting-hide-help = They still cast their shade. The walker sees them, and so does a colouring by light.
lighting-as-if-the-marked-were = As if the marked were felled
lighting-the-light-itself = the light itself
lighting-show = Show
lighting-light-caught = light caught
lighting-caught-help = The energy that each crown intercepts over the season
lighting-its-share = its share
lighting-share-help = The same, as a share of what the crown would intercept in the open
lighting-colour-trees-by = Colour trees by
lighting-season-from = Season from
lighting-to = to
lighting-edges = Edges
lighting-the-forest-goes-on = the forest goes on
lighting-open-land = open land
lighting-density-help = In m² of leaf to a m³ of crown, for every tree
lighting-leaf-area-density = Leaf area density
lighting-mean-at-the-floor = Mean at the floor
    .help = The mean over the plot's floor, as a share of the light above the canopy.
lighting-at-the-walkers-eye = At the walker's eye
    .help = The light where you stand, at eye level. It is good to about 7 percentage points.
lighting-from-sun = {"  "}from the sun
    .help = The share of the direct sunlight that comes through.
lighting-from-sky = {"  "}from the sky
    .help = The share of the diffuse skylight that comes through.
lighting-open-sky = {"  "}open sky
    .help = The share of the sky that can be seen through the crowns.
lighting-selected-tree = Selected tree
    .help = The energy that its crown intercepts over the season. This is rough, unless you give the site's radiation.
lighting-potential = {"  "}of its potential
    .help = As a share of what the crown would intercept in the open.
lighting-of-the-light-above-the = Of the light above the canopy
lighting-change-in-light = change in light
lighting-floor-light = floor light
lighting-at-eye = { $here } at eye level here
lighting-working = working out the light, { $share }
lighting-failed = No light: { $reason }
lighting-change-by-felling = the change by this year's felling
lighting-change-from = the change from { $scenario }
lighting-modelled-light = Modelled light
lighting-modelled-sunlight = Modelled sunlight
lighting-modelled-skylight = Modelled skylight
lighting-with-change = { $light }, { $change }
lighting-mean = { $subject }: mean { $mean }
lighting-without-the-marked = without the { $count } marked
lighting-assumed-latitude = { $degrees }° N assumed
lighting-the-pattern-is-made-up = the pattern is made up
lighting-n = N
lighting-east-letter = E
lighting-south-letter = S
lighting-west-letter = W
lighting-the-sky-over-the-walker = The sky over the walker
lighting-fisheye-help = The sky over the walker, as the model has it, with east to the right as on the map. Orange lines are the sun's path in each month. The dot is where you face. The grey rim is too low to count.
import-answer-as-before = Answer as for the last file with these headers
import-given-before = { $words } (your last answer)
import-assumed = { $words } (assumed)
import-which-plot = The file holds { $count } plots. Which one is to be opened?

# The title screen and the desk

caption-desk-walk-hint = Arrows: walk  ·  Drag: look  ·  Click: pick
common-compare-trees = Compare trees
    .help = Grow and prune tree forms side by side, and see the light that they catch.
start-learn = Learn
    .help = Six exercises in marking, from a first walk to a whole rotation, and three in pruning.
start-open-a-survey = Open a survey
    .help = A tree list, a GIS layer, a laser scan or a project. You can also drop it here.
start-back = Back
start-passed = { $passed } of { $count } exercises passed
start-open-an-exercise = Open a teacher's exercise…
start-begin-with-the-title = Begin with the title screen
menu-title-screen = Title screen
job-stand = Stand
job-mark = Mark
job-plan = Plan
job-report = Report
panel-summary = Summary
panel-operations = Operations
panel-for-the-owner = For the owner
panel-for-a-class = For a class
stand-more-figures = More figures
view-hide-the-desk = Hide the desk
growing-compare-scenarios = Compare scenarios
growing-add-one-beside = Add a scenario beside this one

# How the game feels

comfort-general = General
comfort-volume = Volume
comfort-sensitivity = Mouse sensitivity
comfort-field-of-view = Field of view
comfort-invert = Invert looking up and down
comfort-full-screen = Full screen
comfort-text-size = Text size
comfort-usual-keys = Restore the usual keys
comfort-change-a-key = Click a key, and press another. If that one has a job, the two change places.
comfort-press-a-key = Press a key
comfort-gamepad = Gamepad
comfort-sticks = The left stick walks, and runs while it is pressed. The right stick looks. The D-pad moves among buttons: A presses one, and B leaves them.
key-ahead = Walk ahead
key-left = Step left
key-back = Walk back
key-right = Step right
key-use-the-tool = Use the tool
key-next-tool = Next tool
key-previous-tool = Previous tool
key-competitors = Show the picked tree's competitors
key-hand-in = Hand in the marking
key-desk = Show or hide the desk
start-resume = Back to the exercise
comfort-size-is-limited = Text grows only as far as the window has room.
common-change-it-there = Open that dialog

# Training a tree

training-central-leader = Train a pear to a central leader
    .help = Head the whip at about 1.15 m, and keep the lowest 0.6 m clear. Give the new leader six limbs in tiers of three, two and one. Head the leader just above where you want each tier. Leave two or three laterals on the lower limbs, and one or two above.
training-small-crown = Train a pear to a small crown
    .help = Head the whip at about 0.95 m, and keep the lowest 0.6 m clear. Give the new leader five limbs in tiers of three and two, over a metre apart, and tie them at 60°. Take off every lateral, and hold the tree under 4 m.
training-open-centre = Train a pear to an open centre
    .help = Head the whip at about 0.95 m. Choose three or four limbs, and cut out the leader above them. Tie them at 45 to 50°, at 30° beyond the first metre, and upright at the tip. Leave six to eight laterals on each, and keep the centre empty.
judge-from-to = { $low }–{ $high }
judge-found-and-wanted = { $found } (want { $wanted })
judge-met = The tree meets { $met } of { $count } conditions.
judge-passed = Well done. The tree meets every condition of its form.
judge-first-tier = Limbs in tier 1
judge-second-tier = Limbs in tier 2
judge-first-gap = Gap over tier 1, { -length }
judge-second-gap = Gap over tier 2, { -length }
judge-leader = Leader over limbs, { -length }
judge-laterals = Laterals on a limb
judge-lower-laterals = Laterals, tier 1
judge-upper-laterals = Laterals, higher tiers
judge-base-angle = Angle at the base, °
judge-waist-angle = Angle at the waist, °
judge-tip-angle = Angle at the tip, °
judge-wood-in-centre = Wood in the centre, { -length }
judge-widest-gap = Widest gap round tier 1, °
preset-broadleaves = Oak, beech and birch
preset-conifers = Spruce, pine and Chinese fir
preset-prune-central-leader = Exercise: a central leader
preset-prune-small-crown = Exercise: a small crown
preset-prune-open-centre = Exercise: an open centre
start-pruning-exercises = Or prune a pear:
pruning-tie-here = Bend it where I point
    .help = Otherwise the whole branch is tied from its base.
pruning-toward = Toward a bearing
pruning-outward-bud = The top bud faces outward.
pruning-inward-bud = The top bud faces inward.
pruning-sideways-bud = The top bud faces sideways.
forms-harvests = Harvest by year
forms-year = Year
forms-save-as-a-form = Save as a form…
    .help = Writes a grammar file that grows this very tree, with its cuts and its settings.
forms-plant-as-an-orchard = Plant as an orchard…
    .help = Writes a synthetic survey with rows of this tree, and opens it to walk in.

# The compare view's picker and editor

forms-add-a-tree = Add a tree…
forms-new = New
    .help = Adds a small grammar to start from, and opens the editor.
forms-plain = Plain background
forms-every-style = Show in every style
forms-video = Video
forms-scenario = Scenario
video-growing = Growing…
video-turning = Turning…
video-tour = The tour…
video-years = The next { $years } years…
video-save = Save a video
progress-filming = Filming
picker-title = Add a tree
picker-forms = A form
picker-species = A species
picker-stand = A tree of the stand
picker-find-a-species = Find a species
picker-find-a-tree = A tree's id
title-year = year { $year }
caption-estimated = ~ is estimated or grown, and not measured
grammar-key = Key to the symbols
grammar-included = Included rules: { $name }
symbol-rule = A rule: if the test holds, A becomes B
symbol-draw = Draws a segment, or moves without drawing
symbol-stem = An elongating and a mature segment, and a tip
symbol-branch = Encloses a branch
symbol-turn = Turns left or right, in degrees
symbol-pitch = Pitches down or up
symbol-roll = Rolls about the heading, or until level
symbol-radius = Sets the radius, in metres
symbol-shed = Sheds the rest of the branch
symbol-organs = A leaf, a leafy shoot, a flower and a fruit
symbol-bud = A bud, and the place of a cut. Both need #version 2 and #module Bud Wound
symbol-define = Names a number with a slider, or an expression
symbol-light = A module's light, and its share of the resource
symbol-senses = Its angle from the vertical, and the distance to a cut
forms-all-figures = All figures
forms-reset-view = Reset the view
judge-limbs = Limbs (not spurs)
view-floor = Floor
