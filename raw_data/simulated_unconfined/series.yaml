# Simulated, by `python -m soilshear.simulation.example raw_data`. No soil was tested.
origin: simulated
test: unconfined
material: Simulated stiff clay
specimen: {diameter_mm: 38, height_mm: 76,
  description: Simulated stiff clay, preparation: Simulated by a program, machine: None (simulated)}
