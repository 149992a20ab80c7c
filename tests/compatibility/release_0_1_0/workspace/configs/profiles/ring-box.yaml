match: [LVDT 1, LVDT 2, Ring]
test: direct_shear
specimen: {width_mm: 60}
read:
  columns:
    shear_displacement: {from: LVDT 1, unit: mm}
    vertical_displacement: {from: LVDT 2, unit: mm, positive: contraction}
    shear_force: {from: Ring, factor: 1.62, unit: N}
