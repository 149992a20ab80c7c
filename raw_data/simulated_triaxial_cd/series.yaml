# Simulated, by `python -m soilshear.simulation.example raw_data`. No soil was tested.
origin: simulated
test: triaxial_cd
material: Simulated quartz sand
specimen: {diameter_mm: 50, height_mm: 100, settlement_mm: 0, back_pressure_kpa: 300,
  description: Simulated quartz sand, preparation: Simulated by a program, machine: None (simulated)}
