### The report's own words.

report-after-felling = { $name }, after the felling of year { $year }
report-as-surveyed = As surveyed
report-plot = Plot { $plot }
report-visit = Visit { $visit }
report-live-trees-of-the-survey = Live trees of the survey
report-estimated-share = Estimated
report-unlisted = Species that are not listed: { $unlisted }.
report-the-stand-as-surveyed = The stand as surveyed
report-eye-level = At eye level. The ferns and grass are decoration.
report-crown-map = Crown map
report-in-year = In year { $years }
report-years-of-felling = Years with a felling
report-first-extrapolated-year = First extrapolated year
report-the-next-years = The next { COUNT($years, "year", "years") }
report-key = Brackets and shading span a poor and a rich site. Dashed lines are extrapolated. Mean DBH is the quadratic mean. Carbon is that of live trees above ground.
report-scenario = Scenario: { $name }
report-projected-crowns-in-year = Projected crowns in year { $years }
report-us-units = Tables and charts are in US customary units. Light maps and notes on a method keep the metric units that they name.
report-assumptions = How the survey was read, and what was assumed
report-years-from-the-survey = Years from the survey
report-scale = { $bar } { -length }; north is up
report-map-caption = { $title }. Crosses are stumps, and rings dead trees.
report-middle-only = Only the middle of the stand is shown.
report-unmapped = Positions that were not measured: { $scattered }.
report-bright-floor = Floor with { $percent } % or more
report-mean = Mean
report-darkest-tenth-up-to = Darkest tenth, up to
report-brightest-tenth-from = Brightest tenth, from
report-light-at-the-floor = Light at the floor
report-light-key = Modelled, as a share of the light above the canopy. On the maps, dots are standing trees, and crosses are trees that are felled or marked to fell.
report-operation = Year { $year }: { $operation }.
report-nothing-is-felled = Nothing is felled.
report-rows-are-after-felling = Each row is after that year's felling.
report-files = Made from these files: { $names }.
report-money = Money

## The first page

report-in-brief = In brief
report-brief-today = The stand has { $stems } trees to the { -land-name }, and its leading species is { $species }. Its largest trees are about { $height } tall. It holds { $volume } of wood, which would bring about { $value } after the cost of harvesting it.
report-brief-now = now
report-brief-in-year = in year { $year }
report-brief-felling = The plan fells { COUNT($count, "tree", "trees") } of the plot { $when }. That is { $percent } % of the stand by the stems' cross-section, and { $volume } of wood. It brings about { $value } after costs.
report-brief-outlook = Over { COUNT($years, "year", "years") }, the scenario "{ $name }" fells { $harvest } in all, for { $income } after the costs of harvest and planting. At the end the stand holds { $volume }, worth { $value }. At { $percent } % interest, all that together is worth { $present } today.
report-brief-other = { $present } for "{ $name }"
report-brief-others = In the other scenarios, the worth today is { $others }. The model cannot tell differences of under { $percent } % apart.
report-brief-model = The future is a model's forecast, which knows of no storm, fire or pest.
report-brief-site-unknown = The stand's age and site are not known to it, so its growth may be far off.
report-brief-range = On a poorer or a richer site, today's worth would be from { $low } to { $high }.
report-brief-hesse = The prices are borrowed from Hesse in Germany, from 2010 to 2015, and are not today's or this region's.

## The felling

report-the-felling = The felling of year { $year }
report-before-felling-picture = At eye level, before the felling of year { $year }. The trees to fell have orange marks.
report-after-felling-picture = From the same spot, after it.
report-marking-map = Marking map. Orange trees are felled, and have the numbers of the list. Blue rings are crop trees.
report-felling-list = Felling list
report-too-many-to-list = { $count } trees are felled, which are too many to number on a map.
report-number = No.
report-id = Id
report-brief-step = Year { $year }: { $what }, for { $value }
report-brief-more-steps = The cash flow below has { $count } more steps.
