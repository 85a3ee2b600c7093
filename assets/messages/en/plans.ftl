### Money, plans and the search for one.


## Notes on money

set-prices = { $audience ->
    [window] Prices in Plan > Operations
   *[command-line] --prices FILE, --harvest-terrain 1|2|3
}
set-interest = { $audience ->
    [window] Interest in Plan > Operations
   *[command-line] --interest PERCENT
}
hesses-prices = money is in EUR, at prices and harvest costs that are borrowed from the state forests of Hesse in 2010 to 2015, for terrain { $terrain } of 3 ({ set-prices })
hesses-prices-scaled = money is in { $currency }, and is borrowed from the state forests of Hesse in 2010 to 2015: their prices times { $prices }, and their harvest costs times { $costs }, for terrain { $terrain } of 3
own-prices = money is in { $currency }, by the project's own price list, for terrain { $terrain } of 3; each stem is cut into the logs that pay best, with no defects
priced-as-others = Hesse has no prices for these species, so conifers are priced as spruce and broadleaves as beech: { $species }
no-product-for = the price list has no product for these species, so their wood brings nothing: { $species }
ordinary-quality-assumed = trees that have no quality in the survey are valued as ordinary ones, of quality B
discounted = later money is discounted to the survey's year at { $percent } %, with unchanged prices and no taxes, roads or tending ({ set-interest })
seedling-cost-guessed = a planted seedling is guessed to cost { $cost } { $currency } ({ set-prices })
usual-assortments = Hesse's prices know no assortments, so stems are cut into three usual ones: sawlogs of 4 or 5 m from a top of 20 cm, small sawlogs of 3 m from 13 cm, and pulpwood of 2 m from 7 cm
invalid-price-list = this is not a valid price list: { $reason }
newer-price-list = this price list is from a newer Standwalk; update the program to read it
currency-needs = a list in another currency than EUR must also give { $key }
bad-currency = the currency must be a short name or sign, such as "GBP" or "$"
too-many-lengths = a price list may have { $limit } lengths in all; keep only those that you sell
product-needs-length = a product needs at least one length, as in lengths_m = [4, 5]
unknown-qualities = "{ $header }" has values that are none of A, B, C or 1, 2, 3, so those trees count as B: { $values }

## Tables of money

money-assortment = Assortment
money-logs = Logs
money-board-feet = { $rule }, board feet{ $per }
money-with-unit = { $label }, { $unit }
tree-net-value = Net value
    .help = What the wood brings, less the cost of harvesting it. Thin trees may lose money.
tally-net-value = Net value
    .help = What the wood brings, less the cost of harvesting it.
figure-standing-value = Standing value
    .help = What the live trees would bring if all were felled now, less the cost of harvesting them.
yield-income = Income so far
    .help = The net value of all fellings since the survey, less the cost of planting. It is not discounted.
yield-net-present-value = Net present value
    .help = The income so far and the standing value, all discounted to the year of the survey.
yield-land-value = Land value
    .help = What bare land is worth if this rotation ends now and is repeated for ever. It is unknown until a rotation starts from bare land.
yield-crop-trees = Crop trees, /{ -land }
    .help = The live trees that are marked to keep.
yield-crop-dbh = Crop trees' DBH, { -diameter }
    .help = The quadratic mean DBH of the live trees that are marked to keep.
yield-crop-value = Crop trees' value
    .help = The standing value of the live trees that are marked to keep.

## Notes on plans

nothing-to-fell = the rule finds no tree to fell: its limits allow none, or the stand has no more than it is to leave
no-rows-found = the trees stand in no straight rows, so none is felled; cut racks instead
area-needs-corners = an area needs at least three corners
marked-trees-are-gone = these trees were marked by hand, but are gone by then ({ $count }): { $ids }
operation-still-waits = the operation of year { $year } does not happen by year { $last_year }, since what it waits for does not come
only-operations-repeat = only a rule can wait or repeat, and this command names its trees; remove its every, until, top_height_m and after_clear_fell
search-needs-years = the search starts in year { $year }, so its last year must be later
too-large-to-search = over so many years, a search can take at most { $trees } trees; choose fewer years, or a part of the stand
plans-within-doubt = the best plan's lead over these is smaller than the model's doubt, since it is under { $percent } % or fails on a poorer or a richer site: { $names }
plans-tried = { $count } sets of thinnings were tried, each with the rotations that the limits allow; trees that stand in year { $year } count as if they were felled then, so the best rotation shifts with that year; later stands are not thinned
progress-searching = Trying plans
title-plan = plan { $number }

## Operations in words

plan-comma = ,{ " " }
money-range-to = { " " }to{ " " }
plan-operation = Operation
plan-stems-felled = Stems felled, /{ -land }
plan-volume-felled = Volume felled, { -volume }/{ -land }
plan-discounted = Discounted
plan-fell-marked = Fell { COUNT($count, "marked tree", "marked trees") }
plan-cut-racks = Cut racks { $width } wide, every { $spacing }
plan-fell-rows = Fell one row in { $count }
plan-cut-gaps = Cut gaps { $diameter } across, on { $percent } % of the ground
plan-clear-fell = Clear-fell
plan-plant-species = Plant { $species }, { $stems } to the { -land-name }
plan-by-percent = by { $percent } %
plan-to-basal-area = to { $left }
plan-to-stems = to { $left } stems/{ -land }
plan-thin-below = Thin from below { $weight }
plan-thin-above = Thin from above { $weight }
plan-thin-crop = Thin around crop trees { $weight }
plan-thin-structure = Thin for structure { $weight }
plan-thin-target = Thin the trees from { $dbh } { $weight }
plan-only-species = only { $species }
plan-from-dbh = from { $dbh }
plan-up-to-dbh = up to { $dbh }
plan-only-quality = of quality { $grades }
plan-only-in-area = in one area
plan-in-year = Year { $year }
plan-from-year = From year { $year }
plan-at-top-height = at a top height of { $height }
plan-after-clear-fell = after a clear-fell
plan-every-years = every { COUNT($years, "year", "years") }
plan-until-year = until year { $year }
plan-reaches-value = { $name }: a net present value of { $amount }
plan-reaches-volume = { $name }: { $amount } felled or standing
plan-within-doubt = { $reached }, which is as good as the best within the model's doubt
tree-quality = Quality
    .help = The quality of its timber: A is very good, B ordinary and C poor.

## The Plan drawer

file-prices = Choose a price list (TOML)
file-save-prices = Save the price list
marking-logs = Logs
tree-quality-assumed = assumed
chart-group-stand = Stems and volume
chart-group-increment = Height and increment
chart-group-money = Money
chart-group-crop-trees = Crop trees
planning-add-in-year = Add in year { $year }
planning-add-thinning = Thinning
    .help = Fells some trees by a rule, which runs again whenever an earlier year changes
planning-add-racks = Racks
    .help = Cuts parallel lanes for machines
planning-add-rows = Rows
    .help = Fells whole rows of a plantation
planning-add-gaps = Gaps
    .help = Cuts round openings around the thickest trees
planning-add-clear-fell = Clear-fell
    .help = Fells every tree, crop trees too
planning-add-planting = Planting
    .help = Plants the whole plot. For a mixture, add one for each species
planning-operations = Operations: { $name }
planning-no-operations = Nothing is planned yet. Move the timeline to a year, and add an operation.
planning-entry = { $when }: { $what }
planning-outcome = In year { $year }: { $volume }, { $value } { $unit }
planning-none-selected = Click an operation to change, move or delete it.
planning-year = In year
planning-show-year = Go there
planning-delete = Delete
planning-limits = Only some trees
planning-timing = Wait or repeat
planning-clear-fell-takes-all = Every tree is felled, crop trees and seedlings too.
planning-marked-by-hand = These trees were chosen one by one, and stay the same whatever else changes.
planning-wait-for-height = Wait for a top height
planning-wait-for-clear-fell = Wait for a clear-fell
planning-repeat = Repeat every
planning-until = Not after year
planning-take-share = take a share
planning-leave-basal-area = leave basal area
planning-leave-stems = leave stems
planning-amount = Amount
planning-target = Target DBH
planning-crop-trees = Crop trees
planning-species = Species
planning-all-species = all
planning-from-dbh = From a DBH of
planning-up-to-dbh = Up to a DBH of
planning-only-quality = Only of quality
planning-draw-area = Draw an area…
planning-whole-plot = Whole plot
planning-area-title = The thinning's area
planning-area-hint = Click each corner of the area in turn. North is up.
planning-area-map = Map of the stems
planning-area-done = Use this area
planning-area-again = Start again
planning-spacing = Spacing
planning-width = Width
planning-bearing = Bearing
planning-one-row-in = One row in
planning-gap-diameter = Diameter
planning-gap-share = Share of the ground
planning-seedlings = Seedlings
planning-seedlings-next-year = They are first seen in the next year.
planning-money-in-year = Money by year { $year }, { $currency }/{ -land }
planning-interest = Interest
planning-prices = Prices…
planning-prices-borrowed = Prices are borrowed from Hesse, 2010 to 2015.
planning-prices-title = The price list
planning-terrain = Ground
planning-currency = Currency
planning-seedling-cost = Cost of a planted seedling
planning-hesses-prices = Hesse's prices of 2010 to 2015
planning-own-prices = My own prices for logs
planning-price-factor = Their prices in EUR, times
planning-cost-factor = Their harvest costs in EUR, times
planning-first-prices-invented = The prices and costs that a new list starts with are invented. Replace them with yours.
planning-cost-of-logs = Harvest cost for a m³ of logs, on this ground
planning-cost-of-tree = Further cost for each felled tree
planning-lengths = Lengths, m
planning-least-top = Least top, cm
planning-poorest-quality = Poorest quality
planning-sawlog = Sawlog
planning-price = Price of a m³
planning-add-product = Add an assortment
planning-add-length = Add a length
planning-open-prices = Open a list…
planning-save-prices = Save this list…
planning-search-from = Find a better plan, from year { $year }
planning-goal = Goal
planning-up-to-year = Up to year
planning-search = Search
planning-search-limits = Limits of the search
planning-methods = Rules
planning-most-thinnings = Most thinnings
planning-heaviest = Heaviest thinning
planning-least-interval = Fewest years between fellings
planning-least-left = Least basal area left
planning-clear-fell-from = May clear-fell from year
planning-report-title = Title
planning-report-text = Your own words for the first page
planning-write-report = Write the report…
planning-report-years = Years that it looks ahead
gaps-missed-share = whole gaps of this size cannot open { $wanted } % of this plot; they take { $percent } % of its trees
cost-needs-products = { $key } acts only in a list with products; add some, or scale Hesse's costs with hesse_cost_factor
planning-cost = In year { $year }: { $value } { $unit }
money-at-roadside = Price before costs
