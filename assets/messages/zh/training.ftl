# What can be seen on a tree

feature-woodpecker-hole = 啄木鸟洞
feature-rot-hole = 腐朽洞
feature-hollow = 凹穴
feature-insect-holes = 虫孔
feature-bare-wood = 伤疤
feature-broken-limb = 断枝
feature-crack = 裂缝
feature-loose-bark = 翘皮
feature-furrowed-bark = 深裂树皮
feature-dead-branch = 枯枝
feature-twig-tangle = 丛枝
feature-burr = 树瘤
feature-bracket = 多孔菌
feature-fungi = 菌类
feature-moss = 苔藓
feature-lichen = 地衣
feature-climber = 藤本或蕨类
feature-mistletoe = 槲寄生
feature-nest = 巢
feature-sap-run = 流胶
feature-soil = 树上积土
feature-fork = 分叉
feature-crook = 弯曲
feature-knots = 多节

# The figures of a marking

measure-trees-felled = 采伐株数
    .help = 标记为采伐的株数。
measure-basal-area = 采伐断面积
    .help = 伐去的断面积占林分的比例。多次间伐时取最重的一次。
measure-volume = 采伐材积
    .help = 标记为采伐的活立木材积。
measure-b-ratio = B 比值
    .help = 伐去株数的比例除以伐去断面积的比例。大于 1 为下层间伐，小于 1 为上层间伐。
measure-good-felled = 采伐的 A 级树
    .help = A 级指通直、无缺陷的树干。
measure-poor = 采伐木中 C 级的比例
    .help = C 级指分叉、弯曲、多节或受损的树干。
measure-minority = 采伐的伴生树种
    .help = 指株数最多的树种以外的树。
measure-trees-kept = 保留株数
    .help = 标记为保留的株数。
measure-good-kept = 保留的 A 级树
    .help = A 级指通直、无缺陷的树干。
measure-kept-spacing = 保留木间距
    .help = 相距最近的两株保留木之间的距离。
measure-freed = 已解放的保留木
    .help = 按 Hegyi 指数，去掉四分之一的竞争即算解放。又粗又近的邻木权重最大。
measure-dominance = 大小比数（U）
    .help = 保留木的四株最近邻木中比它粗的比例。取伐后各保留木的平均值。
measure-mingling = 混交度（M）
    .help = 保留木的四株最近邻木中属于其他树种的比例。取伐后各保留木的平均值。
measure-uniform-angle = 角尺度（W）
    .help = 四株最近邻木均匀环绕保留木时为 0，挤在一侧时为 1。取伐后各保留木的平均值。
measure-sweeps = 绕测次数
    .help = 一次绕测就是持角规原地转一整圈。
measure-sweep-spacing = 测点间距
    .help = 相距最近的两个测点之间的距离。
measure-sweep-edge = 测点距边界
    .help = 离样地边界最近的测点到边界的距离。样地外的树不计数。
measure-cruise-error = 估测误差
    .help = 各次绕测的平均值与真实断面积的差距。
measure-income = 收入
    .help = 木材收入减去采伐成本。
measure-income-of-best = 收入占最佳值
    .help = 你的收入，与采伐同样材积所能得到的最高收入之比。
measure-habitat-of-best = 留存生境占最佳值
    .help = 留存的生境分，与采伐同样材积后最多能留存的生境分之比。
measure-habitat-kept = 保留木的生境分
    .help = 若调查没有自己的分值，树上每有一类微生境得一分。
measure-kept-growth = 保留木生长量（与未间伐比）
    .help = 到最后一年的胸径生长量，与不间伐时之比。
measure-npv = 净现值（与未间伐比）
    .help = 各次间伐与最终林分折算到今天的价值，与不间伐时之比。
measure-final-dbh = 期末平均胸径（与未间伐比）
    .help = 最后一年的平方平均胸径，与不间伐时之比。
measure-died = 枯损量（与未间伐比）
    .help = 枯死木的材积，与不间伐时之比。
condition-none = 不得有
condition-at-most = 至多 { $high }
condition-at-least = 至少 { $low }
condition-between = { $low } 至 { $high }

# A class

progress-judging = 正在评判答案
class-name = 姓名
class-conditions-met = 达到的条件
class-met-of = { $count } 项中 { $met } 项
class-agreement = 一致性（κ）
    .help = 与其他每个人的 Cohen κ 的平均值。1 表示标记完全相同，0 表示与随机无异。

# In the wood

tool-hand = 空手
    .help = 单击一株树即可选中。
tool-fell-paint = 采伐漆
    .help = 单击一株树，标记为采伐。再次单击可去掉标记。
tool-keep-paint = 保留漆
    .help = 单击一株树，标记为保留。再次单击可去掉标记。
tool-caliper = 轮尺
    .help = 走近树干，单击即可测量胸径。
tool-hypsometer = 测高器
    .help = 离树稍远，单击即可测量树高。
tool-gauge = 角规
    .help = 单击后原地转一圈并计数。再次单击可立即完成。
tool-saw = 油锯
    .help = 走近已标记为采伐的树，然后单击。
tool-competitors = 竞争木
tool-not-given = 现在没有这件工具。
tool-not-standing = 这不是立木。
tool-too-far = 请再走近树干一些。
tool-too-near = 请退后一些，否则看不到树梢。
tool-not-marked = 请先用采伐漆标记。
wood-desk = 工作台
wood-menu = 菜单
wood-warnings = 关于这份调查的警告：{ $count } 条
wood-dbh = 胸径 { $dbh }
wood-quality = 材质 { $grade } 级
wood-height = 树高 { $height }
wood-crown-base = 枝下高 { $height }
wood-worth = 净值 { $amount }
wood-earned = 收入 { $amount }
wood-cost = 亏损 { $amount }
wood-marked-to-fell = 已标记为采伐
wood-marked-to-keep = 已标记为保留
wood-to-fell = 采伐 { $count } 株
wood-to-keep = 保留 { $count } 株
wood-of-basal-area = 断面积的 { $percent } %
wood-competitors-of = { $label } 号树的竞争木
wood-distance = 距离
wood-pressure = 竞争占比
wood-relief = 你的标记去掉了它 { $percent } % 的竞争。达到 { $needed } % 即为解放。
wood-four-nearest = * 这是留下的四株最近邻木，由此得出：
wood-factor = 系数（{ $unit }）
wood-forget-sweep = 删除上一次绕测
wood-to-sweep = 距最近的测点 { $distance }。
wood-gauge-counts = 只计调查中的活立木，以它们在此处的位置为准。
wood-sweep = 测点 { $number }
wood-sweep-reading = 测点 { $number }：{ $stems } 株，{ $basal_area }
wood-sweeps-mean = 平均 { $basal_area }

# The steps of a guided exercise

step-look = 按住鼠标并拖动，环顾四周。
step-walk = 用 { $keys } 或方向键行走。按住 Shift 可奔跑。
step-pick = 指向一株树干查看它的信息，单击即可选中。
step-caliper = 拿起轮尺（{ $key }），走近一株树干并单击。
step-hypsometer = 拿起测高器（{ $key }），单击一株较远的树。
step-keep = 逐一指向近处的树干，找到一株 A 级树。拿起保留漆（{ $key }）并单击它。再次单击可去掉标记。
step-fell = 找到一株 C 级的劣质树。拿起采伐漆（{ $key }）并单击它。标错了可以撤销。
step-saw = 拿起油锯（{ $key }），走近刚标记为采伐的树并单击。
step-sweep = 拿起角规（{ $key }）并单击。要去下一个测点，可以步行，也可以右键单击地图。
step-competitors = 单击一株好树，然后显示它的竞争木（{ $key }）。
step-hand-in = 所有条件都已满足。请提交标记（{ $key }）。

# An exercise

exercise-brief = 任务说明
exercise-to-pass = 通过条件
exercise-hidden = 带锁的指标要到提交后才显示。
exercise-into-the-wood = 进入林中
exercise-hand-in = 提交
exercise-fell-and-grow = 采伐并继续
exercise-round = 第 { $round } / { $rounds } 次，第 { $year } 年
exercise-judging = 正在评判…
exercise-handed-in = 标记已经提交。
exercise-no-saw = 提交后才会伐倒这些树。
exercise-nothing-to-undo = 本次没有可撤销的操作。
exercise-hand-in-first = 请先提交标记。
exercise-not-here = 练习中不能这样做。
exercise-leave = 要放弃这次标记吗？
exercise-marking-lost = 它还没有保存为答卷，将会丢失。
exercise-stay = 留下
debrief-passed = 通过
debrief-not-passed = 尚未通过
debrief-verdict = 评判
debrief-years-on = { $years } 年后
debrief-trees = 关键的树
debrief-cruise = 你的角规测值为 { $cruised }。每木检尺的结果是 { $truth }。
debrief-against-best = 与可达到的最佳结果相比
debrief-first-against-best = 第一次间伐与可达到的最佳结果相比
debrief-income = 收入：{ $own } / { $best } { $currency }
debrief-habitat = 留下的生境：{ $own } / { $best } 分
debrief-best-means = 最佳值是指采伐同样的材积、且只追求这一项时所能达到的最大值。好的间伐很少同时是收入最高的。
debrief-yours = 你的林分
debrief-unthinned = 未间伐
debrief-is-a-forecast = 这是生长模型的预测。哪些树枯死有一定的偶然性。
debrief-walk-to = 走到 { $label } 号树
debrief-no-model-answer = 没有标准答案。即使是林业人员，也很少标记同样的树。
debrief-your-name = 你的姓名
debrief-save-answer = 保存答卷…
debrief-amend = 修改标记
debrief-start-again = 重新开始
debrief-next = 下一个练习
debrief-exercises = 练习列表

# For a teacher

maker-save = 保存练习…
maker-explained = 文件包含调查时的林分和你的价格，不含你的标记。请自己先标记一遍，确认条件可以达到。
maker-saw = 提供油锯
maker-shows-values = 标记时显示收入和生境
maker-add = 添加条件
maker-at-least = 至少
maker-at-most = 至多
maker-own-value = 你自己的标记得到 { $value }。
maker-no-value = 你的标记或这份调查得不出这项指标。
class-open = 打开全班的答卷…
class-choose-folder = 选择答卷所在的文件夹
class-chosen-folder = 所选文件夹：
class-passed = { $people } 人中 { $passed } 人通过
class-save-table = 保存表格…
class-kappa = 一致性（Fleiss κ）：{ $kappa }
class-kappa-means = 所有人采伐的树完全相同时为 1，仅是偶然一致时为 0。即使在林业人员中，数值偏低也很常见。
class-disputed = 有分歧的树
class-map-means = 地图上的圆点表示有多少人要采伐这株树。意见各占一半时圆点最大。
class-votes = { $label } 号树：{ $people } 人中 { $votes } 人要采伐

# The compass

compass-east = 东
compass-south = 南
compass-west = 西
wood-to-edge = 距样地边界 { $distance }。
wood-too-far-to-judge = 太远，看不清材质
exercise-end-visit = 要结束这一次作业吗？
exercise-visit-is-final = 已标记的树将被伐倒，林分生长到你下一次到来。这不能撤销。
debrief-name-first = 请先输入你的姓名。
maker-drop = 要放弃正在编写的练习吗？
maker-unsaved = 它还没有保存。要保留它，请在“报告 > 给学生”中按“保存练习”。
