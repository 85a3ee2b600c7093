# What can be seen on a tree

feature-woodpecker-hole = woodpecker hole
feature-rot-hole = rot hole
feature-hollow = hollow
feature-insect-holes = insect holes
feature-bare-wood = wound
feature-broken-limb = broken limb
feature-crack = crack
feature-loose-bark = loose bark
feature-furrowed-bark = furrowed bark
feature-dead-branch = dead branch
feature-twig-tangle = tangle of twigs
feature-burr = burr
feature-bracket = bracket fungus
feature-fungi = fungi
feature-moss = moss
feature-lichen = lichen
feature-climber = climber or fern
feature-mistletoe = mistletoe
feature-nest = nest
feature-sap-run = sap run
feature-soil = soil on the bark
feature-fork = fork
feature-crook = crook
feature-knots = knots

# The figures of a marking

measure-trees-felled = Trees to fell
    .help = The number of trees that are marked to fell.
measure-basal-area = Basal area to fell
    .help = The share of the stand's basal area that goes. Of several thinnings, the heaviest counts.
measure-volume = Wood to fell
    .help = The volume of the live trees that are marked to fell.
measure-b-ratio = B ratio
    .help = The share of the stems that goes, over the share of the basal area. Over 1 is a thinning from below, and under 1 from above.
measure-good-felled = Quality A trees to fell
    .help = Quality A is a straight, clean stem.
measure-poor = Quality C among those to fell
    .help = Quality C is a forked, crooked, knotty or damaged stem.
measure-minority = Trees of the rarer species to fell
    .help = These are of any species but the commonest.
measure-trees-kept = Trees to keep
    .help = The number of trees that are marked to keep.
measure-good-kept = Quality A trees to keep
    .help = Quality A is a straight, clean stem.
measure-kept-spacing = Distance between kept trees
    .help = The distance between the two kept trees that are nearest to each other.
measure-freed = Kept trees that are freed
    .help = A tree is freed if a quarter of its competition goes, by Hegyi's index. Thick and near neighbours weigh most.
measure-dominance = Thicker neighbours (U)
    .help = The share of a kept tree's four nearest neighbours that are thicker than it. It is the mean over the kept trees, after felling.
measure-mingling = Mingling (M)
    .help = The share of a kept tree's four nearest neighbours that are of another species. It is the mean over the kept trees, after felling.
measure-uniform-angle = Uniform angle (W)
    .help = It is 0 if a kept tree's four nearest neighbours stand evenly round it, and 1 if they crowd on one side. It is the mean over the kept trees, after felling.
measure-sweeps = Sweeps
    .help = A sweep is one full turn with the angle gauge.
measure-sweep-spacing = Distance between sweeps
    .help = The distance between the two sweeps that are nearest to each other.
measure-sweep-edge = Distance from the plot's edge
    .help = The distance from the plot's edge to the sweep that is nearest to it. Trees outside the plot are not counted.
measure-cruise-error = Error of the cruise
    .help = How far the mean of your sweeps is from the true basal area.
measure-income = Income
    .help = What the felled wood brings, less the cost of harvesting it.
measure-income-of-best = Share of the best income
    .help = Your income, against the most that the same volume of wood could bring.
measure-habitat-of-best = Share of the best habitat left
    .help = The habitat points that still stand, against the most that could stand after felling the same volume.
measure-habitat-kept = Habitat points of kept trees
    .help = Unless the survey has its own score, a tree gets a point for each kind of microhabitat on it.
measure-kept-growth = Kept trees' growth against unthinned
    .help = Their growth in DBH up to the last year, against that with no thinning.
measure-npv = Present value against unthinned
    .help = The worth today of all the thinnings and the final stand, against that with no thinning.
measure-final-dbh = Final DBH against unthinned
    .help = The quadratic mean DBH in the last year, against that with no thinning.
measure-died = Deaths against unthinned
    .help = The volume of the trees that die, against that with no thinning.
condition-none = none
condition-at-most = at most { $high }
condition-at-least = at least { $low }
condition-between = { $low } to { $high }

# A class

progress-judging = Judging the answers
class-name = Name
class-conditions-met = Conditions met
class-met-of = { $met } of { $count }
class-agreement = Agreement (κ)
    .help = The mean of Cohen's κ with each of the others. 1 is the same marking, and 0 is what chance gives.

# In the wood

tool-hand = Hand
    .help = Click a tree to pick it.
tool-fell-paint = Fell paint
    .help = Click a tree to mark it to fell. A second click takes the paint off.
tool-keep-paint = Keep paint
    .help = Click a tree to mark it to keep. A second click takes the paint off.
tool-caliper = Caliper
    .help = Walk up to a stem, and click it to measure its DBH.
tool-hypsometer = Hypsometer
    .help = Stand back from a tree, and click it to measure its height.
tool-gauge = Angle gauge
    .help = Click to turn once round and count the stems. Click again to finish at once.
tool-saw = Saw
    .help = Walk up to a tree that is marked to fell, and click it.
tool-competitors = Competitors
tool-not-given = You do not have that tool now.
tool-not-standing = That tree is not standing.
tool-too-far = Walk closer to the stem.
tool-too-near = Step back, or you cannot see its top.
tool-not-marked = Mark it with the fell paint first.
wood-desk = Desk
wood-menu = Menu
wood-warnings = Warnings about this survey: { $count }
wood-dbh = DBH { $dbh }
wood-quality = quality { $grade }
wood-height = Height { $height }
wood-crown-base = Crown base { $height }
wood-worth = Net value { $amount }
wood-earned = Earned { $amount }
wood-cost = Lost { $amount }
wood-marked-to-fell = Marked to fell
wood-marked-to-keep = Marked to keep
wood-to-fell = { $count } to fell
wood-to-keep = { $count } to keep
wood-of-basal-area = { $percent } % of basal area
wood-competitors-of = Competitors of tree { $label }
wood-distance = Distance
wood-pressure = Competition
wood-relief = Your marks take { $percent } % of its competition. It counts as freed at { $needed } % or more.
wood-four-nearest = * These are the four nearest that stay. They give:
wood-factor = Factor, { $unit }
wood-forget-sweep = Forget the last sweep
wood-to-sweep = The nearest sweep is { $distance } away.
wood-gauge-counts = Only the survey's live trees count, as they stand here.
wood-sweep = Sweep { $number }
wood-sweep-reading = Sweep { $number }: { COUNT($stems, "stem", "stems") }, { $basal_area }
wood-sweeps-mean = Mean { $basal_area }

# The steps of a guided exercise

step-look = Hold the mouse button and drag to look around.
step-walk = Walk with { $keys } or the arrow keys. Hold Shift to run.
step-pick = Point at a stem to read its card, and click to pick it.
step-caliper = Take the caliper ({ $key }), walk up to a stem, and click it.
step-hypsometer = Take the hypsometer ({ $key }), and click a tree that is farther away.
step-keep = Point at the near stems until you find quality A. Take the keep paint ({ $key }), and click it. A second click takes paint off.
step-fell = Find a poor stem of quality C. Take the fell paint ({ $key }), and click it. Undo takes back a mistake.
step-saw = Take the saw ({ $key }), walk up to the tree that you marked to fell, and click it.
step-sweep = Take the angle gauge ({ $key }) and click. To go to the next place, walk or right-click the map.
step-competitors = Click a fine tree, and show its competitors ({ $key }).
step-hand-in = Every condition is met. Hand in your marking ({ $key }).

# An exercise

exercise-brief = Brief
exercise-to-pass = To pass
exercise-hidden = A figure with a lock stays hidden until you hand in.
exercise-into-the-wood = Into the wood
exercise-hand-in = Hand in
exercise-fell-and-grow = Fell and go on
exercise-round = Visit { $round } of { $rounds }, in year { $year }
exercise-judging = Judging…
exercise-handed-in = The marking has been handed in.
exercise-no-saw = The trees are felled when you hand in.
exercise-nothing-to-undo = There is nothing to undo in this visit.
exercise-hand-in-first = Hand in your marking first.
exercise-not-here = That cannot be done in an exercise.
exercise-leave = Give up this marking?
exercise-marking-lost = It has not been saved as an answer, and would be lost.
exercise-stay = Stay
debrief-passed = Passed
debrief-not-passed = Not yet
debrief-verdict = Verdict
debrief-years-on = { $years } years on
debrief-trees = Trees that mattered
debrief-cruise = Your cruise gave { $cruised }. With every stem measured, it is { $truth }.
debrief-against-best = Against the best reachable
debrief-first-against-best = The first thinning, against the best reachable
debrief-income = Income: { $own } of { $best } { $currency }
debrief-habitat = Habitat left: { $own } of { $best } points
debrief-best-means = The best is the most that any marking of the same volume could reach, if it aimed at nothing else. A good thinning seldom has the best income.
debrief-yours = Yours
debrief-unthinned = Unthinned
debrief-is-a-forecast = This is the growth model's forecast. Which trees die is partly chance.
debrief-walk-to = Walk to tree { $label }
debrief-no-model-answer = There is no model answer. Even foresters seldom mark the same trees.
debrief-your-name = Your name
debrief-save-answer = Save answer…
debrief-amend = Change my marks
debrief-start-again = Start again
debrief-next = Next exercise
debrief-exercises = Exercises

# For a teacher

maker-save = Save exercise…
maker-explained = The file holds this stand as surveyed, with your prices and without your marks. Mark the stand yourself to see that the conditions can be met.
maker-saw = Give a saw
maker-shows-values = Show money and habitat while marking
maker-add = Add a condition
maker-at-least = at least
maker-at-most = at most
maker-own-value = Your own marks give { $value }.
maker-no-value = Your marks or the survey do not give this figure.
class-open = Open a class's answers…
class-choose-folder = Choose the folder of answers
class-chosen-folder = Chosen folder:
class-passed = { $passed } of { $people } passed
class-save-table = Save the table…
class-kappa = Agreement (Fleiss' κ): { $kappa }
class-kappa-means = It is 1 if all would fell the same trees, and 0 if they agree only by chance. Low values are usual, among foresters too.
class-disputed = Disputed trees
class-map-means = On the map, a disc shows how many would fell the tree. It is largest where the class is split in half.
class-votes = Tree { $label }: { $votes } of { $people } would fell it

# The compass

compass-east = E
compass-south = S
compass-west = W
wood-to-edge = The plot's edge is { $distance } away.
wood-too-far-to-judge = too far to judge
exercise-end-visit = End this visit?
exercise-visit-is-final = The marked trees are felled, and the stand grows until your next visit. That cannot be undone.
debrief-name-first = Type your name first.
maker-drop = Drop the exercise that you are making?
maker-unsaved = It has not been saved. To keep it, press Save exercise under Report > For a class.
