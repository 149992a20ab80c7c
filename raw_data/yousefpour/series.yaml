# Values are as printed. materials.csv: Tables 3 and 4.
# table6.csv: each row sums up tests at 90, 120 and 150 kPa, so it has no stress of its own.
#   At 20 and 30 % clay its relative density is a relative compaction.
origin: published
paper: yousefpour
test: direct_shear
citation: >-
  Yousefpour, Hamidi and Ghanbari, Shear strength-dilation characteristics of silty and clayey sands,
  DOR 20.1001.1.22286837.1398.13.5.7.6
