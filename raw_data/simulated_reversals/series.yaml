# Simulated, by `python -m soilshear.simulation.example raw_data`. No soil was tested.
origin: simulated
test: direct_shear
material: Simulated stiff clay
specimen: {width_mm: 60, height_mm: 20,
  description: Simulated stiff clay, preparation: Simulated by a program, machine: None (simulated)}
