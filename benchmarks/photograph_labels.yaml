# Model-labelled, from the pictures alone. A list for each module in the file, a string for each row.
# x is damaged, . is sound, and ? could be either.
el-modules/ucf/*408_0PA-BEFORE*:
  - [.........., .........., .........., .........., .........., ..........]
el-modules/ucf/*408_0PA-AFTER-INITIATE*:
  - [x.x.x.x.x., .x.x.x.x.x, "x?x.x.x.x?", .x.x.x.x.x, x.x.x.x.x., .x.x.x.x.x]
el-modules/ucf/*410_0PA-NO-INITIATION*:
  - [.........., .........., .........., .........., .........., ..........]
el-modules/pvimage/A1*:
  - [.........., ".......?..", .........., ....x....., .........., ..........]
el-modules/pvimage/MMEL1*:
  - ["?.", "?."]
el-modules/hobbs/picture_05*:
  - [..x., "x..?", xxx., ".x.?", "x.x?", .x.., "?...", "x..?"]
el-modules/pvinspect/multi*: # one module at two currents; a wire lies across column 5
  - &shattered [".xx.?.", "xxxx?.", ".x?x?.", "xxxx?x", xx.xxx, "x?xx?x", xx.xxx, ".x.x?x", .x.xxx, ....x.]
  - *shattered
el-cells/dtu/*A1-Init*: [[.]]
el-cells/dtu/*A2-Init*: [[.]]
el-cells/dtu/*A3-Init*: [[.]]
