# Values are as printed, faults included; validation reports them.
# triaxial.csv: Tables 4.2 to 4.6. The identifiers and the sets are ours. Moist tests are in total stresses.
# materials.csv: Table 4.1, with d_max and samples 0, B2 and B3 from Appendices C and D.
#   B4 natural and mixed have the fines content of Tables C.3 and D.3; Table 4.1 prints 19.79.
#   sieve_passing is summed from Table 3.3; the shapes per sieve are the averages of chapter 3.
origin: published
paper: wu1985
test: triaxial_cd
citation: >-
  T. T. H. Wu, The effects of grain characteristics on the shear strength of cohesionless soils,
  PhD dissertation, Michigan State University, 1985
