### The window's own words. An entry's .help shows while the pointer rests on it.
### Translated from the English by a language model.

## Words that several panels use

common-cancel = 取消
common-remove = 移除
common-open = 打开
common-save = 保存
common-undo = 撤销
common-redo = 重做
common-replace = 替换
common-pause = 暂停
common-walk = 步行
common-quit = 退出
common-year = 年
common-light = 光照
common-growth = 生长
common-keys = 快捷键
common-settings = 设置
common-species = 树种
common-import-choices = 导入选项…
common-choose = 请选择…
common-no-value = 无数值
common-measured = 实测
common-estimated = 估算
common-extrapolated = 外推
common-projected = 预测
common-none = 无
common-tree = { $label } 号树
common-in-year = { $name }，第 { $years } 年
common-translated-by-model = 中文由语言模型翻译，未经林业专业人员审校。

## The colours of wood

wood-trunk = 主干
wood-order-1 = 一级枝
wood-order-2 = 二级枝
wood-order-3 = 三级枝
wood-order-4-and-up = 四级及以上
wood-mature = 成熟区
wood-meristem = 分生区
wood-elongating = 伸长区

## Presets

preset-three-pear-forms = 三种梨树树形
preset-three-pear-lessons-beside-the = 三个梨树修剪示例，与未修剪树对比
preset-lesson-a-central-leader = 示例：主干疏层形
preset-lesson-a-small-crown = 示例：小冠疏层形
preset-lesson-an-open-centre = 示例：自然开心形
preset-tropism-models = 向性模型
preset-a-pear-to-prune = 自己动手修剪一株梨苗
preset-four-branching-habits = 四种分枝方式
preset-pepper-through-time = 辣椒的生长过程

## Titles

title-unpruned = { $title }（未修剪）
title-fitted = { $scan }（拟合）
title-scenario = 方案 { $number }
title-no-stand = 未打开林分
title-synthetic-stand = 模拟林分
title-made-up-terrain = 虚构地形

## Opening a stand

progress-reading-the-terrain = 正在读取地形
progress-reading-the-trees = 正在读取林木
progress-reading-the-points = 正在读取点云
progress-finding-the-ground = 正在提取地面
progress-finding-the-tops = 正在检测树顶
progress-finding-the-stems = 正在检测树干
progress-measuring-the-crowns = 正在测量树冠
progress-filling-gaps = 正在估算缺测值
progress-setting-the-trees-on-the = 正在把林木放到地面上
progress-growing = 正在模拟生长
progress-marking = 正在标记
progress-summarising = 正在汇总
progress-casting-rays = 正在追踪光线
progress-drawing = 正在绘图
progress-writing = 正在写入
progress-cancelling = 正在取消

## Tabs and drawers

panel-tree = 单木
panel-marking = 选木
panel-view = 显示
panel-table = 表格
panel-charts = 图表
panel-yields = 收获
panel-scan = 点云
panel-no-stand-is-open-choose = 尚未打开林分。请使用“文件”菜单，或把调查表拖到这里。

## The menu bar

menu-orbit = 环绕
menu-top = 俯视
menu-side = 侧视
menu-file = 文件
menu-map = 地图
menu-tour = 漫游
menu-open-file = 打开…
menu-open-recent = 最近打开
menu-built-in-stands = 内置林分
menu-synthetic = 模拟数据
menu-add-terrain = 添加地形…
menu-add-an-aerial-photograph = 添加航拍影像…
menu-add-a-plot-outline = 添加样地边界…
menu-overlay-a-point-cloud = 叠加点云…
menu-add-a-species-file = 添加树种文件…
menu-save-project = 保存项目
menu-save-project-as = 项目另存为…
menu-export-trees = 导出林木…
menu-export-trees-and-ground = 导出林木和地面…
menu-save-a-screenshot = 保存截图…

## The start page and Settings

start-purpose = 走进森林，标记间伐，看它生长。
start-close = 四处看看
start-recent-files = 最近的文件
start-follow-the-systems-language = 跟随系统语言
start-use-the-systems-file-dialogs = 使用系统的文件对话框
start-language = 语言
start-units = 单位

## Questions and news

ask-ok = 确定
ask-that-did-not-work = 操作未成功
ask-the-file-is-written = 文件已写入
ask-save-your-work = 是否保存？
ask-unsaved = 有尚未保存的标记、编辑或选项。
ask-discard = 不保存
ask-replace-the-file = 是否替换文件？
ask-exists-already = { $path } 已存在。
ask-choose-another-name = 另选名称
ask-the-file-has-changed = 文件已被修改
ask-changed-outside = { $path } 在此处打开之后已被其他程序修改。如果替换，另一个版本会保留在它旁边。
ask-check-the-project = 请检查项目
ask-drop-the-edited-grammar = 是否放弃修改过的文法？
ask-grammar-lost = 您在“{ $title }”中输入的内容将会丢失。如需保存到文件，请使用编辑器中的“另存为”。
ask-keep-it = 保留
ask-drop-it = 放弃
ask-drop-the-pruned-tree = 是否放弃修剪过的树？
ask-cuts-lost = 您对“{ $title }”的修剪将会丢失。
ask-recover-unsaved-work = 是否恢复未保存的工作？
ask-recover = 恢复
ask-later = 以后再说
ask-copy-unreadable = Standwalk 上次关闭时有未保存的工作，但其副本无法读取。{ $reason }
ask-the-compare-view = 比较视图
ask-copy-found = Standwalk 上次关闭时，{ $subject } 有未保存的工作。
ask-copy-steps = 标记、采伐和编辑：{ $steps } 项
ask-copy-corrections = 对点云的修正：{ $corrections } 项
ask-copy-cuts = 修剪和拉枝：{ $cuts } 处
ask-copy-grammars = 修改过的文法：{ $grammars } 个
ask-drop-to-open = 松开即可打开
ask-writing = 正在写入…
ask-saved = 已保存 { $path }
ask-run = 奔跑
ask-arrows = 方向键
ask-walk-and-turn = 行走和转向
ask-look-up-and-down = 仰视和俯视

## The list of keys

key-top-view = 俯视图
key-side-view = 侧视图
key-start-or-stop-the-tour = 开始或停止漫游
key-steer-with-the-mouse = 用鼠标控制视线
key-free-the-mouse-or-deselect = 释放鼠标，或取消选择
key-mark-to-fell = 标记为采伐木
key-mark-to-keep = 标记为保留木
key-fell-the-marked-trees = 伐除已标记的树
key-before-or-after-felling = 切换伐前与伐后
key-side-by-side = 并排显示伐前与伐后
key-play-or-pause-the-years = 播放或暂停林分生长
key-a-year-on = 下一年
key-a-year-back = 上一年
key-save-the-project = 保存项目
key-export = 导出
key-screenshot = 截图

## File dialogs

file-choose-a-file-in-the = 请在对话框中选择文件。
file-open-a-survey-project-or = 打开调查表、项目或样地点云
file-terrain = 选择地形：GeoTIFF、ASCII 栅格、PNG、高程点或 LAS
file-choose-a-point-cloud = 选择点云
file-photograph = 选择 GeoTIFF，或带坐标文件的 JPEG、PNG
file-outline = 选择多边形：GeoJSON、Shapefile、GeoPackage 或 CSV
file-survey = 选择这份点云对应的外业调查表
file-choose-a-species-file-toml = 选择树种文件（.toml）
file-slot = 选择文法（.lsys）或单木点云
file-export = 导出为 .csv、.geojson、.gpkg、.glb、.obj、.svs，或点云的 .laz
file-export-mesh = 导出为 .glb 或 .obj
file-write-a-report = 生成报告
file-export-light = 导出为 GeoTIFF（.tif）或图片（.png）
file-save-a-screenshot = 保存截图
file-save-the-grammar = 保存文法
file-reload = 刷新
file-go-to-the-working-folder = 转到工作文件夹
file-show-hidden-files = 显示隐藏文件
file-show-system-files = 显示系统文件
file-pinned = 已固定
file-places = 位置
file-drives = 驱动器
file-removable-drives = 可移动驱动器
file-home = 主文件夹
file-desktop = 桌面
file-documents = 文档
file-downloads = 下载
file-music = 音乐
file-pictures = 图片
file-videos = 视频
file-pin = 固定
file-unpin = 取消固定
file-rename = 重命名
file-chosen-file = 已选文件：
file-file-name = 文件名：
file-exists-already-replace-it = 已存在。是否替换？
file-give-the-folder-a-name = 请输入文件夹名称
file-give-the-file-a-name = 请输入文件名
file-a-folder-has-this-name = 已有同名文件夹
file-a-file-has-this-name = 已有同名文件

## The Stand tab

stand-projected-to-year = 预测至第 { $year } 年
stand-how-it-was-read-warnings = 读取说明（警告：{ $count } 条）
stand-estimated-share = { $percent }% 估算
stand-estimated-share-help = 该数值中依据估算值的比例
stand-by-species = 分树种统计
stand-search = 搜索
stand-plot-rows = { $name }（{ $rows } 行）
stand-none-chosen = 不选
stand-plot = 样地
stand-previous = 上一个
stand-next = 下一个
stand-visit = 调查期
stand-draw-at-true-density = 按实际密度绘制
stand-true-density-help = 每条记录代表多株树。此项把它们全部画出，并标为复制木。每{ -land-name }数值不变。

## The Tree tab

tree-none-picked = 请在林中、地图、表格或图表上单击一株树。
tree-walk-to-it = 走到树旁
tree-compare-it = 比较树形
tree-crown-curve = 树冠形状
tree-heading = { $label } 号树
tree-kind = { $latin }，{ $status }
tree-of-no-species = 树种未知（按{ NAME($latin) }绘制），{ $status }
tree-drawn-as = { $species }（按 { NAME($latin) } 绘制），{ $status }
tree-is-copy = 实测木的复制木，用于显示林分密度
tree-stands-for = 代表 { $count } 株/{ -land }
tree-fell = 标记采伐
    .help = 标记为采伐木，暂不伐除（F）
tree-keep = 标记保留
    .help = 标记为目标树，间伐时予以保留（K）
tree-dbh = 胸径
    .help = 树干胸高处的直径。
tree-height = 树高
    .help = 从地面到树梢的高度。
tree-crown-base = 枝下高
    .help = 活树冠起点的高度。
tree-widest-at = 最大冠幅高
    .help = 树冠最宽处的高度。
tree-crown-width = 冠幅
    .help = 东西、南北冠幅的平均值。
tree-radii-n-e-s-w = 冠半径 北东南西
    .help = 树冠在北、东、南、西四个方向的半径。
tree-x = x
    .help = 向东的坐标，单位始终为米。
tree-y = y
    .help = 向北的坐标，单位始终为米。
tree-ground = 地面高程
    .help = 树干基部的高程。没有地形时为 0。
tree-volume-model = 材积（模型值）
    .help = 由胸径和树高推算。
tree-basal-area = 断面积
    .help = 树干在胸高处的横断面积。
tree-biomass = 生物量（模型值）
    .help = 地上部分干重，仅由胸径推算。
tree-carbon = 碳储量（模型值）
    .help = 地上部分的碳，约为干重的一半。
tree-upper-shape = 树冠上部
    .help = 最宽处以上：1 为圆锥形，2 为圆形，更大则趋平。林木表中称为 b1。
tree-lower-shape = 树冠下部
    .help = 最宽处以下：1 为漏斗形，2 为碗形，更大则趋平。林木表中称为 b2。
tree-other-columns = 其他列
tree-as-measured = 历次实测
tree-dbh-column = 胸径 { -diameter }
    .help = 胸高直径。波浪号表示估算值。单击可排序。
tree-height-column = 树高 { -length }
    .help = 从地面到树梢的高度。波浪号表示估算值。
tree-predict-its-future = 预测其生长
tree-as-predicted = 生长预测
tree-model = Standwalk 自有模型，按{ $group }组计算
tree-borrowed = 借用系数
tree-extrapolated-from-year = 第 { $year } 年起为外推
tree-predicted = 预测

## Charts and Yields

chart-stays = 保留
chart-to-fell-or-felled = 待伐或已伐
chart-yield-key = 由 Standwalk 自有模型预测。虚线：外推。淡线：较差和较好的立地。
chart-borrowed-coefficients = 借用了系数

## The Marking tab

marking-counting-the-trees = 正在统计林木…
marking-by-hand = 手动标记
marking-a-click = 单击时
marking-selects = 选中
marking-marks-fell = 标记采伐
marking-marks-keep = 标记保留
marking-no-tree-is-selected = 未选中林木
marking-by-rule = 按规则标记
marking-rule = 方法
marking-of-basal-area = % 断面积
marking-target-dbh = 目标胸径（{ -diameter }）
marking-target-help = 标记达到此胸径的树，以上述采伐强度为限
marking-crop-trees = 目标树（株/{ -land }）
marking-crop-help = 在已标记的保留木之外补足到这个数量
marking-mark-by-this-rule = 按此规则标记
marking-rule-help = 已有的标记不变，并计入采伐强度
marking-clear-all-marks = 清除全部标记
marking-last-felling = 上次采伐的活立木
marking-to-fell = 已标记采伐的活立木
marking-in-all = 连同此前的采伐：占本年断面积的 { $percent }%
marking-fell = 伐除已标记的 { $trees_to_fell } 株
marking-show-the-stand = 显示林分
marking-before-felling = 伐前
marking-side-by-side = 并排

## The Table drawer

table-id = 树号
table-status = 状态
    .help = 活立木、枯立木、倒木或伐桩。
table-mark = 标记
    .help = 是否标记为采伐木或保留木。
table-base = 枝下高 { -length }
    .help = 活树冠起点的高度。波浪号表示估算值。
table-width = 冠幅 { -length }
    .help = 平均冠幅。波浪号表示估算值。
table-volume = 材积 { -volume }
    .help = 由胸径和树高推算。波浪号表示其中有估算值。
table-x-m = x m
    .help = 向东的坐标。
table-y-m = y m
    .help = 向北的坐标。
table-listed = { $listed } / { $all } 株
table-walk-to-this-tree = 走到这株树旁
table-row = { $label } 号树所在行

## The Growth tab and the timeline

growing-in-year = 第 { $year } 年
growing-what-this-rests-on = 预测依据
growing-scenario = 方案
growing-age = 林龄
    .help = 调查时林分的总年龄。它与实测优势高一起确定立地。
growing-site-index = 立地指数
    .help = 优势树种在某一年龄的优势高。它优先于林龄。
growing-unknown = 未知
growing-years = 年
growing-at-age = { -length }，林龄
growing-not-a-number = 请输入数字，或留空。
growing-choose-yield-table = 使用收获表…
growing-drop-yield-table = 停用 { $name }
growing-more-settings = 更多设置
file-yield-table = 选择收获表（CSV）
lighting-establishment = 更新潜力
lighting-establishment-of = { $species } 可更新之处（规则未经检验）
lighting-from-seed = 天然下种
lighting-from-seed-help = 幼苗须来自林分自身的母树，而非人工栽植
lighting-seedlings = 幼苗树种
lighting-other-species = 其他树种
growing-calibrate-on-earlier-visits = 用前期调查校准
growing-site-factor = 立地系数
growing-site-help = 直径生长相对于该立地常值的快慢
growing-trees-die = 模拟枯损
growing-ingrowth = 天然更新
growing-automatic = 自动
growing-on = 开
growing-off = 关
growing-play = 播放
growing-let-the-years-pass-p = 让林分逐年生长（P）
growing-show-beside-it = 与“{ $name }”并排显示
growing-show-one-alone = 只显示一个方案
growing-branch = 新建方案
growing-branch-help = 新方案，保留目标树和本年之前开始的措施

## The View tab

view-trees = 林木
view-colour-by = 着色依据
view-show-only = 筛选
view-profile-strip = 剖面样带
view-surroundings = 环境
view-search = 树号、树种或任意列
view-marked = 已标记
view-show-all = 全部显示
view-cut-a-strip-in-the = 在侧视图中截取样带
view-strip-depth = 带宽（{ -length }）
view-strip-offset = 距中心（{ -length }）
view-time-of-day = 时刻
view-date = 日期
view-latitude = 纬度
view-latitude-unknown = 纬度？
view-latitude-help = 由林分坐标得出。无法得出时，假定为北纬 45°。
view-wind = 风
view-ferns-and-grass-decoration-not = 灌木、蕨类和草（仅为装饰，不是数据）
view-look-alike-trees-outside-the = 在样地外绘制相似的树
view-quality = 画质

## Captions and hints over the view

caption-after-felling = 伐后
caption-before-felling = 伐前林分
caption-surround = 边界线外的树仅为示意
caption-borrowed = ，借用了系数
caption-year = 第 { $year } 年，{ $how }{ $borrowed }
caption-north = ，上为北
caption-compare-hint = 拖动：一起旋转  ·  右键拖动：平移  ·  滚轮：缩放  ·  双击：复位
caption-tour-hint = 漫游中  ·  { $key }：停止
caption-steering-hint = { $keys }：行走  ·  Shift：奔跑  ·  鼠标：环顾  ·  Esc：释放鼠标
caption-walk-hint = { $keys }：行走  ·  Shift：奔跑  ·  拖动：环顾  ·  { $hold }：无需拖动即可环顾
caption-orbit-hint = 拖动：环绕  ·  右键拖动：平移  ·  滚轮：缩放  ·  单击：选树
caption-plan-hint = 拖动：平移  ·  右键拖动：旋转  ·  滚轮：缩放  ·  单击：选树
caption-map-hint = 单击：选树。右键单击：前往该处。拖动所选的树可移动它。
caption-wood = 枝干
caption-light-at-the-leaf = 叶片相对光照

## The compare view's panel

forms-from-above = 俯视
forms-edit-as-a-grammar = 转为文法编辑
forms-fit-help = 把拟合的树作为 L 系统放在点云旁，以便编辑、弯曲和保存
forms-edit-grammar = 编辑文法
forms-export-mesh = 导出网格…
forms-presets = 预设
forms-file-help = 文法或单木点云。林分中的树请从“单木”页添加。
forms-add-a-file = 添加文件…
forms-grow = 生长动画
forms-time = 时间
forms-leaves = 叶片
forms-colour = 着色
forms-spacing = 株行距
forms-spacing-help = 每种树形都按成片栽植计算光照。光截获率是叶片截获的光占入射光的比例。相对光照达到 30% 的叶片为有效光照叶。
forms-fit = 自动
forms-seed = 随机种子
forms-steps = 步数
forms-tropism = 向性
forms-model = 模型
forms-force = 作用力
forms-force-help = 留空则使用文法中的值；各分量均可使用 `level`
forms-how-many-levels-are-averaged = 参与平均的级数
forms-parameters = 参数
forms-parameter-help = 在文法和 --set 中写作 `{ $name }`
forms-reset = 重置
forms-points = 点云
forms-method = 拟合方法
forms-leaf = 叶态
forms-stage = 阶段
forms-1-frame = 1  骨架
forms-2-empty-interior = 2  内部空腔
forms-3-among-the-points = 3  点云之中
forms-by-the-crowns-shape = 按冠形判断
forms-no-errors = 没有错误
forms-save-as = 另存为…
forms-revert = 还原
forms-grammar-of = { $title } 的文法

## Pruning

pruning-look = 查看
    .help = 单击不起作用
pruning-cut-off = 疏枝
    .help = 从基部去掉整个枝条
pruning-head-back = 短截
    .help = 把枝条剪短到所指位置
pruning-tie-down = 拉枝
    .help = 把枝条固定在与垂直方向成一定角度的位置
pruning-pruning = 修剪
pruning-from-the-vertical = 与垂直方向的夹角
pruning-start = 从头开始
pruning-back-a-season = 后退一年
pruning-grow-a-season = 生长一年
pruning-unpruned-twin = 未修剪对照
pruning-show-what-was-cut = 显示剪掉的枝
pruning-season = 第 { $step } 年，修剪和拉枝：{ $count } 处
pruning-tie = 从 { $now_deg }° 拉到 { $wanted_deg }°
pruning-takes = 剪去 { $length }，占枝干的 { $percent }%

## The Scan drawer

scan-show-the-points-by-tree = 按单木显示点云
scan-auto = 自动判断
scan-by-tops = 按树顶
scan-by-stems = 按树干
scan-fixed-top-window = 固定树顶窗口
scan-least-height = 最低树高
scan-find-the-trees-again = 重新检测单木
scan-correct = 修正
scan-delete = 删除
scan-merge = 合并
scan-add = 添加
scan-pick-hint = 请在平面图或视图中选择一株树。
scan-merge-hint = 请再选择它所属的那株树。
scan-add-hint = 请在平面图上单击新树的树顶。
scan-check-against-a-survey = 与调查表比对

## The import dialog

import-heading = 导入 { $file }
import-trees = 共 { $count } 株
import-copy-the-command = 复制命令
import-reset-these-choices = 重置这些选项
import-locate-the-file = 查找该文件…
file-locate = 缺失的文件现在在哪里？
import-sheet = 工作表
import-status-codes = 状态代码
import-species-names = 树种名称
import-unknown-count = { $title }（{ $unknown } 个未识别）
import-code-means = “{ $code }”表示
import-default-species = 未注明树种的树是
import-name-is = “{ $name }”是
import-species-codes = 树种代码
import-not-used = 不使用
import-unit = 单位
import-terrain = 地形
import-white-is = 白色代表
import-a-pixel-is = 每像素
import-cloud = 叠加点云
import-photograph = 航拍影像
import-outline = 样地边界
import-coordinate-system = 坐标系
import-crs-help = 用于未注明坐标系的文件的 EPSG 代码，如 EPSG:4547。
import-elevations = 高程单位
import-more-files = { $name } 及另外 { $more } 个
import-plot-size = 样地大小
import-a-tree = 每株
import-west = 西
import-south = 南
import-east = 东
import-north = 北
import-under = 胸径小于
import-nested-on = 面积
import-add-a-nested-plot = 添加嵌套小样地
import-nested-help = 调查小径木所用的较小样地

## The Light drawer

lighting-export-the-map = 导出光照图…
lighting-light-map = 光照图
lighting-hide-the-crowns = 隐藏树冠
lighting-hide-help = 树冠仍然遮光。步行时或按光照着色时仍会显示树冠。
lighting-as-if-the-marked-were = 视已标记的树为已伐
lighting-the-light-itself = 光照本身
lighting-show = 显示内容
lighting-light-caught = 截获光量
lighting-caught-help = 每个树冠在所选时段内截获的能量
lighting-its-share = 相对光量
lighting-share-help = 截获光量占该树冠在空旷处可截获光量的比例
lighting-colour-trees-by = 林木着色
lighting-season-from = 时段从
lighting-to = 至
lighting-edges = 林缘
lighting-the-forest-goes-on = 四周仍是森林
lighting-open-land = 空旷地
lighting-density-help = 每 m³ 树冠中的叶面积（m²），用于所有林木
lighting-leaf-area-density = 叶面积密度
lighting-mean-at-the-floor = 林地平均
    .help = 样地地面的平均相对光照。
lighting-at-the-walkers-eye = 步行者视高处
    .help = 您所站位置视高处的相对光照，误差约 7 个百分点。
lighting-from-sun = {"  "}直射光
    .help = 直射光的透过比例。
lighting-from-sky = {"  "}散射光
    .help = 天空散射光的透过比例。
lighting-open-sky = {"  "}林冠开阔度
    .help = 透过树冠可见的天空所占比例。
lighting-selected-tree = 选中的树
    .help = 其树冠在所选时段内截获的能量。未提供当地辐射数据时仅为粗略值。
lighting-potential = {"  "}占可截获量
    .help = 占该树冠在空旷处可截获光量的比例。
lighting-of-the-light-above-the = 相对于林冠上方的光照
lighting-change-in-light = 光照变化
lighting-floor-light = 林下光照
lighting-at-eye = 此处视高处 { $here }
lighting-working = 正在计算光照，{ $share }
lighting-failed = 无法计算光照：{ $reason }
lighting-change-by-felling = 本年采伐引起的变化
lighting-change-from = 相对于“{ $scenario }”的变化
lighting-modelled-light = 模拟光照
lighting-modelled-sunlight = 模拟直射光
lighting-modelled-skylight = 模拟散射光
lighting-with-change = { $light }，{ $change }
lighting-mean = { $subject }：平均 { $mean }
lighting-without-the-marked = 不含已标记的 { $count } 株
lighting-assumed-latitude = 假定北纬 { $degrees }°
lighting-the-pattern-is-made-up = 空间格局是虚构的
lighting-n = 北
lighting-east-letter = 东
lighting-south-letter = 南
lighting-west-letter = 西
lighting-the-sky-over-the-walker = 步行者上方的天空
lighting-fisheye-help = 模型中步行者上方的天空，与地图一样右为东。橙色线是各月的太阳轨迹，圆点是您面对的方向。灰色外圈高度角太低，不计入。
import-answer-as-before = 按上一个相同表头的文件作答
import-given-before = { $words }（上次的答案）
import-assumed = { $words }（暂定）
import-which-plot = 文件中有 { $count } 个样地。要打开哪一个？

# The title screen and the desk

caption-desk-walk-hint = 方向键：行走  ·  拖动：环顾  ·  单击：选树
common-compare-trees = 比较树形
    .help = 并排培育、修剪各种树形，查看它们截获的光。
start-learn = 学习
    .help = 六个标记练习，从初次入林到一个完整的轮伐期，另有三个修剪练习。
start-open-a-survey = 打开调查数据
    .help = 林木表、GIS 图层、激光扫描或项目。也可以直接拖放到这里。
start-back = 返回
start-passed = 已通过 { $passed } / { $count } 个练习
start-open-an-exercise = 打开教师的练习…
start-begin-with-the-title = 启动时显示标题画面
menu-title-screen = 标题画面
job-stand = 林分
job-mark = 标记
job-plan = 规划
job-report = 报告
panel-summary = 概况
panel-operations = 作业
panel-for-the-owner = 给林主
panel-for-a-class = 给学生
stand-more-figures = 更多指标
view-hide-the-desk = 隐藏工作台
growing-compare-scenarios = 比较方案
growing-add-one-beside = 在旁边新建一个方案

# How the game feels

comfort-general = 常规
comfort-volume = 音量
comfort-sensitivity = 鼠标灵敏度
comfort-field-of-view = 视野
comfort-invert = 反转上下视角
comfort-full-screen = 全屏
comfort-text-size = 文字大小
comfort-usual-keys = 恢复默认按键
comfort-change-a-key = 单击一个按键，再按下新的按键。如果新按键已有用途，两者互换。
comfort-press-a-key = 请按键
comfort-gamepad = 手柄
comfort-sticks = 左摇杆行走，按下则奔跑；右摇杆环顾。十字键在按钮间移动：A 确认，B 退出。
key-ahead = 前进
key-left = 左移
key-back = 后退
key-right = 右移
key-use-the-tool = 使用工具
key-next-tool = 下一件工具
key-previous-tool = 上一件工具
key-competitors = 显示选中树的竞争木
key-hand-in = 提交标记
key-desk = 显示或隐藏工作台
start-resume = 回到练习
comfort-size-is-limited = 文字只能放大到窗口容得下的程度。
common-change-it-there = 打开该对话框

# Training a tree

training-central-leader = 把梨树整成主干疏层形
    .help = 在约 1.15 m 处定干，0.6 m 以下不留枝。在新的中心干上培养六个主枝，按三、二、一分为三层。在每层需要的位置上方短截中心干。下层主枝各留两三个侧枝，上层各留一两个。
training-small-crown = 把梨树整成小冠疏层形
    .help = 在约 0.95 m 处定干，0.6 m 以下不留枝。在新的中心干上培养五个主枝，按三、二分为两层，层间距一米以上，并拉到 60°。疏除所有侧枝，把树高控制在 4 m 以内。
training-open-centre = 把梨树整成自然开心形
    .help = 在约 0.95 m 处定干。选三至四个主枝，剪除其上的中心干。基角拉到 45° 至 50°，一米以外 30°，梢部直立。每个主枝留六至八个侧枝，保持中心空旷。
judge-from-to = { $low }–{ $high }
judge-found-and-wanted = { $found }（要求 { $wanted }）
judge-met = 该树满足 { $count } 项条件中的 { $met } 项。
judge-passed = 做得好！该树满足此树形的全部条件。
judge-first-tier = 第一层主枝数
judge-second-tier = 第二层主枝数
judge-first-gap = 第一、二层间距，{ -length }
judge-second-gap = 第二、三层间距，{ -length }
judge-leader = 顶层以上中心干，{ -length }
judge-laterals = 每个主枝的侧枝数
judge-lower-laterals = 第一层侧枝数
judge-upper-laterals = 上层侧枝数
judge-base-angle = 主枝基角，°
judge-waist-angle = 主枝腰角，°
judge-tip-angle = 主枝梢角，°
judge-wood-in-centre = 内膛枝长，{ -length }
judge-widest-gap = 第一层最大方位间隔，°
preset-broadleaves = 栎、水青冈和桦
preset-conifers = 云杉、松和杉木
preset-prune-central-leader = 练习：主干疏层形
preset-prune-small-crown = 练习：小冠疏层形
preset-prune-open-centre = 练习：自然开心形
start-pruning-exercises = 或练习修剪梨树：
pruning-tie-here = 在指向处拉枝
    .help = 否则从基部拉整个枝条。
pruning-toward = 拉向指定方位
pruning-outward-bud = 剪口芽朝外。
pruning-inward-bud = 剪口芽朝内。
pruning-sideways-bud = 剪口芽朝侧方。
forms-harvests = 历年产量
forms-year = 年
forms-save-as-a-form = 另存为树形…
    .help = 写出一个文法文件，可重新长出这棵树，包括其修剪和设置。
forms-plant-as-an-orchard = 栽成果园…
    .help = 写出一份由这棵树成行组成的合成调查表，并打开供漫游。

# The compare view's picker and editor

forms-add-a-tree = 添加树木…
forms-new = 新建
    .help = 添加一个可供修改的小文法，并打开编辑器。
forms-plain = 纯色背景
forms-every-style = 用各种样式显示
forms-video = 视频
forms-scenario = 方案
video-growing = 生长…
video-turning = 旋转…
video-tour = 漫游…
video-years = 今后 { $years } 年…
video-save = 保存视频
progress-filming = 正在录制
picker-title = 添加树木
picker-forms = 树形
picker-species = 树种
picker-stand = 林分中的树木
picker-find-a-species = 查找树种
picker-find-a-tree = 树木编号
title-year = 第 { $year } 年
caption-estimated = ~ 表示估计值或生长模拟值，并非实测
grammar-key = 符号说明
grammar-included = 引用的规则：{ $name }
symbol-rule = 规则：条件成立时，A 变为 B
symbol-draw = 画一段枝条，或只移动不画
symbol-stem = 伸长期枝段、成熟枝段和顶端
symbol-branch = 括起一个分枝
symbol-turn = 向左或向右转（度）
symbol-pitch = 向下或向上俯仰
symbol-roll = 绕前进方向滚转，或滚转至水平
symbol-radius = 设定半径（米）
symbol-shed = 脱落该分枝的其余部分
symbol-organs = 叶、带叶新梢、花和果
symbol-bud = 芽，以及剪口。两者都需要 #version 2 和 #module Bud Wound
symbol-define = 命名一个带滑块的数，或一个表达式
symbol-light = 模块得到的光照及其资源份额
symbol-senses = 与垂直方向的夹角，以及到剪口的距离
forms-all-figures = 全部指标
forms-reset-view = 重置视图
judge-limbs = 主枝数（不含短枝）
view-floor = 林地表
