# Drained triaxial tests of the Karlsruhe fine sand database. `p` is effective.
match: [eps1, epsv, eps3, epsq, q, p]
test: triaxial_cd
read:
  columns:
    axial_strain: {from: eps1, default_unit: "%"}
    volumetric_strain: {from: epsv, default_unit: "%", positive: contraction}
    deviator_stress: {from: q, default_unit: kPa}
    mean_effective_stress: {from: p, default_unit: kPa}
