# Simulated. No soil was tested.
version: 1
origin: simulated
material: Simulated sand
specimen: {height_mm: 25, consolidated_height_mm: 24.8}
ignore: ["notes*"]
