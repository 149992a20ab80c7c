# Values are as printed. materials.csv: Table 1 and section 4.1.
# table2.csv: Table 2, with q, p and the friction angle from the text of section 4.
origin: published
paper: bensoula2015
test: triaxial_cu
citation: >-
  Bensoula, Missoum and Bendani, Critical undrained shear strength of loose-medium sand-silt mixtures
  under monotonic loadings, 2015
