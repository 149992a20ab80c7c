# Simulated, by `python -m soilshear.simulation.example raw_data`. No soil was tested.
origin: simulated
test: direct_shear
material: Simulated quartz sand
specimen: {width_mm: 60, height_mm: 25,
  description: Simulated quartz sand, preparation: Simulated by a program, machine: None (simulated)}
