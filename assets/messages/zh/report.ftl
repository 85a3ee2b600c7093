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
report-years-of-felling = 采伐年份
report-first-extrapolated-year = 开始外推的年份
report-the-next-years = 未来 { $years } 年
report-key = 立地未知时，括号和阴影表示从较差到较好立地的范围。虚线为外推。平均胸径为平方平均胸径。碳储量只含活立木地上部分。采伐量和枯损量自调查时起累计。
report-scenario = 方案：{ $name }
report-fellings = 采伐年份：{ $years }。每行均为当年采伐后的数值。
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
