"""Headers as people write them, and those that must not be taken for a channel."""

import pytest

from soilshear.readers import names
from soilshear.readers.table.headers import parse_header, recognise, recognise_row

SHEAR_BOX = {
    "shear_displacement": """δh (mm) | δ_h [mm] | dx [mm] | Δx (mm) | ΔL (mm) | H_disp_mm | HorizDisp_mm | HDisp (mm)
        | ShearDeformation_mm | SHEARDISPLACEMENT (mm) | Horiz. displ. (mm) | Hor. def. [mm] | Disp.mm | Shear (mm)
        | Horizontal (mm) | Horizontal LVDT (mm) | Horizontal stroke (in) | Deformacion Tangencial (mm) | x (mm)
        | Desl. horiz. (mm) | Horizontalverformung [mm] | Dépl. horizontal (mm) | ShearDispmm
        | Spost. orizz. (mm) | Horizontal displacement δh (mm) | Desplaz. horizontal (mm) | HorizontalDisplacement""",
    "vertical_displacement": """δv (mm) | dy [mm] | Δz (mm) | V_disp_mm | VertDisp_mm | Vertical (mm) | Normal (mm)
        | Vert. def. (mm) | Vertikalverformung [mm] | Desl. vert. (mm) | Spost. vert. [mm] | Variação de altura (mm)
        | Vertical LVDT (mm) | Settlement (mm) | dv (mm; dilation positive)""",
    "shear_force": """Shear_N | ShearLoadN | Shear (kN) | Fh (N) | F_h [kN] | T (kN) | Horizontal (N) | ShearForce_kN
        | H load (kgf) | Scherkr. (N) | Carga de corte (kg) | Força tangencial (N) | Effort tangentiel (daN)
        | Carico di taglio (N) | Horizontallast [kN] | Shear load-kN | Load (N)""",
    "shear_stress": """τ (kPa) | tau [kPa] | Tau_kPa | τ [kN/m²] | Shear_kPa | ShearPress_MPa | ShearStresskPa
        | τh (kPa)
        | Shear stress τ (kPa) | Esf. cortante (kPa) | Esfuerzo tangencial (kg/cm2) | Tens. cisalh. (kPa)
        | Scherspg. [kN/m²] | Sforzo tangenziale (kPa) | Shearing stress (psf)""",
    "normal_force": """Fn (N) | Fv [kN] | N (kN) | Vertical (N) | Normal_kN | NormalLoadN | Vertikallast [kN]
        | Charge verticale (kN) | Carico normale (N) | Applied normal load (lbf)""",
    "normal_stress": """σn (kPa) | σ'n (kPa) | σn′ [kPa] | σ_v (kPa) | sigma [kPa] | sigma_n | SigmaN | sig_n_kPa
        | sn (kPa)
        | Normal_kPa | Vertical (kPa) | VerticalPress_MPa | Normal load (kPa) | Effective vertical stress (kPa)
        | Presión normal (kPa) | Pressão vertical (kPa) | Normaldruck [kPa] | Normal stress σn (kPa)""",
    "current_area": "Area Corrigida [mm2] | Corrected area (mm²) | Ac (cm2) | Shear area (mm2) | Fläche [cm²]",
    "current_height": "Altura Atual [mm] | Specimen height (mm) | Height_mm",
    None: """Shear strain (%) | Deformacao Cisalhante [%] | Deformacao Normal [%] | Shear rate (mm/min) | τ/σ | τ/σn (-)
        | Shear/normal stress (kPa) | Stress ratio | Peak shear stress (kPa) | Max shear force (N) | Shear modulus (MPa)
        | Target normal stress (kPa) | Residual shear stress (kPa) | Shear | Normal | Horizontal | x | y (mm)
        | H (mm) | F1 (N)
        | Stress (kPa) | Shear box | Carga Horizontal Absoluta [kg] | Velocidade Cisalhamento [mm/min] | Shear (V)
        | Horizontal LVDT (mV) | Shear stress increment (kPa) | Shear strength (kPa) | Friction force (N) | Data
        | Horizontal displacement 2 (mm) | Normalised shear stress (kPa) | Change in shear stress (kPa) | Version""",
}
TRIAXIAL = {
    "axial_displacement": """Stroke (mm) | ΔH (mm) | D H [mm] | dL (mm) | AxialDisp_mm | Ax. displ. [mm] | Vertical (mm)
        | Stauchung [mm] | Ram travel (mm) | Kolbenweg [mm] | Desplazamiento vertical (mm) | Axial LVDT (mm)
        | Variação de altura (mm) | Spost. assiale (mm)""",
    "axial_strain": """εa (%) | ε1 [%] | ε_a (-) | eps_a_pct | e ax [%] | eax. [%] | e1 (%) | AxialStrain_pct
        | AxialStrainPct
        | AXIALSTRAIN | Ax. strain (%) | strain_a (%) | Deform_axial | Def. axial (%) | Deformação específica axial (%)
        | ΔH/H0 (%) | Axial (%) | Vertikaldehnung [%] | Axial strain εa (%) | Deformación unitaria axial (%)""",
    "axial_force": """LoadN | Load_kN | F (kN) | Fa [N] | Vertical (N) | AxialLoad_kN | Piston load (N)
        | Stempelkraft [kN]
        | Carga (kgf) | Charge axiale (kN) | Forza (N) | Dev. load (N) | LoadCell_kN""",
    "deviator_stress": """q_kPa | qkPa | Sigma_d_(kPa) | σd (kPa) | σ1-σ3 (kPa) | (σ1 − σ3) [kPa] | σ'1-σ'3 (kPa)
        | sig1-sig3 (kPa) | s1-s3 [kPa] | Δσ (kPa) | DevStress_kPa | DeviatorStress (psi) | Deviatorspg. [kPa]
        | Esfuerzo desviador q (kPa) | Tensão de desvio (kPa) | Differential stress (MPa)""",
    "half_deviator_stress": """t (kPa) | t' [kPa] | q/2 (kPa) | (σ1-σ3)/2 (kPa) | (σ'1 - σ'3)/2 [kPa]
        | Half deviator (kPa)""",
    "axial_stress": """σ1 (kPa) | sig1 (psi) | s1 [kPa] | s ax [kPa] | σa (kPa) | Vertical (kPa) | Sigma1_kPa
        | Major principal stress (kPa) | Total vertical stress (kPa) | Axialspg. [kPa]""",
    "axial_effective_stress": """σ'1 (kPa) | σ1′ (kPa) | SIGMAA' | sig1_eff_kPa | s'1 [kPa]
        | Effective axial stress (kPa)
        | Eff. major principal stress (kPa) | Tensão axial efetiva (kPa)""",
    "cell_pressure": """σ3 (kPa) | sig3 (psi) | Sigma_3_(kPa) | s3 [kPa] | s rad [kPa] | CellPressure_kPa | Cell (kPa)
        | CP (kPa) | Conf. press. (kPa) | Radialspg. [kPa] | Minor principal stress (kPa) | Lateral pressure (psi)
        | Presión lateral (kg/cm2) | Pression latérale (kPa) | Tensão de confinamento (kPa) | Zelldr. [kPa]""",
    "radial_effective_stress": """σ'3 (kPa) | σ3' (kPa) | σ´3 (kPa) | SIGMAR' | s3' [kPa] | sig3eff (kPa)
        | Sigma3Prime_kPa
        | EffConfStress_kPa | Effective minor principal stress (kPa) | eff. Radialspg. [kPa]""",
    "back_pressure": "BackPressure_kPa | Back (kPa) | BP (kPa) | Back press. [kPa] | Contra presión (kPa)",
    "mean_stress": "p (kPa) | Mean stress [kPa] | Mean total stress p (kPa) | Mittlere Spannung [kPa]",
    "mean_effective_stress": """p' (kPa) | p′ [kPa] | p_eff_kPa | pPrime_kPa | peff (kPa) | MeanEffStress_kPa
        | Mean effective stress p' (kPa) | Mean normal effective stress (kPa)""",
    "centre_stress": "s (kPa) | (σ1+σ3)/2 (kPa)",
    "centre_effective_stress": "s' (kPa) | s_eff_kPa | (σ'1+σ'3)/2 [kPa]",
    "pore_pressure": """u (kPa) | u_kPa | uw (kPa) | PorePressure_kPa | Pore (kPa) | PP (kPa) | PWP_kPa | u base (kPa)
        | Porenwass. [kPa] | Porendruck [kPa] | Base PWP (kPa) | Pressão de poros (kPa) | Press. interst. (kPa)""",
    "excess_pore_pressure": """Δu (kPa) | ∆u [kPa] | du (kPa) | D u [kPa] | Delta_U_(kPa) | deltaU_kPa | ExcessPWP_kPa
        | Change in pore water pressure (kPa) | Induced pore pressure (psi) | Porenüberdruck [kPa]""",
    "volume_change": """ΔV (cm3) | dV [mm³] | VolChange_cc | Vol. change (ml) | Porenw.vol [mm^3] | BackVol_mm3
        | Porenwasservolumen [cm³] | Variación volumétrica (cm3)""",
    "volumetric_strain": """εv (%) | ε_vol [%] | e vol [%] | evol. [%] | VolStrain_pct | strain_vol | VOL STRAIN
        | ΔV/V0 (%)
        | Def. volum. (%) | Vol.dehnung [%] | Volumetric (%)""",
    "radial_strain": "εr (%) | ε3 [%] | Radial strain (%) | Lateral strain (-) | Radialdehnung [%]",
    "current_area": """A [mm2] | Current Area (mm²) | Corrected area (cm2) | Área corregida (cm2)
        | Cross-sectional area (in2)""",
    "current_height": "H [mm] | Current height (mm) | Probenhöhe [mm]",
    None: """Radialvol. [mm^3] | Cell volume (mm3) | V [mm3] | Volume (cm3) | R [mm] | DH Kaman [mm] | temp [°C] | Temp
        | deformation rate [mm/min] | q/p' | σ1/σ3 | σ'1/σ'3 (-) | Stress ratio | u/σ3 | σ1+σ3 (kPa) | Stress (kPa)
        | Pressure (kPa) | Effective stress (kPa) | Local axial strain (%) | Axial strain rate (%/min)
        | Mid-height pore pressure (kPa) | Pore air pressure (kPa) | ua (kPa) | ua-uw (kPa) | Suction (kPa) | E (MPa)
        | Secant modulus (MPa) | Shear strain (%) | εs (%) | Target cell pressure (kPa) | Max deviator stress (kPa)
        | Membrane correction (kPa) | Net confining stress (kPa) | su (kPa) | qu (kPa) | A (-) | B | p | s | e (%)
        | Total axial force (N) | Radial displacement (mm) | Water content (%) | Pore pressure ratio | Base | Cell
        | Back pressure volume (mm3) | q-p (kPa) | Change in cell pressure (kPa) | p/2 (kPa)""",
}


def _each(text):
    return [" ".join(header.split()) for header in text.split("|")]


HEADERS = [
    (apparatus, header, channel)
    for apparatus, table in (("shear_box", SHEAR_BOX), ("triaxial", TRIAXIAL))
    for channel, text in table.items()
    for header in _each(text)
]


@pytest.mark.parametrize(("apparatus", "text", "channel"), HEADERS)
def test_a_header_names_its_channel_or_none(apparatus, text, channel):
    named = recognise(parse_header(text), apparatus)
    assert (named and named[0]) == channel


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("LoadN", "N"),
        ("Load-kN", "kN"),
        ("q_kPa", "kPa"),
        ("τ [kN/m²]", "kN/m²"),
        ("AxialStrainPct", "Pct"),
        ("sigma_n", None),
        ("SigmaN", None),
        ("delta_h", None),
        ("Strain", None),
        ("Column", None),
    ],
)
def test_a_suffix_is_a_unit_unless_it_is_a_subscript(text, unit):
    assert parse_header(text).unit == unit


@pytest.mark.parametrize(
    ("apparatus", "texts", "channels"),
    [
        ("shear_box", "dh (mm) | dv (mm)", ["shear_displacement", "vertical_displacement"]),
        ("shear_box", "ΔL (mm) | ΔH (mm)", ["shear_displacement", "vertical_displacement"]),
        ("shear_box", "Stroke (mm) | Shear force (N)", ["shear_displacement", "shear_force"]),
        ("shear_box", "Stroke (mm) | Force (N)", [None, "shear_force"]),
        ("shear_box", "Shear force (N) | Fx (N)", ["shear_force", None]),
        ("shear_box", "Load (N) | ShearLoad_N", ["shear_force", "shear_force"]),
        ("shear_box", "Fh (N) | Fs (N)", [None, None]),
        ("triaxial", "Porenwass. [kPa] | Porendruck [kPa]", [None, "pore_pressure"]),
        ("triaxial", "σ'1 (kPa) | σ'1 (psi)", [None, None]),
        ("triaxial", "SIGMAA' | Mean stress", [None, None]),
    ],
)
def test_a_header_is_read_beside_the_others(apparatus, texts, channels):
    row = recognise_row([parse_header(text) for text in _each(texts)], apparatus)
    assert [named and named[0] for named in row] == channels


@pytest.mark.parametrize(
    ("text", "apparatus", "included", "excluded"),
    [
        ("u mid (kPa)", "triaxial", "pore_pressure", "deviator_stress"),
        ("PoreTop", "triaxial", "excess_pore_pressure", "volume_change"),
        ("sigX", "triaxial", "cell_pressure", "normal_stress"),
        ("sigX", None, "normal_stress", "axial_strain"),
        ("Vol2 (cm3)", "triaxial", "volume_change", "volumetric_strain"),
        ("dev2", "triaxial", "deviator_stress", "pore_pressure"),
        ("e", "triaxial", "void_ratio", "pore_pressure"),
        ("LVDT 2 (mm)", "shear_box", "vertical_displacement", "axial_displacement"),
    ],
)
def test_an_unknown_header_hints_at_what_its_words_and_unit_allow(text, apparatus, included, excluded):
    hinted = names.hints(parse_header(text), apparatus)
    assert included in hinted
    assert excluded not in hinted


@pytest.mark.parametrize("text", _each("Channel 7 | Kaman (mm) | Aux (kPa) | Interval | Operator |"))
def test_a_header_that_suggests_nothing_has_no_hints(text):
    assert not names.hints(parse_header(text), None)


@pytest.mark.parametrize(
    "text",
    _each(
        """Temperature | temp [°C] | T (°C) | Date and time | Datum | Uhrzeit | Data | Hora | No. | # | Row | Interval
        | D T [min] | Remarks | MotorSpeed | deformation rate [mm/min] | Tempo Etapa [min] | Index | Reading no"""
    ),
)
def test_a_column_that_cannot_matter(text):
    assert names.is_irrelevant(parse_header(text))


@pytest.mark.parametrize(
    "text", _each("u | Channel 7 | Aux (kPa) | N (kN) | Load at time of reading (N) | Disp_h | e (-) | Data 2 |")
)
def test_a_column_that_could_matter(text):
    assert not names.is_irrelevant(parse_header(text))
