# The automatic shear box at the Universidade de Brasília. It corrects its stresses for area, and sheds load to hold σ.
match: [Etapa, Tensao Normal, Deslocamento Normal, Tensao Cisalhante, Deslocamento Cisalhante, Area Corrigida]
test: direct_shear
read:
  only_mapped: true
  area_corrected: held
  shear_stage: {column: Etapa, value: Cisalhamento}
  columns:
    shear_displacement: {from: Deslocamento Cisalhante, default_unit: mm}
    vertical_displacement: {from: Deslocamento Normal, default_unit: mm, positive: contraction}
    shear_stress: {from: Tensao Cisalhante, default_unit: kPa}
    normal_stress: {from: Tensao Normal, default_unit: kPa}
  values:
    height_mm: {label: Altura Inicial, optional: true}
    width_mm: {label: Dimensao Secao, when: {Formato CP: Quadrado}}
    diameter_mm: {label: Dimensao Secao, when: {Formato CP: Cilindrico}}
