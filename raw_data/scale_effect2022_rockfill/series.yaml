# Table 4 as printed. The paper says only "large triaxial"; we take the tests as drained.
# gradation_size_ratio is ours: 12 is the ratio that reproduces the printed areas.
origin: published
paper: scale_effect2022
test: triaxial_cd
citation: >-
  Experimental studies of scale effect on the shear strength of coarse-grained soil,
  Applied Sciences 12(1), 447, 2022, doi:10.3390/app12010447, Table 4, after its reference 29
