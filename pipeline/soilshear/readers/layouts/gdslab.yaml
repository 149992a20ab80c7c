# GDSLAB triaxial data. `Load Cell` is the deviator load; `Axial Force` includes the cell pressure.
# The last three channels are GDSLAB's own calculation, which gdslab.py only compares with ours.
match: [Stage Number, Radial Pressure, Back Volume, Load Cell, Axial Displacement]
read:
  only_mapped: true
  shear_stage: {column: Stage Number}
  columns:
    axial_displacement: {from: Axial Displacement, default_unit: mm}
    axial_force: {from: Load Cell, default_unit: kN}
    cell_pressure: {from: Radial Pressure, default_unit: kPa}
    back_pressure: {from: Back Pressure, default_unit: kPa}
    pore_pressure: {from: Pore Pressure, default_unit: kPa}
    volume_change: {from: Back Volume, default_unit: mm3, positive: dilation}
    axial_strain: {from: Axial Strain, default_unit: "%"}
    deviator_stress: {from: Deviator Stress, default_unit: kPa}
    current_area: {from: Current Area, default_unit: mm2}
  values:
    height_mm: {label: Initial Height, optional: true}
    diameter_mm: {label: Initial Diameter, optional: true}
    gs: {label: Specific Gravity, optional: true}
    wet_mass_g: {label: Initial mass, optional: true}
    dry_mass_g: {label: Initial dry mass, optional: true}
