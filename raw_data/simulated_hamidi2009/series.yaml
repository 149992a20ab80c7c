# Simulated, by `python -m soilshear.simulation.example raw_data`. No soil was tested.
# The logs were made from the paper's eq. 7 to 11. Refitting them shows that the pipeline recovers
# those coefficients, and is no evidence about the paper.
origin: simulated
paper: hamidi2009
test: direct_shear
citation: Simulated after the programme of Hamidi, Alizadeh and Soleimani (2009)
specimen: {width_mm: 300, length_mm: 300, height_mm: 170}
