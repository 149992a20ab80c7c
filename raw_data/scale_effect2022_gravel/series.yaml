# Tables 1 and 2 as printed, with the relative density of 0.8 in per cent.
# The c and phi of these samples are only in figures.
origin: published
paper: scale_effect2022
citation: >-
  Experimental studies of scale effect on the shear strength of coarse-grained soil,
  Applied Sciences 12(1), 447, 2022, doi:10.3390/app12010447
