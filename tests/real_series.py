"""The series.yaml and specimens.csv that a technician would write for the real files."""

BRAZIL_CU = """
test: triaxial_cu
ignore: ["moldagem_*"]
read:
  columns:
    axial_strain: {from: Deform_axial, unit: "-"}
    excess_pore_pressure: {from: Delta_U}
    deviator_stress: {from: Sigma_d}
    cell_pressure: {from: Sigma_3}
"""
GERMAN = """
read:
  sheets: "Versuch*"
  values:
    height_mm: {sheet: Tabelle, label: Höhe}
    diameter_mm: {sheet: Tabelle, label: Durchmesser}
    gs: {sheet: Tabelle, cell: B8}
files:
  "Triax-D-*":
    material: German sand
    read:
      columns:
        back_pressure: {from: Porenwass.}
        volume_change: {from: Porenw.vol, positive: dilation}
      values:
        dry_mass_g: {sheet: Tabelle, label: Trockenmasse}
  "Triax-CU_*":
    material: German clay
    read:
      columns:
        pore_pressure: {from: Porenwass.}
"""
ITALIAN = """
test: triaxial_cu
read:
  sheets: Data
  columns:
    axial_stress: {from: s ax}
    cell_pressure: {from: s rad}
  values:
    height_mm: {cell: G10}
    diameter_mm: {label: Do}
"""
KARLSRUHE_SPECIMENS = "file,set\n" + "".join(f"TMD{n + 1}.dat,density {n // 5 + 1}\n" for n in range(25))
KARLSRUHE_MATERIALS = "material,gs,e_min,e_max\nkarlsruhe_drained,2.65,0.677,1.054\n"


def add_all(lab):
    """Every real folder, as the laboratory would set it up."""
    for name in ("karlsruhe_undrained", "ele_ds7", "brasilia_shear_box", "gdslab", "bgs_ags4"):
        lab.add_real(name)
    lab.add_real("karlsruhe_drained", specimens_csv=KARLSRUHE_SPECIMENS)
    lab.write("karlsruhe_drained/materials.csv", KARLSRUHE_MATERIALS)
    return lab.add_real("brazil_cu", BRAZIL_CU).add_real("german_workbooks", GERMAN).add_real("italian_xls", ITALIAN)
