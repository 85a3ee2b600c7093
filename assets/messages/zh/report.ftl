### The report's own words.
### Translated from the English by a language model.

report-after-felling = { $name }，第 { $year } 年采伐后
report-as-surveyed = 调查时
report-plot = 样地 { $plot }
report-visit = 调查期 { $visit }
report-live-trees-of-the-survey = 调查的活立木
report-estimated-share = 估算比例
report-unlisted = 未列出的树种：{ $unlisted } 个。
report-the-stand-as-surveyed = 林分现状
report-eye-level = 林内视角。蕨类和草仅为装饰。
report-crown-map = 树冠投影图
report-in-year = 第 { $years } 年
report-years-of-felling = 有采伐的年份
report-first-extrapolated-year = 开始外推的年份
report-the-next-years = 未来 { $years } 年
report-key = 括号和阴影表示较差和较好立地之间的范围。虚线为外推。平均胸径为平方平均值。碳储量为活立木地上部分。
report-scenario = 方案：{ $name }
report-projected-crowns-in-year = 第 { $years } 年的预测树冠
report-us-units = 表格和图表使用美制单位。光照图和关于方法的说明仍使用其注明的公制单位。
report-assumptions = 调查表的读取方式与所作假定
report-years-from-the-survey = 距调查的年数
report-scale = { $bar } { -length }；上为北
report-map-caption = { $title }。叉号为伐桩，圆圈为枯立木。
report-middle-only = 只显示林分的中部。
report-unmapped = 位置未经实测的林木：{ $scattered } 株。
report-bright-floor = 光照不低于 { $percent }% 的林地
report-mean = 平均
report-darkest-tenth-up-to = 最暗的一成，不高于
report-brightest-tenth-from = 最亮的一成，不低于
report-light-at-the-floor = 林下光照
report-light-key = 模型值，以林冠上方光照的百分比表示。图中圆点为立木，叉号为已伐或标记采伐的树。
report-operation = 第 { $year } 年：{ $operation }。
report-nothing-is-felled = 不采伐。
report-rows-are-after-felling = 各行均为当年采伐之后的数值。
report-files = 依据的文件：{ $names }。
report-money = 收支

## The first page

report-in-brief = 概要
report-brief-today = 该林分每{ -land-name }有 { $stems } 株树，优势树种为 { $species }。优势木高约 { $height }。蓄积量为 { $volume }，扣除采运成本后约值 { $value }。
report-brief-now = 现在
report-brief-in-year = 在第 { $year } 年
report-brief-felling = 计划{ $when }伐除样地内的 { $count } 株树，占断面积的 { $percent } %，蓄积量 { $volume }，扣除成本后约得 { $value }。
report-brief-outlook = 在 { $years } 年中，方案“{ $name }”共伐除 { $harvest }，扣除采伐和造林成本后得 { $income }。期末蓄积量为 { $volume }，价值 { $value }。按 { $percent } % 的利率，这些合计的现值为 { $present }。
report-brief-other = “{ $name }”为 { $present }
report-brief-others = 其他方案的现值：{ $others }。模型无法分辨不足 { $percent } % 的差别。
report-brief-model = 未来的数值是模型的预测，未考虑风灾、火灾和病虫害。
report-brief-site-unknown = 模型不知道林分的年龄和立地，因此生长量可能偏差很大。
report-brief-range = 在较差或较好的立地上，现值为 { $low } 至 { $high }。
report-brief-hesse = 价格借用自德国黑森州 2010 至 2015 年的数据，并非当前或本地的价格。

## The felling

report-the-felling = 第 { $year } 年的采伐
report-before-felling-picture = 第 { $year } 年采伐之前的林内景象。采伐木带有橙色标记。
report-after-felling-picture = 同一位置，采伐之后。
report-marking-map = 采伐标记图。橙色为采伐木，编号与清单一致。蓝圈为目标树。
report-felling-list = 采伐清单
report-too-many-to-list = 共伐除 { $count } 株，数量太多，无法在图上编号。
report-number = 序号
report-id = 树号
report-brief-step = 第 { $year } 年：{ $what }，{ $value }
report-brief-more-steps = 下方的现金流量表中另有 { $count } 项措施。
