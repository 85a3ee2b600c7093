### Every note, warning and error, in Simplified Chinese. NAME() looks a word up in names.toml.
### Translated from the English by a language model.

## Remedies. The command line names a flag, and the window a control.

set-position-columns = { $audience ->
    [window] 导入选项中的列菜单
   *[command-line] --column x=列名 --column y=列名
}
set-scan-species = { $audience ->
    [window] 如果不对，请选择其树种
   *[command-line] 如果不对，请给出 --species 名称
}
set-leaf-on = { $audience ->
    [window] 如果是叶片，请把“叶态”设为“有叶”
   *[command-line] 如果是叶片，请给出 --leaf on
}
set-x-column = { $audience ->
    [window] 导入选项中的列菜单
   *[command-line] --column x=列名
}
set-crown-column = { $audience ->
    [window] 导入选项中该列的菜单
   *[command-line] --column crown_radius={ $header } 或 crown_width={ $header }
}
set-radius-column = { $audience ->
    [window] 导入选项中该列菜单里的“冠半径”
   *[command-line] --column crown_radius={ $header }
}
set-ratio-unit = { $audience ->
    [window] 其单位菜单里的 percent
   *[command-line] --unit crown_ratio=percent（以成数计则用 10percent）
}
set-plot-column = { $audience ->
    [window] 导入选项中的列菜单
   *[command-line] --column plot=列名
}
set-dbh-column = { $audience ->
    [window] 导入选项中的列菜单
   *[command-line] --column dbh=列名（或列号）
}
set-column = { $audience ->
    [window] 导入选项中的列菜单
   *[command-line] --column { $field }=列名
}
unset-column = { $audience ->
    [window] 把该列设为“不使用”
   *[command-line] 给出 --column { $field }=
}
set-columns-or-units = { $audience ->
    [window] 导入选项中的菜单
   *[command-line] --column、--unit
}
set-columns-and-units = { $audience ->
    [window] 导入选项中的列菜单和单位菜单
   *[command-line] --column 和 --unit
}
set-feet = { $audience ->
    [window] 在导入选项中把它们的单位选为 ft
   *[command-line] 加上 --unit x=ft 或 --unit distance=ft
}
set-unit = { $audience ->
    [window] 导入选项中该列的单位菜单
   *[command-line] --unit { $field }=单位
}
set-size-units = { $audience ->
    [window] 导入选项中的单位菜单
   *[command-line] --unit { $field }=单位、--unit height=单位
}
set-degrees = { $audience ->
    [window] 导入选项中该列的单位菜单
   *[command-line] --unit azimuth=deg
}
set-plot = { $audience ->
    [window] “样地”菜单
   *[command-line] --plot 编号
}
set-visit = { $audience ->
    [window] “调查期”菜单
   *[command-line] --visit 调查期
}
unset-visit-column = { $audience ->
    [window] 在导入选项中把该列设为“不使用”
   *[command-line] 加上 --column visit=
}
set-status-column = { $audience ->
    [window] 导入选项中该列菜单里的“状态”，再设定其代码
   *[command-line] --column status={ $header } --status 代码=dead
}
set-latitude = { $audience ->
    [window] “光照”面板中的“纬度”
   *[command-line] --latitude 度数
}
set-edges-open = { $audience ->
    [window] “光照”面板中的“林缘”
   *[command-line] --edges open
}
set-without-marked = { $audience ->
    [window] “光照”面板中的“视已标记的树为已伐”
   *[command-line] --without-marked
}
set-stratum-areas = { $audience ->
    [window] “抽样”下的各层面积
   *[command-line] --stratum-area 名称=公顷数
}
set-plot-count = { $audience ->
    [window] “抽样”下的“调查样地数”
   *[command-line] --plot-count N
}
set-strata = { $audience ->
    [window] “抽样”下的“分层”
   *[command-line] --strata 列名
}
set-tract-area = { $audience ->
    [window] “抽样”下的“总体面积”
   *[command-line] --tract-area 公顷数
}
set-cruise-years = { $audience ->
    [window] “模拟所有样地”
   *[command-line] --years N
}
set-plot-size = { $audience ->
    [window] “样地大小”
   *[command-line] --area 平方米数 或 --baf 系数
}
set-area = { $audience ->
    [window] 导入选项中的“样地大小”
   *[command-line] --area 平方米数、--bounds、--plot-radius 或 --baf
}
set-fvs-design = { $audience ->
    [window] 在导入选项的“样地大小”中给出抽样设计
   *[command-line] 给出抽样设计；FVS 的默认值是 --baf 40ft2 --nested-plot 12.7:13.489
}
set-true-density = { $audience ->
    [window] “按实际密度绘制”
   *[command-line] --true-density
}
set-site-factor = { $audience ->
    [window] “生长”页中的“立地系数”
   *[command-line] --site-factor 系数
}
set-site = { $audience ->
    [window] “生长”页中的“林龄”或“立地指数”
   *[command-line] --age 年数 或 --site-index 高度@年数
}
set-ingrowth = { $audience ->
    [window] “生长”页中的“进界木”
   *[command-line] --ingrowth on|off
}
set-species-names = { $audience ->
    [window] 导入选项中的“树种名称”
   *[command-line] --species-name 名称=树种
}
set-species-codes = { $audience ->
    [window] 导入选项中的“树种代码”菜单
   *[command-line] --species-codes 代码体系
}
set-sheet = { $audience ->
    [window] 导入选项中的“工作表”菜单
   *[command-line] --sheet 名称
}
set-crs = { $audience ->
    [window] 导入选项中的“坐标系”
   *[command-line] --crs EPSG:N
}
set-elevation-unit = { $audience ->
    [window] 导入选项中的“高程单位”
   *[command-line] --elevation-unit m 或 ft
}
set-outline = { $audience ->
    [window] “文件 > 添加样地边界”
   *[command-line] --outline 文件
}
set-image = { $audience ->
    [window] “文件 > 添加航拍影像”
   *[command-line] --image 文件
}
set-scan = { $audience ->
    [window] “点云”面板
   *[command-line] --scan airborne 或 terrestrial、--top-window、--min-height
}
set-terrain = { $audience ->
    [window] “文件 > 添加地形”
   *[command-line] --terrain 文件
}
set-encoding = { $audience ->
    [window] 如有乱码，请把文件另存为 UTF-8
   *[command-line] --encoding 名称
}
set-default-species = { $audience ->
    [window] 请在“导入选项”中选择树种
   *[command-line] --default-species 名称
}
set-density-column = { $audience ->
    [window] 请运行 light 命令并给出 --lad { $header }
   *[command-line] 请给出 --lad { $header }
}
set-species-file = { $audience ->
    [window] “文件 > 添加树种文件”
   *[command-line] --species 文件
}
set-cell-size = { $audience ->
    [window] 导入选项中的“每像素”
   *[command-line] --cell-size 米数
}
set-max-elevation = { $audience ->
    [window] 导入选项中的“白色代表”
   *[command-line] --max-elevation 米数
}
use-fewer-steps = { $audience ->
    [window] 请调低“步数”滑块
   *[command-line] 请减少 --steps
}
use-one-tree = { $audience ->
    [window] 请在“比较”视图中用“添加文件”打开
   *[command-line] 请用 `standwalk fit`
}
list-forms = { $audience ->
    [window] “添加树形”菜单列有全部树形
   *[command-line] `standwalk forms` 可列出全部树形
}

## Files and text

file-too-large = { $path }：解压后超过 { $limit_mib } MiB 的上限；请拆分文件
damaged-gzip = { $path }：gzip 数据已损坏（{ $reason }）；请重新压缩或复制
output-is-input = { $path } 是输入文件，不会被覆盖；请另选输出文件名
damaged-data = { $format } 数据已损坏；请重新导出或复制文件
unknown-encoding = 未知的编码“{ $name }”；请试用 utf-8、utf-16le、gbk 或 windows-1252
not-text = { $audience ->
    [window] 这不是文本文件；请另存为 UTF-8 编码的 CSV，或 .xlsx
   *[command-line] 这不是文本文件；请另存为 CSV 或 .xlsx，或用 --encoding 指定其编码
}
line-too-long = 第 { $line } 行超过 1 MiB 的上限；表格应每行一条记录
cannot-read = 无法读取 { $path }：{ $cause }
cannot-write = 无法写入 { $path }：{ $cause }
cannot-write-output = 无法写出结果：{ $cause }
file-not-found = 找不到该文件或文件夹；请检查文件名和文件夹
file-forbidden = { NAME($reason) }；请检查权限，或另选文件夹
disk-full = { NAME($reason) }；请腾出空间，或另选磁盘
output-closed = 输出已被关闭
encoding-guessed = 文本按 { $encoding } 编码读取（{ set-encoding }）
damaged-utf8 = 文本按 UTF-8 读取，其中有少量损坏的字符（{ set-encoding }）

## Tables and workbooks

unreadable-database = 不是可读的 SQLite 数据库（{ $reason }）；请重新复制，或把其中的林木表导出为 CSV
foreign-table = 这是 { $format } 格式，无法读取；请把其中的林木表导出为 CSV 或 .xlsx
foreign-archive = 这是压缩包（{ $format }）；请先解压，再打开其中的林木表
foreign-raster = 这是图片或栅格（{ $format }），不是林木表；如果其中是高程，请用{ set-terrain }把它添加到调查表
foreign-cloud = 这是 { $format } 格式的点云；请改用相应的扩展名，以便按点云打开
foreign-keywords = 这是 { $format } 文件；请打开同名的 .tre 文件，或它所指定的数据库
not-geo-json = 这是 JSON，但不是 GeoJSON FeatureCollection（{ $reason }）；请把林木导出为 GeoJSON 点或 CSV
unknown-tree-layout = 这个 .tre 文件不是 FVS 常用的两种格式；请把含有 TREEFMT 的同名 .key 文件放在它旁边
fvs-keywords-read = 记录格式和抽样设计取自 { $path }
too-many-columns = 第 { $line } 行超过 { $limit } 列的上限；请每行只写一株树
too-many-rows = 超过 { $limit } 行的上限；请拆分文件
too-many-cells = 超过 { $limit } 个单元格或 1 GiB 文本的上限；请删去不用的列
unreadable-text = 文本无法读取：{ $reason }
unclosed-quote = 第 { $line } 行：有一个引号未闭合，把下面各行都包了进去；请补全或删除它
empty-file = 文件是空的；需要一行表头，每株树一行
more-cells-than-headers = 第 { $line } 行及其他多数行的单元格多于 { $headers } 个表头。如果逗号既作小数点又作分隔符，请改用分号分隔；否则请给每一列命名
fault-comment-mark = 注释符号
row-is-comment = 按注释处理；如果这是一株树，请删去注释符号
summary-row = 第 { $line } 行（“{ $text }”）是汇总行，不是林木
fault-misplaced-cells = 单元格错位
row-misplaced = 其单元格与 { $headers } 个表头对不上，该行已略去；请检查是否多了或少了分隔符
no-such-sheet = { $audience ->
    [window] 没有工作表“{ $sheet }”；请用{ set-sheet }从 { $sheets } 中选择
   *[command-line] 没有工作表“{ $sheet }”；请用 --sheet 从 { $sheets } 中选择
}
no-sheets = 工作簿中没有工作表
sheet-read = 已读取工作表“{ $sheet }”
sheet-too-large = 工作表“{ $sheet }”超过 { $cells } 个单元格或 { $columns } 列的上限；请拆分
workbook-too-large = 工作簿解压后超过 1024 MiB 的上限；请把林木工作表另存为 CSV
unreadable-workbook = 不是可读的工作簿（{ $reason }）；请重新保存为不带密码的 .xlsx 或 CSV

## Surveys

degree-columns = { $columns }，作为 { $datum } 的经纬度，换算为距 { $longitude }, { $latitude } 的米数
projected-columns = { $columns }，作为 { $datum } 的经纬度，转换到 { $crs }
guessed-zone-columns = { $columns }，作为经纬度，转换到 { $crs }；该坐标系是这个旧项目沿用的推测值（{ set-crs }）
plot-spellings-joined = 以下名称被视为上方某个样地的另一种写法；如果它们是不同的样地，请改名：{ $plots }
blank-counts = 未填“{ $header }”的行各按一株计：{ $count } 行
convention-applies = 采用 { $name } 的约定
column-found = 根据数值判断，“{ $header }”按{ NAME($field) }读取（{ set-column }）
size-classes = “{ $header }”是分级数据：每株树取所在级的中值，并标为估算
code-for-missing = 列“{ $header }”：{ $code } 远大于其他数值，视为“未测”的代码；请在该处写 NA，或改正数值
degrees-are-metres = { $columns } 的数值太大，不可能是度数，因此按以米为单位的地图坐标读取（{ set-position-columns }）
dead-by-remark = “{ $header }”中注明枯死的树按枯立木读取，其余按活立木读取；如有其他代码，请使用{ set-status-column }
rows-absent = 不属于本期样本林木的行已略去：{ $count } 行
dead-without-size = 没有尺寸的枯死木或已伐木已略去：{ $count } 株
trees-not-at-visit = 本期没有直径的树已略去：{ $count } 株
no-column-to-filter = --where { $header }：没有这一列；表头为 { $headers }
no-row-passes = --where：“{ $header }”中没有一行是 { $wanted }；其中含有 { $found }
rows-filtered = --where 保留了 { $all } 行中的 { $kept } 行
ambiguous-plot = “{ $plot }”对应多个样地；请用{ set-plot }选择一个：{ $plots }
plots-pooled = 林分数值是各样地的平均值，其中 { $count } 个样地有记录
plots-kept-together = 这个项目保存时把 { $count } 个样地叠在了一起，因此没有每{ -land-name }数值；请用{ set-plot }选择一个：{ $plots }
ids-repeat = { $percent }% 的行与其他行树号重复，均已计为林木。如果它们属于其他样地或调查期，请用{ set-columns-or-units }指定相应的列
positions-repeat = { $percent }% 的行与其他行位置相同，均已计为林木。如果它们属于其他样地或调查期，请用{ set-columns-or-units }指定相应的列
visits-found = 林木随“{ $header }”的每个取值重复出现，因此按调查期读取；如果不是，请{ unset-visit-column }
latest-visit = 这是最近一期调查 { $visit }；该样地有 { $visits }（{ set-visit }）
visits-kept-together = 这个项目保存时把各期调查叠在了一起，因此没有每{ -land-name }数值；请用{ set-visit }选择一期：{ $visits }
no-visit-column = { $audience ->
    [window] 没有区分调查期的列，因此找不到调查期“{ $visit }”；请用{ set-plot-column }指定
   *[command-line] --visit { $visit }：没有区分调查期的列；请用 --column visit=列名 指定
}
no-such-visit = 该样地没有调查期“{ $visit }”；请用{ set-visit }选择：{ $visits }
no-plot-has-visit = 没有任何样地有调查期“{ $visit }”；去掉 --visit 可查看全部
in-plots = 样地 { $plots }
more-warnings = 另有 { $count } 条警告；单独打开某个样地可查看其全部警告
tallies-counted-out = { $rows } 行共计 { $trees } 株
too-many-trees = 株数合计超过 { $limit } 株的上限；如果是每公顷株数，请按“每公顷株数”（per_ha）读取
design-unused = 文件给出了每株树的扩展系数，因此未使用您给出的样地大小；如要使用，请停用每公顷或每英亩株数列
nested-plots-without-area = 嵌套样地还需要最大样地的面积；请用{ set-area }给出
unusable-design = { $found } 不是可用的样地大小；请用{ set-area }另给一个
fvs-default-design = 该林分的抽样设计为空，因此采用 FVS 的默认值：5 in 及以上用 40 ft²/英亩的角规，以下用 1/300 英亩的样地（{ set-area }）
fvs-without-design = 这些是缺少抽样设计的 FVS 记录，因此每株树权重相同，平均值也如此；请连同其 .key 文件或 FVS_StandInit 表一起打开，或{ set-fvs-design }
fvs-counts-per-acre = 没有 FVS_StandInit 表，Tree_Count 按每英亩株数读取，并除以样地数 { $plots }
capsis-without-trees = 这个 Capsis 文件没有林木记录；记录上方需要一行注明各列的注释，如“# Id X Y Dbh H”
column-preferred = { NAME($field) }取自“{ $header }”，而不是 { $others }（{ set-column }）
column-holds-text = “{ $header }”是文字，因此不按{ NAME($field) }读取
not-a-crown-ratio = “{ $header }”最大为 { $top }，不可能是冠长率，因此按{ NAME($field) }读取（{ set-crown-column }）
no-such-column = { $audience ->
    [window] 文件中没有原先按{ NAME($field) }读取的列“{ $header }”；请恢复该列名，或重新打开调查表。现有表头为 { $headers }
   *[command-line] --column { $field }={ $header }：没有这一列；表头为 { $headers }
}
no-size-column = 没有任何列给出胸径、胸围或树高；请用{ set-dbh-column }指定。表头为 { $headers }
unit-unused = { $audience ->
    [window] 单位 { $unit } 不起作用，因为没有任何列按{ NAME($field) }读取
   *[command-line] --unit { $field }={ $unit } 不起作用，因为没有任何列按{ NAME($field) }读取
}
not-a-workbook = { $audience ->
    [window] 这不是工作簿，因此没有工作表“{ $sheet }”；请重新打开该文件
   *[command-line] --sheet { $sheet }：这不是工作簿；请去掉该选项
}
columns-read = 各列：{ $columns }（{ set-columns-or-units }）
feet-beside-metres = 树高以英尺计，而位置按米读取；如果位置也是英尺，请{ set-feet }
columns-not-interpreted = 已保留但未读取：{ $headers }
status-from-sheet-name = 根据工作表名称，这些树是{ NAME($status) }
no-usable-row = 没有一行含有可用的胸径或树高；请检查{ set-columns-and-units }。第一处错误：{ $first }
no-plot-column = { $audience ->
    [window] 没有标明样地的列，因此找不到样地“{ $plot }”；请用{ set-plot-column }指定
   *[command-line] --plot { $plot }：没有标明样地的列；请用{ set-plot-column }指定
}
no-such-plot = 没有样地“{ $plot }”；请用{ set-plot }选择：{ $plots }
fault-no-plot = 样地为空（按上一行的样地计）
plot-from-row-above = 未填样地，因此视为与上一行同属样地 { $plot }
several-plots = 文件中有 { $count } 个样地；请用{ set-plot }选择一个：{ $plots }
plots-opened-together = 这 { $count } 个样地彼此相邻，已一并打开（{ set-plot }）：{ $plots }
half-a-position = “{ $header }”只是位置的一半，没有任何列给出{ NAME($field) }；请用{ set-column }指定；如不使用位置，请{ unset-column }
fault-no-size = 既无胸径也无树高
row-without-size = 已略去：既没有胸径，也没有树高
azimuths-in-grads = 有 { $count } 个方位角介于 360 和 400 之间，因此按百分度读取（{ set-degrees }）
unclear-crown-ratio = “{ $header }”的中位数为 { $median }，最大为 { $top }，作为小数或百分数都不像冠长率；请试用{ set-radius-column }，或{ set-ratio-unit }
svs-index = 这是 SVS 的索引文件，本身不含林木；请打开其中一个文件：{ $files }
svs-without-units = 没有 #UNITS 行，因此假定单位为英寸和英尺
fault-field-count = 字段数不对
svs-field-count = 已略去：应有 23 个字段（早期格式为 21 个），实有 { $found } 个
svs-objects-left-out = 不是林木的对象已略去：{ $objects }
no-svs-record = 没有可读的 SVS 记录：每行应有 23 个字段（早期格式为 21 个）
unknown-unit = 未知的单位“{ $text }”；请使用 mm、cm、dm、m、in、ft、m2、ha、acre、ft2、deg、grad 或 percent，前面可加倍数，如 0.1in
column-without-unit = { NAME($field) }={ $header }
column-with-stated-unit = { NAME($field) }={ $header } [{ $unit }]
column-with-assumed-unit = { NAME($field) }={ $header } [假定为 { $unit }]
plot-with-rows = { $plot }（{ $rows } 行）
positions-from = 位置取自 { $columns }（{ set-position-columns }）
positions-on-terrain-from = 位置取自 { $columns }，它们落在地形范围内（{ set-position-columns }）
map-columns = “{ $first }”、“{ $second }”
swapped-columns = { $columns }（按此顺序）
polar-columns = { $columns }，作为距样地中心的方位角和距离
fault-bad-value = “{ $header }”的数值有误
bad-value = 列“{ $header }”：{ NAME($field) }应为 { $low } 至 { $high } 的数，实为“{ $found }”；按缺测处理
bad-crown-value = 列“{ $header }”：{ NAME($field) }应为 { $low } 至 { $high } 的数（不超过树高），实为“{ $found }”；按缺测处理
amount = { $value } { $unit }
unit-guessed = 根据数值判断，{ NAME($field) }按 { $unit } 读取（{ set-unit }）

## Coordinate systems and maps

unknown-crs = “{ $text }”不是已知的坐标系；请给出其 EPSG 代码（如 EPSG:4547）或 WKT
unsupported-crs = { $crs } 无法与 { $other } 相互转换；请用 GIS 把两个文件转到同一坐标系
datum-shift = 从 { $from } 到 { $to } 的基准转换是近似的，精度约为 { $accuracy_m } m
datum-shift-unknown = 没有从 { $from } 到 { $to } 的基准转换参数，因此未作转换，各图层可能相差 100 m 以上；请用 GIS 把文件转到同一基准
crs-borrowed = 位置落在 { $file } 的范围内，因此视为与其同属 { $crs }（{ set-crs }）
crs-stated-in = 坐标系取自 { $place }：{ $crs }
positions-converted = { $from } 中的长度不是真实长度，因此位置已转换到 { $to }
positions-not-in-crs = 这些位置不可能属于 { $crs }，因此其坐标系未知；请检查坐标系、分带和各列（{ set-crs }）
file-states-other-crs = 文件注明的坐标系是 { $crs }，以此为准；您给出的坐标系只用于未注明的文件
scale-is-off = { $crs } 在此处的长度变形最大达 { $percent }%；如需更高精度，请用 GIS 把调查数据转到当地坐标系
the-terrain = 地形
the-cloud = 点云
the-photograph = 影像
the-outline = 边界
layer-taken-to-be-in = { $layer }视为属于 { $crs }，在该坐标系中它正落在林分上
layer-in-degrees = 这是经纬度数据，但林木（{ $trees }）的坐标系未知；请用{ set-crs }给出
layer-misses-trees = { $layer }（{ $extent }）与林木（{ $trees }）不重叠。如果两者坐标系不同，请用{ set-crs }给出；如果调查表中另有地图坐标，请用{ set-position-columns }选择
layer-needs-crs = { $layer }（{ $extent }）未注明坐标系，若与林木同属 { $crs }，则两者不重叠；请用{ set-crs }给出它的坐标系
layer-lies-elsewhere = 在 { $crs } 中，{ $layer }（{ $extent }）与林木（{ $trees }）不重叠；请选择覆盖林分的文件
elevations-taken-in-map-unit = { $layer }未注明高程单位，因此视为与其平面坐标一样以英尺计（{ set-elevation-unit }）
bad-world-file = { $path } 不是坐标文件（world file）；其中应有六个数，每行一个
bad-gdal-metadata = GDAL 元数据无法读取（{ $reason }），其中可能含有数值的比例系数；请重新导出栅格
unsupported-raster = 这个栅格是 { $format } 格式，无法读取；请用 GIS 或 gdal_translate 转为 GeoTIFF
raster-by-control-points = 这个栅格只有控制点定位；请用 GIS 或 gdalwarp 作几何校正
tiff-without-plain-numbers = 这个 TIFF 没有像元，或其数值为复数；请用实数重新导出
not-a-photograph = 航拍影像必须是 GeoTIFF，或带坐标文件的 PNG、JPEG
photograph-unplaced = 这幅影像没有位置信息；请导出为 GeoTIFF，或把它的坐标文件（.tfw、.jgw 或 .pgw）放在旁边
no-tiles-in-folder = 文件夹 { $path } 中没有 .tif、.asc、.las 或 .laz 文件
no-point-features = 这个图层没有点要素，而林木表需要每株一个点；如果它是样地边界，请用{ set-outline }把它添加到调查表
features-not-points = 不是单点的要素已略去：{ $count } 个
too-many-features = 图层的要素超过 { $limit } 个的上限；请裁剪到林分范围
damaged-shapefile = Shapefile 已损坏（{ $reason }）；请连同其全部组成文件重新复制或导出
shapefile-without-table = 缺少存放林木尺寸的 .dbf 文件；请把它放在 .shp 旁边
shapefile-parts-differ = Shapefile 有 { $shapes } 个图形，但其 .dbf 有 { $rows } 行，无法对应；请重新导出
several-shapefiles = 压缩包中有多个 Shapefile（{ $names }）；请先解压，再打开其中一个
package-still-open = 另一个程序正打开着这个 GeoPackage，最新的修改可能未被读到；请在那里关闭后重新打开
outline-from-polygon = 文件中唯一的多边形（{ $area } { -area }）被用作样地边界（{ set-outline }）
no-polygon = 这里没有边界；请提供 GeoJSON、Shapefile 或 GeoPackage 多边形，或在 CSV 的 x_m、y_m 两列下给出至少三个角点
row-not-a-corner = 第 { $line } 行：应为角点的 x 和 y
several-polygons = 有 { $count } 个多边形可能是样地边界；请用 GIS 只保留正确的一个，或把它们合并
polygon-chosen = 在含有林木的 { $count } 个多边形中，面积为 { $area } { -area } 的那个被用作样地边界
outline-crosses-itself = 边界自相交，无法得出正确的面积；请沿样地一周按顺序列出角点

## Terrain

level-ground = 未提供地形：地面为水平，地面高程（ground_m）为 0（{ set-terrain }）
colour-tiff = 这是彩色影像，不是高程模型；请选择单波段 DEM，或用{ set-image }把它铺在地面上
cloud-ground-guessed = 林分周围的点云没有地面分类，因此取每平方米的最低点作为地面
false-elevations = 地形中有 { $count } 个像元的高程不可能出现，如 { $example } m；已视为空洞并填补
no-possible-elevation = 林分周围没有一个像元是陆地可能有的高程，如 { $example } m；请选择覆盖林分的 DEM，或检查单位（{ set-elevation-unit }）
terrain-coarsened = 林分很大，地形按每 { $cell_m } m 一个像元读取
mixed-terrain = 地形同时以栅格和点云给出；请只选一种
tile-without-place = 这个图幅没有位置信息，无法与其他图幅拼接；请把它的坐标文件放在旁边
picture-values-are-elevations = 图片的灰度值被当作高程（{ set-max-elevation }）
world-file-ignored = 高程图的坐标文件使它远离林木，因此忽略该文件
grid-value-not-a-number = 第 { $line } 行：应为数字，实为“{ $found }”
grid-header-missing = 栅格的文件头缺少 { $name }；请补上该行
grid-size-mismatch = 文件头注明 { $columns } × { $rows } = { $expected } 个数值，实有 { $found } 个；请重新导出栅格
unreadable-tiff = TIFF 无法读取（{ $reason }）；请重新导出为单波段 GeoTIFF，使用 LZW、deflate 压缩或不压缩
raster-size = { $columns } × { $rows } 的栅格为空，或超过 { $limit } 个像元的上限；请裁剪到林分范围
raster-geometry = 栅格的角点坐标或像元大小不是可用的数值；请重新导出
raster-all-nodata = 所有像元都是无数据值；请选择含有高程的栅格
unreadable-heightmap = 图片无法读取（{ $reason }）；请重新保存为 PNG
heightmap-stretched = 高程图没有坐标，已拉伸到整个样地：{ $plot }（{ set-cell-size }）
heightmap-top-guessed = 高程图中的白色按 { $top_m } m 计，这只是推测（{ set-max-elevation }）
not-terrain = 地形应为 GeoTIFF、ASCII 栅格、PNG，或表头为 x、y、z 的高程点；此处的表头为 { $headers }
fault-no-terrain-point = 不是高程点
row-not-a-terrain-point = 已略去：x、y、z 应为数字
no-ground-points = 没有地面点；地形至少需要一组 x、y、z
no-terrain = 未提供地形：地面高程（ground_m）为 0，图中的起伏是虚构的（{ set-terrain }）
trees-off-terrain = { $count } 株树中有 { $off } 株位于地形范围之外或空洞处；其下的地面由周围延伸而得
ground-from-survey = 地面按调查表自带的高程绘制（{ set-terrain }，或 flat）
fault-stray-elevation = 高程异常
stray-elevation = 高程 { $elevation_m } m 与相邻木相差很大，因此改用相邻木的高程
heightmap-at-origin = 高程图西南角的像素位于 0, 0
heightmap-centred = 高程图以样地为中心

## Species, estimates and the plot

trees-lean = { $count } 株树按 { $header } 画成倾斜，该值视为偏离垂直方向的度数；统计和光照仍按直立计算
lean-without-bearing = 其中 { $count } 株的倾斜方向是随机的；加一列 lean_azimuth_deg 可给出真实方向
lean-unusable = { $count } 株树画成直立，因为其 { $header } 不是 0 至 60 度的角度
area-from-few-stems = 面积只是由林木位置推断的，且株数很少，每{ -land-name }数值可能严重偏高；请用{ set-area }给出面积。
some-species-blank = 未填树种的林木按一般{ NAME($habit) }绘制：{ $count } 株
code-system = 树种按 { $system } 代码读取（{ set-species-codes }）
no-such-code-system = 没有名为“{ $name }”的树种代码体系；请从 { $names } 中选择
unknown-species-chosen = “{ $name }”被指定为“{ $meaning }”，但这不是已知树种；请给出拉丁名，或 conifer（针叶树）、broadleaf（阔叶树）
other-broadleaves = 按一般阔叶树绘制：{ $species }
stems-fill-no-plot = 林木分成互不相连的群或行，无法由此推断样地面积
basal-area-too-high = 断面积达 { $basal_area } { -area }/{ -land }，几乎没有森林能达到。请检查胸径单位、样地面积，以及是否把多个样地或多期调查叠在了一起（{ set-columns-or-units }；{ set-area }）
stems-too-few = 每{ -land-name }只有 { $stems } 株；请检查该面积是否为样地面积，及其单位（{ set-area }）
trees-without-factor = { $count } 株活立木没有扩展系数，除株数外的各项数值都未计入它们；请补填：{ $ids }
bounds-overrule-factors = 使用您给出的边界时每株树权重相同，但文件中各株代表的株数不同；去掉边界即可使用其扩展系数
giant-tree = 这株树胸径为 { $dbh } { -diameter }，而次粗的只有 { $next } { -diameter }；已保留，请核对是否笔误
records-stand-for-more = 每条记录只画一株，但这 { $records } 条记录在这样的样地上代表 { $trees } 株（{ set-true-density }）
copies-drawn = { $records } 条记录的 { $copies } 株复制木随机分布在 { $area } { -land } 上，并标为“复制木”
nothing-to-copy = 没有代表多株树的记录，因此未作复制
invalid-species-file = { $reason }
newer-species-file = 这个树种文件来自更新版本的 Standwalk；请升级后再读取
species-entry-count = 应有 1 至 60000 个 [[species]] 条目
unknown-like = like = "{ $like }" 不是已知树种；`standwalk species` 可列出全部树种
out-of-range = { $name } 为 { $value }；应为 { $low } 至 { $high } 的数
matched-by-genus = 只匹配到属的树种：{ $species }
no-species-given = 未给出树种，所有林木都按一般{ NAME($habit) }处理（{ set-default-species }）
unmatched-species = 未识别的树种，按一般{ NAME($habit) }绘制：{ $species }（{ set-species-names }，或{ set-species-file }）
fault-stray-position = 位置异常
stray-position = 位于 { $x }, { $y } 的“{ $id }”号树远离其他林木；已保留，但不计入样地范围
placed-at-random = { $count } 株树没有位置，已随机放置并标为估算（{ set-x-column }）
shared-position = { $count } 株树都位于 { $x }, { $y }，视为没有位置
no-trees = 林分中没有林木
synthetic-stand = 这是模拟林分：其中没有一株树经过实测
no-such-stand = { $audience ->
    [window] 没有文件“{ $path }”；请用“文件 > 打开”选择
   *[command-line] 没有名为“{ $path }”的文件或命令；内置林分有 fir-plot、mixed-slope 和 orchard，--help 可列出全部命令
}
empty-bounds = { $audience ->
    [window] 样地范围没有围出可用的面积；请更正导入选项中的“样地大小”
   *[command-line] 样地范围没有围出可用的面积；请给出两个对角，如 --bounds 0,0,50,50
}
bounds-miss-trees = 范围（{ $bounds }）内没有林木；林木位于 { $trees }
cloud-draped = 点云的 z 视为离地高度
form-unusable = 树形为“{ $form }”的林木按常规样式绘制：{ $reason }
bad-colour = 应为“#4a6a25”这样的颜色，实为“{ $text }”
estimated = { $count } 株树的{ NAME($field) }为估算值：{ $sources }
estimated-beside-measured = { $count } 株树的{ NAME($field) }为估算值（实测 { $measured } 株）：{ $sources }
estimated-by = { $count } 株依据{ $source }
fit-to-own-species = 本次调查中同树种林木的拟合曲线
fit-to-all-species = 本次调查中全部树种的拟合曲线
model-for = { $model }（{ $latin }）
model-borrowed = { $model }（借用 { $latin } 的系数）
jucker-equation = Jucker 的树高与冠幅方程
fvs-curve = FVS 南部变体的曲线
curve-through-mean-tree = 通过实测平均木的 TreeGrOSS 曲线
bechtold-model = Bechtold 模型
treegross-model = TreeGrOSS
silva-model = SILVA
usual-crown-shape = 该树种的常见冠形
area-inferred = 面积只是由林木位置推断的，每{ -land-name }数值会偏高；请用{ set-area }给出面积。
no-area = 样地面积未知，因此没有每{ -land-name }数值；请用{ set-area }给出面积。
trees-outside-bounds = 范围之外的 { $count } 株活立木未计入。
synthetic-figures = 这是模拟林分：其中没有一株树经过实测。
hegyi-radius = Hegyi 竞争指数计入 { $radius_m } m 以内的活立木；各指数均未作边缘校正
thinning-missed-share = 实际伐除 { $percent } % 而非 { $wanted } %：受整株林木、限定条件和保留木所限，这已是最接近的

## Growth

too-far-ahead = 林分最多生长 { $limit } 年，而这个林分从第 { $first } 年开始。请减少年数。
grown-too-thin = 许多林木的胸径小于 { $dbh } { -diameter }；建模数据中几乎没有这么细的树，枯损可能被高估
deaths-calibrated = 枯损率为模型原值的 { $factor } 倍
report-without-pictures = 报告中没有图片：{ $reason }
volume-equations = 材积为 7 cm 以上的木材，按 Bergel 形数计算：阔叶树用水青冈的形数，针叶树用云杉的形数
own-volume-equation = 以下树种有自己的全树干材积式：{ $species }
biomass-equations = 生物量为地上部分干质量，每个树种组用一个已发表的方程仅由胸径推算；单个样地可相差 10% 至 40%。含碳率针叶树取 50.4%，阔叶树取 46.4%
expected-years = 应为 0 至 { $most } 的整数年数
growth-model = 生长和枯损系数为 Standwalk 用欧亚样地自行拟合，未经发表；未模拟风灾、火灾和病虫害
growth-needs-area = 生长取决于林分密度，而样地面积未知；请用{ set-area }给出面积
growth-borrowed = 以下树种的生长系数借用自其他树种组：{ $species }
species-in-group = { NAME($species) }（{ NAME($group) }）
grown-too-thick = 第 { $year } 年起为外推：林木比几乎所有建模样地中的都粗
grown-too-long = 第 { $years } 年以后为外推：模型未用更长的观测序列检验过
site-given = 立地系数按给定的 { $factor } 计算
calibrated = 已用 { $first } 至 { $second } 的 { $trees } 株复测木校准：直径生长是该立地常值的 { $factor } 倍
cannot-calibrate = 未经校准，因为前期调查没有年份，或复测木太少（{ set-site-factor }）
operation-too-late = 第 { $year } 年的采伐或造林晚于最后一年（第 { $last_year } 年）；请增大 --years
too-many-recruits = 如此大的面积上将长出约 { $count } 株幼苗和幼树；请减少年数、缩小样地、少栽一些，或用 { set-ingrowth } 关闭
seedlings-unfounded = 自第 { $year } 年起林分中有幼苗；其数量以及长到数米高之前的生长和枯损都没有数据依据；幼苗计入株数，会拉低平均胸径
no-seed-trees = 第 { $year } 年的采伐为幼苗留出了空间，但没有林木粗到能够结实（{ $dbh } { -diameter }），因此没有天然更新
establishment-unfounded = 更新潜力图所依据的规则未与实测幼苗比较过；请据此判断斑块，而不是单个地点
seedlings-borrowed = { $species } 幼苗的需求借用自 { $model }
retired-growth-keys = 树种文件中的这些键不再决定林分的生长：{ $keys }；请改用 asymptote_m、height_rate 和 basal_area_per_m，或用 { set-site } 给出立地
site-index-of = { $species } 在 { $age } 年时优势高为 { $height } { -length } 的立地
site-by-index = 预测依据所给的立地指数，即 { $site }
site-by-age = 预测依据 { $age } 年时 { $top } { -length } 的优势高，即 { $site }
site-by-table = 预测依据您的收获表，即 { $site }
site-by-visit = 预测依据前期调查以来的生长，即 { $site }
site-unknown = 没有立地信息，因此预测假定为 { $site }；请给出 { set-site }
impossible-age = 优势高 { $top } { -length } 的 { $species } 林龄不可能是 { $age } 年；应为 { $low } 至 { $high } 年
impossible-site-index = { $species } 在 { $age } 年时优势高不可能是 { $height } { -length }；应为 { $low } 至 { $high } { -length }
age-column-passed-over = 未使用调查表中的年龄：{ $reason }（{ set-site }）
age-without-heights = 优势树种没有实测树高，因此林龄不能说明立地；请测量几株，或给出立地指数（{ set-site }）
age-of-uneven-stand = 林分似为异龄林，因此林龄按优势木的年龄计；若它们曾受压，立地会好于此处的估计
site-of-young-stand = 林分太年幼，难以说明立地，因此立地只从常值向树高所示的值调整 { $percent } %
level-by-diameters = 就其树高和株数而言，林木偏粗或偏细，因此直径生长按该立地常值的 { $factor } 倍计算（{ set-site-factor }）
no-such-species = 没有树种“{ $name }”；请给出拉丁名，如 Picea abies，或用 { set-species-file } 添加
steered-by-table = { $species } 按收获表 { $name } 生长，其中最接近的是 { $class } 级
yield-table-without-stems = 收获表只控制树高；若要同时控制直径，需要 stems_per_ha 和 basal_area_m2_ha
yield-table-needs-site = 收获表有多个地位级，但无法确定本林分属于哪一级；请给出 { set-site }
not-a-yield-table = 收获表需要 age 和 top_height_m 列，但此表的列为 { $headers }
yield-table-too-long = 收获表最多 { $limit } 行；请只保留本树种的行
yield-table-too-short = 收获表的同一地位级至少需要 { $least } 个年龄的树高
yield-table-repeats-age = 该地位级已有年龄 { $age }；文件中请只保留一个树种，并在 yield_class 列中标明地位级
in-table-line = 第 { $line } 行
expected-planting = 应为 YEAR:SPECIES:STEMS_PER_HA，如 0:spruce:2500
expected-site-index = 应为以米计的优势高及其年龄，如 28@100
growth-without-positions = 林木位置不是完整的样地分布图，或过于密集而不能使用，因此竞争只按大小计算
no-deaths = 按要求不模拟枯损
deaths-by-luck = 林木按整株随机枯死，每株树的随机数在各方案中相同
deaths-by-share = 随着枯损，每条记录代表的株数减少；如要看到单株枯死，请使用{ set-true-density }
ingrowth-on = 幼树在胸径 7.5 cm 时进界，规则较粗略（{ set-ingrowth }）
ingrowth-off = 不模拟进界木（{ set-ingrowth }）
recruits-not-found = 立地、模型或前期措施已改变，手工标记的幼树不再出现（{ $count } 株）；其标记和采伐仍保留在项目中
felled-trees-had-died = 这些林木在采伐前已经枯死，不计入收获（{ $count } 株）：{ $ids }
too-many-tree-years = 这么大的林分最多只能生长 { $years } 年；请减少年数，或只取其中一部分
no-such-growth-group = 没有生长组“{ $name }”；可用的组有 { $groups }
no-such-scenario = 没有方案“{ $name }”；项目中有 { $names }
too-many-scenarios = 一个项目最多有 { $limit } 个方案；请先移除一个
scenario-name-taken = 方案需要一个不重复的名称，“{ $name }”不可用；请另选一个
in-year = 第 { $year } 年：{ $message }
expected-thinning = 应为 YEAR:METHOD:AMOUNT，如 10:below:25、10:crop:24m2 或 10:below:600stems；方法有 below、above、crop、target 和 structure
target-needs-dbh = 按目标直径采伐需要 --target-dbh 厘米数
thinning-needs-share = 请用 --remove 百分数 给出断面积采伐强度

## Light

light-needs-latitude = 由林分坐标无法得出纬度；请给出 --latitude 度数，南纬为负
latitude-assumed = 林分的纬度未知，光照按北纬 { $latitude_deg }° 计算；请用{ set-latitude }给出
latitude-of-stand = 纬度 { $latitude_deg }° 由林分坐标得出
latitude-differs = 给定的纬度为 { $given }°，但林分坐标位于 { $own }°
light-of-whole-year = 光照按全年计算，所有树冠均按有叶计
light-of-season = 光照按 { $first } 至 { $last } 计算，所有树冠均按有叶计
season-is-dark = 该时段没有光照；请另选日期，或检查纬度
radiation-estimated = 林冠上方的辐射是按西欧的天空状况由纬度估算的，因此能量值很粗略
not-radiation = 辐射表需要表头 month、global_mj_m2（或 global_kwh_m2）和 diffuse_share；此处的表头为 { $headers }
month-twice = 第 { $line } 行：1 至 12 月每月只能有一行；多年数据请取平均
month-missing = 缺少 { $month } 月；1 至 12 月每月都需要一行
cell-out-of-range = { $header } 为“{ $cell }”，应为 { $low } 至 { $high } 的数
impossible-light-setting = 项目中 [light] 下的 { $name } 取值不可能；请在那里改正，或删除该行
light-of-pile = 这是叠在一起的多个样地或多期调查，无法计算光照；请选择其中一个
light-needs-true-density = 记录代表的株数多于画出的株数，其遮光不能代表林分；请使用{ set-true-density }
light-needs-area = 林木没有位置，样地也没有面积，光照无法得知；请用{ set-area }给出面积
light-needs-positions = 随机放置的林木太多，无法得出某一点或某株树的光照；只能给出样地平均值
light-of-scattered-trees = { $count } 株树是随机放置的，只有平均光照能反映林分状况；图上的空间格局是虚构的
light-of-estimated-crowns = 调查的 { $all } 株活立木中有 { $count } 株的树高或树冠为估算值；光照模型只用实测树冠检验过
light-of-airborne-scan = 机载点云会漏掉林冠下的树，因此林下光照偏高
light-without-outline = 林木未构成完整的样地，其外没有任何遮光；如果四周仍是森林，请用{ set-outline }给出边界
light-with-open-edges = 已定位林木之外没有任何遮光
repeat-needs-outline = 样地有边界才能向四周重复；请用{ set-outline }给出
plot-cannot-repeat = 样地太窄，无法向四周重复；请给出更宽的边界，或使用{ set-edges-open }
light-with-repeats = 假定四周是同样的森林：样地向各个方向重复。空旷地中的林分请使用{ set-edges-open }
light-with-fill = 假定四周是同样的森林：样地外接矩形中空着的 { $percent }% 用复制木填充，再向各个方向重复。空旷地中的林分请使用{ set-edges-open }
light-outline-inferred = 光照所用的边界是由林木位置推断的（{ set-outline }）
light-of-small-plot = 样地宽约 { $width } { -length }，而树高 { $top } { -length }，因此大部分遮光来自样地之外，属于假定
light-on-slope = 坡度 { $slope_deg }°，坡向 { $aspect_deg }°；距坡面 { $least_deg }° 以内的天空不计入，远处山体不遮光
light-on-level-ground = 未提供地形，光照按平地计算
light-with-marked = 已标记采伐的 { $count } 株树仍然遮光（{ set-without-marked }）
light-without-marked = 已标记采伐的 { $count } 株树不遮光
light-accuracy = 光照为模型值：适合比较不同的间伐方案；在用于调参的同一批传感器上，单点的典型误差约 ±0.07（7 个百分点），在单点上并不比样地的实测平均值更准
light-cells-too-wide = { $audience ->
    [window] 边长 { $cell_m } m 的像元没有一个中心落在样地内；请核对导入选项中的“样地大小”
   *[command-line] 边长 { $cell_m } m 的像元没有一个中心落在样地内；请给出更小的 --resolution
}
light-cells-too-narrow = 像元太多；--resolution 至少应为 { $least_m }
no-density-column = --lad 需要一个数字或林分的某一列，“{ $name }”两者都不是；可用的列有 { $headers }
density-column-unused = 列 { $header } 可能是其他模型的参数，因此未使用；如要使用，{ set-density-column }
density-of-column = { $count } 个树冠的叶面积密度取自列 { $header }
density-of-species = { $count } 个树冠的叶面积密度取自树种文件
density-assumed = { $count } 个树冠不分树种，均假定每 m³ 含 { $density } m² 叶片
not-sensors = 测点表需要表头 x_m 和 y_m，还可以有 id 和 height_m；此处的表头为 { $headers }
sensors-without-heights = 测点没有 height_m 列，因此位于地面；请添加该列，或给出 --height 米数
fault-no-sensor = 没有可用的测点，因而没有光照值
sensors-miss-plot = 测点（{ $points }）不在样地（{ $plot }）内；请使用林分的坐标
sensors-beyond-plot = 以下测点离样地太远，没有数值：{ $ids }
sensors-outside-outline = 以下测点在样地边界之外，那里的树可能是复制木：{ $ids }
report-lacks-light = 报告中没有光照：{ $cause }
no-light-map = 还没有光照图；请在“光照”面板中显示它，并等待计算完成
writing-crashed = 由于 Standwalk 的内部错误，文件未能写入。您的工作仍处于打开状态。详细信息见 { $log }

## Point clouds

cancelled = 已取消
habit-guessed = 冠形像{ NAME($habit) }，其生长习性和叶形据此确定（{ set-scan-species }）
wood-traced = 点云像是无叶的枝干，已沿其追踪；{ $percent }% 的体积可由点云看出半径（{ set-leaf-on }）
branches-grown = 枝条是为了拟合点云而生成的，其数量、长度和体积都不是实测值
unknown-scan-species = 树种 { $name } 未知；`standwalk species` 可列出全部树种
scan-shows-no-ground = 点云的最低点起伏太陡，不像地面。如果地面点已被去除，请用{ set-terrain }提供；单木点云{ use-one-tree }
scan-is-small = 点云只覆盖 { $area } { -area }，其每{ -land-name }数值对林分的代表性很差
scan-too-small = 点云只覆盖 { $area } { -area }，算不上林分。单木点云{ use-one-tree }；否则请指明点云类型（{ set-scan }）
scan-has-no-area = 点云覆盖不足一平方米，其中没有林分；请检查单位，单木点云{ use-one-tree }
scan-too-wide = 点云（{ $extent }）范围太大，无法一次检测单木；请分幅，或去除离群点
scan-stops-short = 点云只到离地 { $height } { -length }，因此树高和树冠由胸径估算
correction-does-not-fit = { $x }, { $y } 处的修正现在找不到对应的树或点；已保留，但不起作用
not-a-canopy-model = 这个栅格过于平滑、是彩色的或没有定位，不是冠层高度模型；如果它是地形，请用{ set-terrain }把它添加到调查表
surface-model-needs-terrain = 这个栅格是高程，不是离地高度；请用{ set-terrain }提供其下的地面高程
trees-detected = 在点云中检测到 { $count } 株树，按{ NAME($route) }点云处理（{ set-scan }）
trees-from-canopy-model = 栅格按冠层高度模型读取，检测到 { $count } 株树（{ set-scan }）
ground-filtered = 点云没有地面分类，因此由最低点提取地面
no-trees-detected = 点云中未检测到林木；请检查 z 是否朝上且以米计，以及读取方式（{ set-scan }）
sizes-from-stems = 胸径由树干点云测得。被遮挡的树干会漏检，树高或树冠可能部分属于相邻木
understorey-unseen = 从空中看不到林冠下的树，因此株数和断面积偏低。胸径由树高和冠幅估算，枝下高不可靠
survey-misses-scan = 调查表（{ $survey }）中没有一株定位木落在点云（{ $scan }）内；如果两者坐标系不同，请用{ set-crs }给出调查表的坐标系
surveyed-trees-outside-scan = { $count } 株调查木位于点云范围之外，计为漏检
only-scans-have-clouds = 这个林分不是来自点云，没有可导出的点；请另选格式
not-a-scan = { $path } 不是扫描数据；请提供点云、冠层高度 GeoTIFF，或它们的项目文件
too-many-points = 点云超过 { $limit } 个点的上限；请裁剪或抽稀
no-coordinate-fields = 其中没有 x、y、z 字段
tree-ids-renumbered = { $count } 个树号不是普通整数，这些树已按树号顺序从 { $first } 起重新编号
cloud-outside-its-crs = 这些点不可能属于 { $crs }，因此只采用其单位，位置未知
point-outside-crs = 位于 { $x }, { $y } 的点不可能属于该坐标系；请改正或去除离群点
no-such-cloud-tree = 没有树号为 { $id } 的点；点云中有 { $count } 个树号
cloud-is-a-plot = { $audience ->
    [window] 这是含 { $count } 株已分割林木的样地；请用“文件 > 打开”把它作为林分打开
   *[command-line] 这是含 { $count } 株已分割林木的样地；请用 --tree-id 选择一株，或作为林分打开
}
too-few-points = 点云在地面以上有 { $count } 个点；一株树至少需要 { $least } 个
cloud-without-ground = 点云没有地面，因此树从最低点算起{ $audience ->
    [window] {""}
   *[command-line] （--ground Z）
}
cloud-is-flat = 点云是扁平的或呈一条线（高 { $height_m } m，宽 { $width_m } m），不是一株树；请检查 z 是否朝上且以米计
cloud-too-tall = 树高将达 { $height_m } m；请检查点云是否以米计，以及有无离群点
cloud-is-unsegmented-plot = 这是未分割的样地（{ $width_m } × { $depth_m } m），不是单木。请作为林分打开以检测单木，或裁出一株树
cloud-shows-several-stems = 点云中有 { $count } 根彼此分开的树干，却按一株树拟合，所得数值意义不大。请作为林分打开以检测单木，或裁出一株树
empty-cloud = 点云是空的；需要含有 x、y、z 的点
point-not-finite = 第 { $point } 个点的坐标为 { $x } { $y } { $z }；请去除非有限值或不以米计的点
damaged-cloud = { $format } 文件不完整或已损坏（{ $reason }）；请重新复制或导出
cloud-line-not-a-point = 第 { $line } 行：x、y、z 应为数字，实为 { $found }；请改正或删除该行
scan-trees-left-out = 以下树号的高度不在 0.3 至 { $limit_m } m 之间，已略去：{ $ids }
sizes-from-scan = 位置、树高和树冠取自每株树的点；胸径由它们按 Jucker 等（2017）的方程估算
points-missing = 应有 { $promised } 个点，实有 { $found } 个
header-past-end = 文件头指向文件末尾之后
too-short-for-elements = 长度不足以容纳 { $count } 个元素
scan-taken-as-normalised = 点云没有地面分类；z 视为离地高度
scan-without-ground = 点云没有地面分类；每株树从其最低点算起（{ set-terrain }）
stem-width-measured = 干径 { $width_m } m 由树干点云测得
stem-width-estimated = 干径 { $width_m } m 由树高和冠幅估算（Jucker 等，2017）

## Grammars

in-dialect = 按 { $dialect } 文法读取：{ $reason }
unsupported-feature = 不支持“{ $feature }”；请删除，或改用规则和常量表达
no-such-include = 没有名为“{ $name }”的共用规则；可引用 zones、dominance 或 pear-foliage
context-in-instant-rule = 分解规则和解释规则不能有上下文；请改写为产生式
no-such-segment = 没有可剪的枝段 { $segment }：第 { $step } 步后植株有 { $count } 个枝段，从 0 编号；--steps { $step } --skeleton F.csv 可列出它们
cuts-missed = 在原处找不到枝条的修剪：{ $count } 处，第一处在第 { $step } 步后。已保留，但不起作用
cut-after-last-step = 第 { $step } 步后的修剪不起作用，因为植株只生长到第 { $steps } 步；请增大 --steps
expected-cut = 应为“步:枝段”或“步:枝段:保留比例”，保留比例为 0 至 1，如 3:14:0.5
expected-tie = 应为“步:枝段:角度”或“步:枝段:角度:方位”，角度为 0 至 180，如 3:14:60
responses-are-qualitative = 树体的修剪反应是本项目自定的定性规则，未用任何实测数据拟合
too-many-steps = { $steps } 步超过 { $limit } 步的上限；{ use-fewer-steps }
too-much-derivation = 到第 { $step } 步，推导处理的模块已超过 { $limit } 个的上限；{ use-fewer-steps }
too-many-modules = 第 { $step } 步时字符串超过 { $limit } 个模块（或每个模块三个参数）的上限；{ use-fewer-steps }
rule-not-finite = 第 { $step } 步时这条规则得出非有限值；请检查是否除以零、对负数开方或增长失控
expression-too-complex = 这个表达式超过 { $levels } 层或 { $operators } 个运算符的上限；请简化
unknown-function = “{ $name }”不是带这么多参数的函数；请参阅文法手册
unknown-name = 未知的名称“{ $name }”；请把它加入前驱的参数，或用 #define 定义
number-not-finite = “{ $text }”不是有限的数
no-such-form = 没有名为“{ $name }”的树形或文件；您要找的是 { $nearest } 吗？{ list-forms }
steps-out-of-range = { $steps } 步超出 0 至 { $limit } 的范围；{ use-fewer-steps }
no-such-define = { $audience ->
    [window] 文法中没有 #define { $name }；现有的是：{ $known }
   *[command-line] --set { $name }：文法中没有这个 #define；现有的是：{ $known }
}
no-axiom = 没有公理；请添加一行，如“axiom: A”
constant-out-of-range = 应为 { $low } 至 { $high } 的数，实为 { $value }
constant-not-finite = 这不是有限的数；请检查是否除以零
not-a-constant = 应为常量；随机数和 `step` 只能用在规则中
second-axiom = 这是第二条公理；请只保留一条
newer-grammar = 这个文法来自更新版本的 Standwalk；请升级后再读取
unknown-tropism = 应为 none、classical 或 taper
unknown-directive = 未知的指令“#{ $name }”；请使用 #define、#module、#include、#decomposition、#interpretation、#production、#depth、#ignore、#consider、#steps、#angle、#length、#radius、#species、#tropism、#force、#influence、#stiffness 或 #susceptibility。注释以 // 开头
not-a-rule = 应为“A -> F[+A]”这样的规则、公理或 # 指令；如要续接上一行，请缩进本行
bad-predecessor = 一条规则只能替换一个模块，且不能是方括号；较长的名称请用 #module 声明
bad-weight = 权重应为不小于 0 的有限数
repeated-parameter = 有两个参数都叫“{ $name }”；请改掉一个
unopened-branch = 这个“]”没有对应的分枝；请删除它，或补上“[”
unclosed-branch = 这个“[”没有闭合；请补上“]”
takes-no-parameters = “{ $name }”不带参数
too-many-module-kinds = 一个文法最多有 60000 种模块，每种最多 32 个参数
force-not-finite = 这不是有限的数
bad-force = --force { $text }：{ $reason }；请给出三个数，如 0,0,-1
unclosed-comment = 这段注释没有闭合；请以 */ 结束
expected = 应为{ $wanted }，实为{ $found }
branches-too-deep = 分枝嵌套超过 { $limit } 层的上限；{ use-fewer-steps }
too-many-segments = 植株的枝段和器官超过 { $limit } 个的上限；{ use-fewer-steps }
plant-too-large = 植株超过一百万千米的上限；{ use-fewer-steps }，或减小系数
unknown-grammar-species = #species { $name } 未知；`standwalk species` 可列出全部树种
too-many-parts-to-draw = { $parts } 个枝段和器官超过网格 { $limit } 个的上限；{ use-fewer-steps }
tree-not-in-stand = 这株树不在当前林分中；请另选一株
the-end = 结尾
end-of-line = 行尾
operator-or-end = 运算符或行尾
any-name = 名称
any-module = 模块
any-module-name = 模块名
any-parameter-name = 参数名
any-operand = 数字、名称或“(”

## Writing files

export-without-crs = 林分的坐标系未知，GIS 无法把这个文件放到地图上（{ set-crs }）
glb-too-large = { $audience ->
    [window] { $path }：林分超过 .glb 所能容纳的 4 GB；请导出为 .obj
   *[command-line] { $path }：林分超过 .glb 所能容纳的 4 GB；请使用 --detail low、--style solid 或 .obj
}
not-a-mesh-file = { $path }：网格文件应以 .glb 或 .obj 结尾
no-such-style = 没有样式“{ $name }”；请从 { $styles } 中选择
unreadable-picture = { $path }：图片无法读取（{ $reason }）；请使用 PNG 或 JPEG
wrong-extension = { $path }：输出文件名必须以 { $extension } 结尾
wrong-extension-of-several = { $path }：输出文件名必须以 { $extensions } 或 { $last } 结尾

## Projects

trees-not-found = 调查表中已没有以下林木，或其位置和尺寸与保存时不同：{ $trees }。它们的标记和采伐未被应用，但仍留在项目中，以备这些树再次出现
trees-found-by-row = 这个项目是格式 1，按行号识别林木，而调查表没有可供核对的树号。如果保存项目后调查表被排序或修改过，标记和采伐就会落在错误的树上，请在保存前核对：{ $trees }
trees-relabelled = 以下林木的树号已改变，其标记和采伐按位置和尺寸对应：{ $trees }
trees-remeasured = 以下林木的位置或尺寸略有改变，其标记和采伐按树号对应：{ $trees }
tree-at = 位于（{ $x } { $y }）的树
tree-of-dbh = 胸径 { $dbh } { -diameter } 的树
tree-of-height = 高 { $height } { -length } 的树
tree-in-row = 第 { $row } 行
project-without-stand = { $path } 只含比较视图，没有林分；请在窗口中打开：standwalk { $path }
project-lacks-tree = 某条命令引用了 { $number } 号树，但没有这个编号的 [[tree]]；请修复项目，或重新打开调查表
project-tree-twice = 有两个 [[tree]] 条目的编号都是 { $number }；请修复项目，或重新打开调查表
cannot-save-project = 无法保存 { $path }：{ $reason }
invalid-project = 不是有效的项目；请修复，或重新打开调查表。{ $reason }
newer-project = 这个项目的格式版本为 { $version }，来自更新的 Standwalk；本版本最高读到 { $newest }。请升级后再打开
project-of-pipe = { $path } 是管道，项目以后无法再次读取。请先把调查数据存为文件，再打开该文件
unknown-project-keys = { $path }：以下键在项目中没有含义，已忽略：{ $keys }。请检查拼写
project-changed-outside = { $path } 在此处打开之后已被其他程序修改
old-project-kept = { $path } 含有新项目中没有的工作内容，因此旧文件已保留为 { $kept }
project-file-missing = 无法读取 { $path }：项目需要该文件，但它不存在。如果文件已移动或改名，{ $audience ->
        [window] 请选择“查找该文件”。
       *[other] 请用 --relink OLD=NEW 给出新路径；调查文件只需 --relink NEW
    }
no-file-to-relink = 项目中没有名为 { $name } 的文件。项目的文件有 { $files }
relink-needs-project = --relink 用于文件已移动的项目。要打开另一份调查数据，请直接给出其文件名
no-such-figure = 没有名为 { $key } 的指标。可用的指标有 { $keys }
old-package-kept = { $path } 由其他程序创建或修改过，因此旧文件已保留为 { $kept }
svs-without-area = 样地面积未知，但 SVS 文件必须写明面积。文件采用了绘制林木所用的矩形，因此由该文件算出的每公顷指标没有意义。请给出样地大小，或导出 CSV 文件
svs-with-trees-outside = SVS 文件无法把林木排除在样地之外，因此由该文件算出的指标可能包含边界外的林木。导出 CSV 可以保留边界
cannot-keep-recovery-copy = 无法在 { $path } 中保存恢复副本：{ $cause }

## The command line

expected-days = 应为起止日期，如 04-15:10-31
not-a-length-unit = 应为长度单位：m、ft、dm、cm 或 mm
not-a-date = 应为月和日，如 06-21 或 2026-06-21
expected-area = 应为大于零的面积，如 500（平方米）、0.25ha 或 0.1acre
expected-nested-plot = 应为以厘米计的胸径和一个面积，如 12.5:78.5
option-with-several-files = 选项只能与一个林分同用；请先写林分，再把其他文件写在各自的选项之后，例如：standwalk survey.csv --terrain dem.tif
neither-command-nor-file = { $path } 既不是命令，也不是文件；运行 standwalk help 可列出全部命令
built-without-drawing = 这个版本不能绘图；请用默认功能重新编译
fractional-steps = 只有 --steps 为整数时才有模块字符串
too-many-to-compare = 给出了 { $count } 株树；最多只能比较 { $limit } 株
define-in-no-form = --set { $name }：这些树形都没有这个 #define
strict-faults = { $path } 含有上面列出的错误行；请改正，或去掉 --strict
unknown-colouring = --colour-by { $name }：请从 { $choices } 中选择
expected-number = 应为 { $low } 至 { $high } 的数
expected-numbers = 应为以逗号分隔的 { $count } 个数
expected-size = 应为“宽x高”，如 1280x720，各不超过 8192
expected-pair = 应为用 = 连接的两部分
no-such-field = 没有字段“{ $name }”；可用的字段有 { $fields }
unit-does-not-suit = { NAME($field) }不能以 { $unit } 计量
no-such-status = 状态有 live、dead、fallen 和 stump

## The window and pictures

nothing-to-export = 没有可导出的林分。请先打开调查表。
no-stand-to-add-to = 这个文件需要添加到林分，但尚未打开林分。请先打开调查表。
several-surveys-dropped = 一次只能打开一份调查表，而拖入了 { $count } 份。地面高程点请用“文件 > 添加地形”添加。
compare-view-full = 比较视图最多容纳 { $limit } 株树；请先移除一株。
screenshot-unreadable = 无法读取窗口图像：{ $reason }
window-too-small = 窗口太小，无法截图。
no-graphics-driver = 未找到图形驱动。请安装支持 Vulkan、Metal 或 DirectX 12 的驱动；没有显卡时，Debian 的 mesa-vulkan-drivers 可用软件绘图。不绘图的命令无需驱动
cannot-open-window = 无法打开窗口（{ $reason }）。没有显示器时，可改为输出图片：standwalk render 林分 -o picture.png
window-driver-failed = { $audience ->
    [window] 图形驱动出错；请更新驱动。下次启动时将尽量降低画质，并可恢复未保存的项目。日志位于 { $log }
   *[command-line] 图形驱动出错；请降低画质（--quality low），或更新驱动。下次启动时将尽量降低画质，并可恢复未保存的项目。日志位于 { $log }
}
window-crashed = Standwalk 的程序错误导致窗口关闭。下次启动时可恢复未保存的项目。报告问题时请附上日志 { $log }
crashed = 这是 Standwalk 的程序错误；报告问题时请附上日志 { $log }
no-graphics-device = 所有图形驱动都无法启动。请更新显卡驱动；在虚拟机或远程桌面中，请开启 3D 加速。驱动给出的信息：{ $reason }
invalid-settings = 无法读取已保存的设置（{ $reason }），因此使用默认设置。原文件保留为 { $kept }
picture-driver-failed = 图形驱动出错（{ $reason }）；请更新驱动，或尝试更小的 --size 或 --quality low
shaders-not-compiled = 图形驱动无法编译着色器；请更新驱动
picture-unreadable = 无法读回图像：{ $reason }
picture-not-delivered = 图形驱动始终没有返回图像；请更新驱动
too-many-trees-to-draw = { $count } 株树超过可绘制的上限 { $limit } 株；请拆分林分
no-display-set = DISPLAY 和 WAYLAND_DISPLAY 均未设置
display-silent = 显示服务没有响应，或缺少其程序库

## Parts of other messages

line = 第 { $line } 行
faulty-rows = { $file }：有问题的行（{ $fault }）共 { $count } 行，行号 { $lines }
verbatim = { $text }
sentence = { $words }。
list-separator = 、
quoted = “{ $text }”
counted = { $name }（{ $count }）
quoted-counted = “{ $name }”（{ $count }）
and-more = { $shown }及另外 { $more } 项
rectangle = x { $west } 至 { $east }，y { $south } 至 { $north }
in-place = { $place }：{ $message }
in-sheet = { $file }，工作表“{ $sheet }”
in-species = 树种“{ $latin }”
on-line = { $file }，第 { $line } 行，{ $message }
in-grammar = 第 { $line } 行第 { $column } 列：{ $message }
in-grammar-file = { $file }:{ $line }:{ $column }：{ $message }（第 { $line } 行第 { $column } 列）
more-faulty-rows = { $file }：另有 { $count } 行有问题（{ $fault }），行号 { $lines }
yield-table-height-falls = 树高从 { $from } 年到 { $to } 年反而下降；请改正有误的数值
age-contradicts-index = 按此立地指数，该林龄的优势高应为 { $expected } { -length }，而实际为 { $top }；计算采用立地指数，请核对两者
age-gives-rare-site = 按此林龄得出的立地比该树种常见的更好或更差；请核对林龄
nothing-comes-up = 林分每公顷不足 50 株或面积超过 800 公顷，因此没有天然更新；请栽植，或用{ set-ingrowth }开启
expected-when = 应为自调查起算的年份（0 至 300），如 10；10/5 表示重复，10/5-40 表示重复到某年，0@12m 表示等待优势高，0@felled 表示等待皆伐
expected-limit = 应为限定条件，如 species=spruce+fir、dbh=20-40、quality=B+C 或 area=X0,Y0,X1,Y1
expected-racks = 应为 YEAR:SPACING_M、YEAR:SPACING_M:WIDTH_M 或 YEAR:SPACING_M:WIDTH_M:BEARING，如 0:20:4
expected-rows = 应为 YEAR:ONE_IN 或 YEAR:ONE_IN:BEARING，如 0:5 表示每五行伐一行
expected-gaps = 应为 YEAR:DIAMETER_M:PERCENT，如 0:25:15
expected-seedlings = 应为 SPECIES:STEMS_PER_HA，如 spruce:2500
plans-left-out = 项目最多容纳 { $limit } 个方案，因此只保留最好的 { $count } 个计划
asked = { $question }
question-with-assumption = { $question }暂定：{ $assumed }。{ $audience ->
    [window] 其他答卷见问题卡片。
   *[command-line] 用 { $options } 确认，或回答：{ $others }
}
open-question = { $question }{ $audience ->
    [window] 答卷见问题卡片。
   *[command-line] 回答：{ $others }
}
which-sheet = 多个工作表都有林木。要读取哪一个？
which-header = 哪一行是表头？
line-is-header = 第 { $line } 行：{ $cells }
which-form = 文件中有 { $count } 张表格，树号在每张上都重新开始。要读取哪一张？
one-form = 第 { $first } 至 { $last } 行：{ $rows } 行
all-forms = 全部，作为一个样地：{ $rows } 行
are-rows-copies = 有 { $count } 行与前面的行完全相同（第 { $lines } 行）。是重复录入的吗？
copies-are-dropped = 是，只计一次：{ $rows } 行
copies-are-kept = 否，它们是另外的树干：{ $rows } 行
which-plot-column = 是否有一列把各行分为不同的样地？
no-column-is-plot = 没有，它们属于同一样地
column-is-plot = “{ $header }”：{ $count } 个样地，每个约 { $rows } 行
which-stand-column = “{ $header }”中的名称多次出现。它们是否在每个林分或地点重新编号？
no-column-is-stand = 否：{ $count } 个样地
column-is-stand = 是，按“{ $header }”：{ $count } 个样地
are-times-visits = “{ $header }”是否区分对同一批林木的多次调查？
rows-are-one-visit = 否，所有行都是同一次调查
rows-are-visits = 是：打开 { $count } 次调查中最近的一次
which-visit = 最近一次调查的行数很少，可能只测了部分林木。要读取哪一次？
visit-with-rows = { $visit }：{ $rows } 行
which-stem-column = 哪一列是树干的粗度？
column-is-dbh = “{ $header }”为直径：平均胸径 { $dbh } { -diameter }
column-is-girth = “{ $header }”为周长：平均胸径 { $dbh } { -diameter }
stems-are-estimated = 都不是：胸径全部由树高估计
which-height-column = 是否有一列是树高？
column-is-height = “{ $header }”：平均 { $height } { -length }
heights-are-estimated = 没有：树高全部为估计值
what-are-numbered-columns = { $headers } 这几列是什么？
numbered-columns-are-visits = 多次调查，打开最后一次
numbered-columns-are-calipers = 同一树干的多次卡尺读数，取平均值
numbered-columns-are-stems = 同一株树的多个树干，断面积相加
only-this-column = 只读取“{ $header }”
numbered-columns-read = { $headers } 这几列读作：{ $meaning }
which-unit = “{ $header }”的单位是什么？
unit-named = { $unit ->
    [mm] 毫米
    [cm] 厘米
    [dm] 分米
    [m] 米
    [in] 英寸
    [ft] 英尺
    [tenths] 0.1 英寸
   *[other] { $unit }
}
stems-in-unit = { $unit }：平均胸径 { $dbh } { -diameter }
heights-in-unit = { $unit }：平均树高 { $height } { -length }
in-both-units = { $unit }，树高单位为 { $height_unit }：平均 { $dbh } { -diameter } 和 { $height } { -length }
unlikely-sizes = 这些尺寸不像林木；请检查单位（{ set-size-units }）
which-codes-are-dead = “{ $header }”中哪些代码表示林木已死亡或不存在？
no-code-is-dead = 未知代码都不表示死亡
codes-are-dead = 代码 { $codes }（{ $rows } 行）
are-lying-trees-fallen = “{ $header }”中记为“{ $code }”的林木是倒木吗？
lying-trees-live = 否，它们是活立木
lying-trees-are-fallen = 是：{ $rows } 株倒木
are-dated-trees-dead = “{ $header }”中有日期的林木是否已死亡或不存在？
dated-trees-are-dead = 是：{ $rows } 行
dated-trees-live = 否，它们是活立木
what-is-counted = “{ $header }”计的是什么？
row-counts-trees = 该行代表的株数
row-counts-trees-per-hectare = 每公顷株数
row-is-one-tree = 其他：每行是一株树
is-column-plot-area = “{ $header }”是样地面积吗？
plot-area-in-unit = 是：若单位为 { $unit }，则为 { $area } { -area }
no-plot-area = 不是
which-is-easting = 在此坐标系中，X 常为北坐标。哪一列是东坐标？
column-is-easting = “{ $header }”：样地位于经度 { $longitude }、纬度 { $latitude }
rows-are-means = 这些行没有编号，且是其上各行的平均值；已略去（{ set-extra-rows }）：{ $lines }
seedlings-counted-apart = { $count } 行是不足 1.3 m 的幼苗，没有胸径；汇总中单独计数
subplots-pooled = 林木是从 { $count } 个位置未知的子样地中心测定的；林分取其平均值，所给面积为每个子样地的面积
heights-from-other-visit = 本次调查没有树高，因此根据另一次调查中 { $count } 株的树高估计
measured-at-root-collar = { $count } 个直径测于根颈而非胸高；生物量采用疏林方程，但断面积和蓄积偏高
which-species = 没有给出树种。这些林木是什么？
what-are-unknown-species = 许多树种名称无法识别。这些林木是什么？
mostly-conifers = 针叶树
mostly-broadleaves = 阔叶树
column-is-species = “{ $header }”是树种
which-code-system = 树种代码符合多个体系。是哪一个？
code-system-with-example = { $system }：{ $code } 为 { $latin }
stout-tree = 该树干粗 { $dbh } { -diameter } 却只有 { $height } { -length } 高，与其他林木都不同；已保留，请检查是否笔误
strict-questions = { $path } 有未回答的问题，已列在上方；请回答，或去掉 --strict
plots-found-since-saving = 该项目保存时把调查当作一个样地，现仍如此打开；该调查似乎含多个样地，如需选择请重新导入
more-notes = 另有 { $count } 条关于读取调查的说明；--verbose 可显示
bad-lines = “{ $text }”不是行号；请写表头所在行，如 3，或首行和末行，如 3-20
no-such-line = 表格不能从第 { $line } 行开始，文件在此之前已结束
own-plan-reaches = 对比：您的方案“{ $name }”达到 { $amount } { $unit }
euros-unconverted = 黑森州的价格以欧元计，现按一比一当作 { $currency }；请给出换算系数
prices-invented = 原木价格是虚构的示例；请换成您自己的价格
which-rows-are-in-plot = “{ $header }”可能表示哪些林木在样地内。哪些行计入？
all-rows-count = 全部：{ $rows } 行
only-rows-with = 值为“{ $value }”的行：{ $rows } 行
set-extra-rows = { $audience ->
    [window] 如果是林木，请给出编号
   *[command-line] --extra-rows keep
}
plot-is-unlike-its-file = 此样地的尺寸与其他样地不同。“{ $header }”的单位是什么？答卷适用于所有样地。
group-curve = 生长组“{ $group }”的默认树高曲线
are-restarts-plots = 每遇到“{ $header }”的一个新值，树号就重新开始。这些是不同的样地吗？
are-mentions-dead = “{ $header }”中有些备注提到死亡：{ $found }。这些树是枯死木吗？
mentions-live = 不是，它们是活木
mentions-dead = 是：{ $rows } 行
blank-rows = 该列为空的：{ $rows } 行
girths-and-diameters-differ = 胸围与胸径不一致。哪一列是对的？
column-is-right = “{ $header }”
phrased = { $phrase }
expected-columns = 应为两个列号，如 10:20，从 1 开始计数，小的在前
microhabitat-rows-joined = 表中每个微生境占一行，因此 { $rows } 行被读作 { $trees } 株树
no-such-exercise = “{ $name }”既不是文件，也不是内置练习；内置练习有 { $names }
invalid-exercise = 这不是有效的练习文件（{ $reason }）；请改正，或重新索取该文件
invalid-answer = 这不是完整的答卷，请重新索取文件（{ $reason }）
newer-training-file = 文件版本为 { $version }，而本程序最高支持 { $newest }；请使用更新的 Standwalk
too-many-trees-to-mark = 林分有 { $count } 株树，而练习最多容纳 { $limit } 株；请打开较小的样地
bad-rounds = `rounds` 必须从 0 开始、依次增大，并在 `years` 之前结束
no-condition = 练习至少需要一个条件
no-such-measure = 没有名为“{ $key }”的指标；可用的有 { $keys }
bad-limits = 关于 { $key } 的条件需要下限、上限或两者，且下限不得大于上限
no-such-microhabitat = “{ $code }”不是微生境代码（如 CV11）
foreign-answer = 它回答的是另一个练习，或该林分的另一版本：“{ $title }”
answer-lacks-rounds = 它与练习的 { $rounds } 轮标记不符
answer-names-no-tree = 它标记了第 { $number } 株树，但林分只有 { $count } 株
bad-sweep = 其中一次角规绕测的位置或系数不可能成立
answer-passed-over = 已跳过：{ $cause }
answer-twice = 已跳过：{ $path } 是另一份答卷的副本
no-usable-answer = 没有可用的答卷。第一份{ $first }
no-answers = 文件夹中没有 .answer 文件
answers-need-exercise = 这些答卷属于“{ $title }”；请把它的 .exercise 文件放进同一文件夹，或先打开它
no-such-people-column = 人员列到第 { $last } 列为止，但表中只有 { $count } 列
no-mark-in-cell = 第 { $column } 列（“{ $header }”）的值是“{ $cell }”，而人员列只能是 0 或 1；请改正该单元格，或指定其他列
no-sizes-for-b = 并非每株树都有胸径或胸围，因此无法计算 B 比值
habitat-felled = 你伐掉了它，得到 { $earned }。在你伐掉的树中，它的生境分最高：{ $points }。
habitat-spared = 你保住了它的生境分：{ $points }。伐掉它本可得到 { $forgone }。
good-stem-felled = 你伐掉了它，而它是 A 级树。这样的树继续生长，增值最多。
poor-stem-felled = 你伐掉了一株 C 级树（{ $features }）。它占的光照现在留给了更好的树。
poor-stem-left = 这株 C 级树仍然立着，距你保留的 { $kept } 号树 { $distance } { -length }。
kept-but-crowded = 你保留了它，却没有解放它：你的标记去掉了它 { $percent } % 的竞争。对它压迫最大的是 { $rival } 号树。
kept-and-freed = 你保留了它，并去掉了 { $percent } % 的竞争。它的树冠有了伸展的空间。
felled-at-a-loss = 伐它的成本比木材收入多 { $lost }。只有能解放更好的树时才值得。
best-earner = 在你伐掉的树中，它的收入最高：{ $earned }。
nothing-added-to-exercise = 不能向练习的林分添加内容；请先打开一份调查数据
poor-stem-kept = 你把它标记为保留，但它是 C 级树。空间最好留给好树干。
too-many-trees-for-browser = 该林分有 { $count } 株树，而浏览器最多能容纳 { $limit } 株。请只打开其中一块样地，或使用桌面程序
page-holds-survey = 网页将包含本项目以及下列文件的全部内容，包括其中所有样地、各列和坐标：{ $files }。与它们配套的文件（如 .prj）也一并包含。得到网页的人都能读取这些数据
page-holds-project = 网页将包含本项目及其树木、标记和方案。得到网页的人都能读取这些数据
page-holds-exercise = 网页将包含本练习以及每株树的调查数据。得到网页的人都能读取这些数据
page-lacks-app = 网页含有图片和数据，但不能在其中行走，因为没有找到本版本的 standwalk.html。发行包中该文件位于程序旁边，也可用 scripts/web 从源码构建
page-lacks-pictures = 网页中没有供不支持 WebGPU 的浏览器显示的图片：{ $cause }
too-large-to-share = 加上 { $path } 后，项目的文件超过了网页所能容纳的 { $limit_mb } MB。请把该文件裁剪到样地范围，或将其从项目中去掉
worker-failed = 浏览器未能完成此操作，已打开的林分保持不变。文件可能已损坏，或超出了浏览器的内存。桌面程序可给出更多信息（{ $reason }）
file-too-large-for-browser = { $path } 超过了 Standwalk 在浏览器中可读取的 { $limit_mb } MB。请把它裁剪到样地范围，或使用桌面程序
browser-cannot-read = 浏览器无法读取 { $path }。如果它是文件夹，请选择其中的文件
browser-keeps-nothing = 浏览器拒绝保存你的工作，重新加载将使其丢失。请在离开前保存项目（{ $reason }）
columns-are-plots = 每个“{ $outer }”中的“{ $inner }”：{ $count } 个样地
nothing-drawn = 没有图形设备绘制这些图片
page-has-too-many-trees = 网页含有图片和数据，但不能在其中行走，因为浏览器最多能容纳 { $limit } 株树，而该林分有 { $count } 株
bad-claim = #claims 下的规则必须给出一个带三个参数的模块，例如 Claim(weight,least,most)
bad-saved-options = #saved 下的选项无法使用：{ $reason }。请改正该行，或删除 #saved 及其后的全部内容
yield-is-qualitative = 果实数和产量是定性结果：依据本项目自定的规则，未用任何果园数据拟合
unknown-compared-species = 没有树种“{ $name }”。请给出拉丁名或常用名，例如 Fagus sylvatica 或杉木
bad-compared-diameter = “{ $text }”不能作为对比树木的胸径。请给出 1 至 { $limit } 之间的厘米数，例如 species:beech@40
nothing-to-plant = 该树形在地面以上没有枝干，无法栽植。请先让它多生长几步
cannot-film = 制作视频需要桌面版程序和图形适配器
no-ffmpeg = 未安装 ffmpeg，因此没有生成视频。各帧已按编号存为图片，位于 { $folder }。安装 ffmpeg 后可用此命令合成：ffmpeg -framerate { $rate } -i "{ $folder }/%04d.png" -pix_fmt yuv420p "{ $path }"
video-failed = 无法生成视频：{ $reason }。请改用另一种格式（MP4 或 WebM）
video-needs-motion = 视频需要有运动的内容。请加 --tour 漫游，或加 --years N 显示林分生长
years-need-video = --years 用于制作视频，文件名须以 .mp4 或 .webm 结尾。若要某一年的图片，请用 --year N
no-table-of-pruned-trees = 修剪练习没有班级成绩表。请去掉 -o，或使用 --json
runaway-macro = 宏 { $name } 引用了自身或无限展开。请检查其 #define
blocks-too-deep = 语句嵌套超过 { $limit } 层
not-a-variable = 只能给变量或数组元素赋值
statements-failed = 第 { $step } 步时此处得不到数值；请检查数组下标是否越界、循环是否不终止，或是否除以零
resource-not-a-number = 第 { $step } 步时 #resource 得不到数值；请检查是否有零除以零或负数开方
bad-saved-cut = #saved 下第 { $step } 步的一处修剪无法执行。keep 须在 0 至 1 之间，角度须在 0 至 180 之间
seed-is-fixed = 该树形连同修剪一起保存，修剪只适用于一个个体，因此随机种子不起作用
which-heights-are-measured = 有多列可能是树高。哪一列是实测值？
which-status-column = 有两列都记录了树木的存活状态。以哪一列为准？
orchard-planted = 果园保存在 { $list }，其树木由 { $form } 生成。请把这两个文件放在一起
open-grown-crown = 因邻木稀少而向孤立木的冠形靠拢
usual-monocot-size = 此类棕榈、竹或芭蕉的常见尺寸（凭目测设定）
monocots-give-no-timber = 棕榈、竹和芭蕉（此处 { $count } 株）计入株数和断面积。它们不计价值；除非树种文件给出其方程，也不计材积和生物量。预测中它们保持实测大小
trying-other-backend = 绘图出错（{ $reason }），窗口将改用另一个图形驱动重新打开，并可恢复未保存的项目
cannot-plant-monocot = 无法栽植{ $name }：Standwalk 没有棕榈、竹和芭蕉的生长模型；请选择乔木树种
drawing-refused = 绘图请求被拒绝，这很可能是 Standwalk 的程序错误；报告问题时请附上这段文字：{ $reason }

## Corrections and sample plots

named-tree = { $id } 号树
tree-corrected = 已更正 { $id } 号树（{ $values }）
tree-added = 已添加 { $id } 号树（{ $values }）
tree-removed = 已删除 { $id } 号树
value-changed = { $name }由 { $old } 改为 { $new }
value-given = { $name } { $new }
not-measured = 未知
diameter-value = { $size } { -diameter }
length-value = { $size } { -length }
coordinate-value = { $size } m
corrections-made = 调查表已按您的更正读取：{ $corrections }
added-to-no-plot = 以下树是在多个样地合并打开时添加的，因此不属于抽样调查的任何样地；请撤回，并在各自的样地中添加：{ $corrections }
corrections-lost = 调查表中相应的行已改动，因此以下更正未生效；请检查这些树并撤回更正：{ $corrections }
value-too-small = { $name }不能这么小。未测量时请留空
value-out-of-range = { $name }必须介于 { $low } 和 { $high } 之间。请检查小数点和单位
value-is-no-number = “{ $text }”不是数字。请输入如 24.5 的数字，或留空
value-is-no-word = { $name }必须是文本，请给 { $text } 加上引号
value-is-no-status = “{ $text }”不是状态。请输入 live、dead、fallen 或 stump
id-is-empty = 树号不能为空
id-is-taken = 已有另一株树使用树号 { $id }
species-is-a-number = { $text } 是数字，且此处没有树使用这个树种代码。请输入树种名称
tree-needs-size = 每株树须有胸径或树高
crown-base-at-top = 枝下高必须低于树高
position-needs-both = 位置须同时有 x 和 y。未定位时请都留空
plots-in-several-strata = 以下样地名出现在多个层中，在各层中按不同样地计：{ $plots }。如并非如此，则该列不是样地的分层
no-column-to-group-by = 没有可用于样地分组的列“{ $header }”；表头为 { $headers }
plot-without-group = 第 { $line } 行：样地 { $plot } 的“{ $header }”为空；请在它的任一行中填写
unusable-tract = { $found } 不是可用的面积或样地数；请在 source.tract 中更正

## Odd trees

height-unlike-peers = 树高 { $height } { -length } 与胸径 { $dbh } { -diameter } 不符；此处这样的树高约 { $usual } { -length }
height-unlike-dbh = 树高 { $height } { -length } 与胸径 { $dbh } { -diameter } 很不相称
stem-shrank = 自调查期 { $visit } 以来，胸径由 { $before } 缩小到 { $after } { -diameter }
stem-leapt = 自调查期 { $visit } 以来，胸径由 { $before } 猛增到 { $after } { -diameter }
shares-spot = 与 { $id } 号树位于同一位置
far-thicker-than-all = 其胸径为 { $dbh } { -diameter }，而次粗的树为 { $next } { -diameter }

## Cruises

in-plot = 样地 { $plot }
in-plots-such-as = { $count } 个样地（如 { $plot }）：{ $message }
cruise-of-scan = 点云只是一个样地，不是抽样调查；请提供含多个样地的调查表
cruise-needs-plot-size = 样地大小未知，因此没有每{ -land-name }数值；请给出{ set-plot-size }
cruise-area-inferred = 样地面积由树干位置推断，因此数值偏高；请用{ set-plot-size }给出真实面积
no-plot-is-readable = 没有任何样地可以读取；原因见警告
plots-unreadable = 以下样地无法读取，已略去，且不按空样地计：{ $plots }
plots-not-visited = 以下样地在该调查期未测量，已略去：{ $plots }
empty-plots = 以下样地没有活立木，按零计：{ $plots }
unlisted-plots = { $count } 个样地没有记录，按零计
plot-numbers-skipped = 样地 { $plots } 没有记录。如果它们没有树，则均值偏高；请为每个样地添加只含名称的一行，或给出{ set-plot-count }
too-few-plots-stated = 给出的调查样地数为 { $count }，但调查表中有 { $listed } 个；请更正{ set-plot-count }
unlisted-plots-have-no-group = 没有记录的 { $count } 个样地不知属于哪个层或群；请为每个样地添加只含名称、层和群的一行
visits-differ = 各样地按最近一次调查计，而这些调查期不同：{ $visits }
strata-weighted-by-plots = 未给出各层面积，因此按样地数比例计。如果某些层抽样较密，则均值有误；请用{ set-stratum-areas }给出面积
strata-miss-tract-area = 各层面积合计 { $sum } { -land }，而总体面积为 { $tract } { -land }；请更正其一，或不给出总体面积
areas-need-strata = 给出各层面积时还需要分层列；请用{ set-strata }指定
no-such-stratum = 没有样地位于层“{ $name }”；现有的层为 { $strata }
stratum-without-area = 层“{ $name }”没有面积；请用{ set-stratum-areas }为每层给出
strata-of-one-unit = 以下各层只有一个样地或群，因此抽样误差未知：{ $strata }。请将其并入相近的层
cruise-of-one-unit = 只有一个样地或群，因此抽样误差未知。如果文件含多个样地，则数值严重偏高；请用{ set-plot-column }指定样地列
sampling-error-only = 误差和置信限按随机抽样计算，不含测量误差，也不含树高、材积和价值方程的误差
cruise-volume-estimated = { $percent } % 的蓄积基于估算的树高或胸径。各样地仅根据自身的树进行估算
cruise-forecast = 各样地从自身最近一次调查起、按自身立地单独模拟，空样地保持为空。置信限不含生长模型的误差
no-earlier-visit = 没有任何样地在所汇总的调查期之前有调查期“{ $visit }”；请另选一个作为变化的起点
stratum-not-remeasured = 某些层没有复测样地，因此两期之间的变化未知
some-plots-remeasured = 变化量仅基于 { $count } 个复测样地
trees-unaccounted = 样地 { $plots } 中有些活立木在后一期未找到，按“去向不明”计。它们可能已枯死或被采伐，或树号不同

## Tables of a cruise

table-needs-strata = 该表需要分层；请用{ set-strata }指定分层列
table-needs-two-visits = 该表需要复测样地
table-needs-years = 该表需要生长预测；请使用{ set-cruise-years }
table-needs-tract-area = 该表需要总体面积；请用{ set-tract-area }给出

## Options of a cruise

expected-hectares = 应为公顷数（如 45.5）或英亩数（如 120ac）
cruise-takes-years = 要模拟抽样调查的生长，请用 --years N 给出年数

## Filters

filter-drops-blanks = 多数行（{ $count } 行）的“{ $header }”为空，已被筛除。如果空白表示同上，则数值严重偏低；请补全该列

## Odd trees in many plots

plots-not-checked = 以下样地在该调查期无法读取，未予检查：{ $plots }

## The size of a cruise's plots

cruise-by-gauge = 用角规计数，断面积系数为 { $factor } { -area }/{ -land }
cruise-by-area = 每个样地面积为 { $area } { -area }
cruise-by-nested-plot = 胸径小于 { $dbh } { -diameter } 的树在 { $area } { -area } 上计数

## Units of options

options-stay-metric = 无论显示何种单位，未注明单位的选项均按公制；请写成 --baf 10ft2 和 --tract-area 300ac
