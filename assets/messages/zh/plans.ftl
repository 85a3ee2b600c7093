### Money, plans and the search for one.


## Notes on money

set-prices = { $audience ->
    [window] “规划 > 作业”中的“价格”
   *[command-line] --prices FILE, --harvest-terrain 1|2|3
}
set-interest = { $audience ->
    [window] “规划 > 作业”中的“利率”
   *[command-line] --interest PERCENT
}
hesses-prices = 金额单位为 EUR，价格和采运成本借用自德国黑森州国有林 2010 至 2015 年的数据，地形为 3 级中的第 { $terrain } 级（{ set-prices }）
hesses-prices-scaled = 金额单位为 { $currency }，借用自德国黑森州国有林 2010 至 2015 年的数据：价格乘以 { $prices }，采运成本乘以 { $costs }，地形为 3 级中的第 { $terrain } 级
own-prices = 金额单位为 { $currency }，按项目自己的价格表计算，地形为 3 级中的第 { $terrain } 级；每根树干按收益最高的方式造材，不计缺陷
priced-as-others = 黑森州没有这些树种的价格，因此针叶树按云杉、阔叶树按水青冈计价：{ $species }
no-product-for = 价格表中没有这些树种的材种，因此其木材没有收入：{ $species }
ordinary-quality-assumed = 调查表中没有材质等级的林木按普通材质（B 级）计价
discounted = 以后的收支按 { $percent } % 折现到调查年份，价格不变，不计税费、道路和抚育（{ set-interest }）
seedling-cost-guessed = 每株苗木连同栽植的费用假定为 { $cost } { $currency }（{ set-prices }）
usual-assortments = 黑森州的价格不分材种，因此按三个常见材种造材：长 4 或 5 m、小头 20 cm 以上的锯材原木，长 3 m、13 cm 以上的小径原木，长 2 m、7 cm 以上的纸浆材
invalid-price-list = 这不是有效的价格表：{ $reason }
newer-price-list = 此价格表来自更新版本的 Standwalk；请更新程序后再读取
currency-needs = 货币不是 EUR 的价格表还必须给出 { $key }
bad-currency = 货币必须是简短的名称或符号，如 "GBP" 或 "$"
too-many-lengths = 价格表总共最多 { $limit } 种材长；请只保留实际销售的
product-needs-length = 材种至少需要一种材长，如 lengths_m = [4, 5]
unknown-qualities = “{ $header }”中有些值不是 A、B、C 或 1、2、3，这些林木按 B 级计：{ $values }

## Tables of money

money-assortment = 材种
money-logs = 根数
money-board-feet = { $rule }，板英尺{ $per }
money-with-unit = { $label }，{ $unit }
tree-net-value = 净值
    .help = 木材收入减去采运成本。细小的林木可能亏损。
tally-net-value = 净值
    .help = 木材收入减去采运成本。
figure-standing-value = 立木价值
    .help = 现在伐除全部活立木可得的收入，减去采运成本。
yield-income = 累计净收入
    .help = 调查以来全部采伐的净值，减去造林费用，未折现。
yield-net-present-value = 净现值
    .help = 累计净收入与立木价值之和，均折现到调查年份。
yield-land-value = 林地期望价
    .help = 若本轮伐期此时结束并永续重复，无林地的价值。只有从无林地开始的轮伐期才能得出。
yield-crop-trees = 目标树，/{ -land }
    .help = 标记为保留的活立木。
yield-crop-dbh = 目标树胸径，{ -diameter }
    .help = 标记为保留的活立木的平方平均胸径。
yield-crop-value = 目标树价值
    .help = 标记为保留的活立木的立木价值。

## Notes on plans

nothing-to-fell = 该规则找不到可伐的林木：限制条件排除了所有林木，或林分已不超过应保留的量
no-rows-found = 林木不成直行，因此没有伐除任何林木；请改用集材道
area-needs-corners = 区域至少需要三个角点
marked-trees-are-gone = 这些手工标记的林木届时已不存在（{ $count } 株）：{ $ids }
operation-still-waits = 第 { $year } 年的作业到第 { $last_year } 年仍未发生，因为它等待的条件没有出现
only-operations-repeat = 只有规则可以等待或重复，而此命令指定了具体林木；请删除其 every、until、top_height_m 和 after_clear_fell
search-needs-years = 搜索从第 { $year } 年开始，因此最后一年必须更晚
too-large-to-search = 在这么多年内，搜索最多能处理 { $trees } 株树；请减少年数，或只取林分的一部分
plans-within-doubt = 最优方案对这些方案的领先小于模型的不确定性，即不足 { $percent } %，或在较差、较好的立地上不成立：{ $names }
plans-tried = 共尝试 { $count } 组间伐，每组都比较了限制所允许的轮伐期；第 { $year } 年仍在的林木按当年伐除计，因此最佳轮伐期随该年份而变；后续林分不间伐
progress-searching = 正在尝试方案
title-plan = 计划 { $number }

## Operations in words

plan-comma = ，
money-range-to = { " " }至{ " " }
plan-operation = 作业
plan-stems-felled = 伐除株数，/{ -land }
plan-volume-felled = 伐除蓄积，{ -volume }/{ -land }
plan-discounted = 折现值
plan-fell-marked = 伐除已标记的 { $count } 株树
plan-cut-racks = 每隔 { $spacing } 开一条宽 { $width } 的集材道
plan-fell-rows = 每 { $count } 行伐除一行
plan-cut-gaps = 在 { $percent } % 的林地上开直径 { $diameter } 的林窗
plan-clear-fell = 皆伐
plan-plant-species = 栽植 { $species }，每{ -land-name } { $stems } 株
plan-by-percent = 强度 { $percent } %
plan-to-basal-area = 保留 { $left }
plan-to-stems = 保留 { $left } 株/{ -land }
plan-thin-below = 下层疏伐，{ $weight }
plan-thin-above = 上层疏伐，{ $weight }
plan-thin-crop = 目标树疏伐，{ $weight }
plan-thin-structure = 结构化疏伐，{ $weight }
plan-thin-target = 间伐 { $dbh } 以上的林木，{ $weight }
plan-only-species = 仅限 { $species }
plan-from-dbh = { $dbh } 以上
plan-up-to-dbh = { $dbh } 以下
plan-only-quality = 材质 { $grades }
plan-only-in-area = 限于一个区域
plan-in-year = 第 { $year } 年
plan-from-year = 第 { $year } 年起
plan-at-top-height = 优势高达 { $height } 时
plan-after-clear-fell = 皆伐之后
plan-every-years = 每 { $years } 年一次
plan-until-year = 至第 { $year } 年
plan-reaches-value = { $name }：净现值 { $amount }
plan-reaches-volume = { $name }：伐除与现存蓄积共 { $amount }
plan-within-doubt = { $reached }，在模型的不确定性之内与最优方案相当
tree-quality = 材质
    .help = 木材的材质：A 为优良，B 为普通，C 为低劣。

## The Plan drawer

file-prices = 选择价格表（TOML）
file-save-prices = 保存价格表
marking-logs = 造材
tree-quality-assumed = 假定
chart-group-stand = 株数和蓄积
chart-group-increment = 树高和生长量
chart-group-money = 收支
chart-group-crop-trees = 目标树
planning-add-in-year = 在第 { $year } 年添加
planning-add-thinning = 间伐
    .help = 按规则伐除部分林木；前期措施改变时，规则会重新执行
planning-add-racks = 集材道
    .help = 为机械开设平行的通道
planning-add-rows = 隔行伐
    .help = 伐除人工林的整行林木
planning-add-gaps = 林窗
    .help = 以最粗的林木为中心开设圆形林窗
planning-add-clear-fell = 皆伐
    .help = 伐除全部林木，包括目标树
planning-add-planting = 造林
    .help = 在整个样地上栽植。营造混交林时，每个树种各添加一项
planning-operations = 措施：{ $name }
planning-no-operations = 还没有任何计划。请把时间轴移到某一年，再添加作业。
planning-entry = { $when }：{ $what }
planning-outcome = 第 { $year } 年：{ $volume }，{ $value } { $unit }
planning-none-selected = 单击一项作业，即可修改、移动或删除。
planning-year = 年份
planning-show-year = 转到该年
planning-delete = 删除
planning-limits = 限定林木
planning-timing = 等待或重复
planning-clear-fell-takes-all = 伐除全部林木，包括目标树和幼苗。
planning-marked-by-hand = 这些林木是逐株选定的，不随其他措施而改变。
planning-wait-for-height = 等待优势高达到
planning-wait-for-clear-fell = 等待皆伐
planning-repeat = 重复间隔
planning-until = 最晚年份
planning-take-share = 按比例伐除
planning-leave-basal-area = 保留断面积
planning-leave-stems = 保留株数
planning-amount = 数量
planning-target = 目标胸径
planning-crop-trees = 目标树
planning-species = 树种
planning-all-species = 全部
planning-from-dbh = 胸径下限
planning-up-to-dbh = 胸径上限
planning-only-quality = 限定材质
planning-draw-area = 绘制区域…
planning-whole-plot = 整个样地
planning-area-title = 间伐区域
planning-area-hint = 依次单击区域的各个角点。上方为北。
planning-area-map = 林木位置图
planning-area-done = 使用此区域
planning-area-again = 重新绘制
planning-spacing = 间距
planning-width = 宽度
planning-bearing = 方位角
planning-one-row-in = 每几行伐一行
planning-gap-diameter = 直径
planning-gap-share = 占林地比例
planning-seedlings = 苗木
planning-seedlings-next-year = 苗木从下一年起可见。
planning-money-in-year = 截至第 { $year } 年的收支，{ $currency }/{ -land }
planning-interest = 利率
planning-prices = 价格…
planning-prices-borrowed = 价格借用自德国黑森州 2010 至 2015 年的数据。
planning-prices-title = 价格表
planning-terrain = 地形
planning-currency = 货币
planning-seedling-cost = 每株苗木连同栽植的费用
planning-hesses-prices = 黑森州 2010 至 2015 年的价格
planning-own-prices = 我自己的原木价格
planning-price-factor = 其欧元价格乘以
planning-cost-factor = 其欧元采运成本乘以
planning-first-prices-invented = 新价格表的初始价格和成本是虚构的，请换成您自己的。
planning-cost-of-logs = 此地形下每 m³ 原木的采运成本
planning-cost-of-tree = 每株采伐木的附加成本
planning-lengths = 材长，m
planning-least-top = 最小小头直径，cm
planning-poorest-quality = 最低材质
planning-sawlog = 锯材原木
planning-price = 每 m³ 价格
planning-add-product = 添加材种
planning-add-length = 添加材长
planning-open-prices = 打开价格表…
planning-save-prices = 保存价格表…
planning-search-from = 从第 { $year } 年起寻找更好的计划
planning-goal = 目标
planning-up-to-year = 截止年份
planning-search = 搜索
planning-search-limits = 搜索的限制
planning-methods = 规则
planning-most-thinnings = 最多间伐次数
planning-heaviest = 最大间伐强度
planning-least-interval = 两次采伐的最短间隔年数
planning-least-left = 最小保留断面积
planning-clear-fell-from = 允许皆伐的起始年份
planning-report-title = 标题
planning-report-text = 首页上您自己的文字
planning-write-report = 生成报告…
planning-report-years = 预测年数
gaps-missed-share = 此大小的整数个林窗无法恰好占样地的 { $wanted } %；它们伐除了 { $percent } % 的林木
cost-needs-products = { $key } 只在有材种的价格表中起作用；请添加材种，或用 hesse_cost_factor 调整黑森州的成本
planning-cost = 第 { $year } 年：{ $value } { $unit }
money-at-roadside = 未扣成本的价款
