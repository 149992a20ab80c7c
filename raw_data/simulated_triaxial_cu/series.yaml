# Simulated, by `python -m soilshear.simulation.example raw_data`. No soil was tested.
origin: simulated
test: triaxial_cu
material: Simulated silty sand
specimen: {diameter_mm: 50, height_mm: 100, back_pressure_kpa: 300,
  description: Simulated silty sand, preparation: Simulated by a program, machine: None (simulated)}
