# Simulated. No soil was tested.
version: 1
origin: simulated
specimen:
  diameter_mm: 50.2
  height_mm: 100.6
  consolidated_diameter_mm: 50
  consolidated_height_mm: 100
  back_pressure_kpa: 300
read:
  columns:
    axial_displacement: {from: Ch1, unit: mm}
files:
  "cd_*":
    test: triaxial_cd
    material: Simulated sand
    read:
      columns:
        axial_force: {from: Ch2, unit: kN}
        volume_change: {from: 3, unit: cm3, positive: contraction}
  "cu_*":
    test: triaxial_cu
    material: Simulated silty sand
    read:
      columns:
        deviator_stress: {from: Ch2, unit: kPa}
        pore_pressure: {from: Ch3, unit: kPa}
settings:
  smooth: {membrane_thickness_mm: 0.3}
  extract: {failure_criterion: max_stress_ratio}
