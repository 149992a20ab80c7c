# Undrained triaxial tests of the Karlsruhe fine sand database. `u` includes the back pressure.
match: [eps1, u, sigma3, "sigma3'", sigma1, "sigma1'", p, q]
test: triaxial_cu
read:
  only_mapped: true
  columns:
    axial_strain: {from: eps1, default_unit: "%"}
    deviator_stress: {from: q, default_unit: kPa}
    cell_pressure: {from: sigma3, default_unit: kPa}
    radial_effective_stress: {from: "sigma3'", default_unit: kPa}
    pore_pressure: {from: u, default_unit: kPa}
