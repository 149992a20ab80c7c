# What laboratories call each quantity, in each dialect. "|" separates the alternatives.
# An entry that lacks a dialect is written in English. `is` gives the dimension.
shear_displacement:
  is: length
  en: Horizontal displacement|Shear displacement|Horizontal deformation|Lateral displacement|Horizontal travel
  short: Horiz. disp.|H disp|Hor. displ.|Shear disp|Horz def
  greek: δh|δx|ΔL
  ascii: dx|delta_x|u_x
  de: Scherweg|Horizontalverschiebung|Horizontalweg
  es: Desplazamiento horizontal|Deformación horizontal
  pt: Deslocamento horizontal|Desl. horizontal
  fr: Déplacement horizontal|Dépl. horizontal
  it: Spostamento orizzontale|Scorrimento
shear_strain:
  is: strain
  en: Relative horizontal displacement|Horizontal strain
  short: Horiz. strain
  greek: εh
  ascii: eps_h
  de: Bezogener Scherweg
  es: Deformación horizontal unitaria
  pt: Deformação horizontal específica
  fr: Déplacement horizontal relatif
  it: Deformazione orizzontale
shear_force:
  is: force
  en: Shear force|Shear load|Horizontal load|Horizontal force
  short: Horiz. load|H force|Shr load|Hor. force
  greek: Fh|Fs
  ascii: F_h|F_shear
  de: Scherkraft|Horizontalkraft
  es: Fuerza de corte|Carga horizontal|Fuerza cortante
  pt: Força cisalhante|Força horizontal|Carga horizontal
  fr: Force de cisaillement|Effort horizontal|Effort tangentiel
  it: Forza di taglio|Forza orizzontale
shear_stress: &shear_stress
  is: stress
  en: Shear stress|Shearing stress|Horizontal shear stress
  short: Shr stress|Shear str.
  greek: τ
  ascii: tau
  de: Scherspannung|Schubspannung
  es: Esfuerzo cortante|Tensión tangencial|Esfuerzo de corte
  pt: Tensão cisalhante|Tensão de cisalhamento
  fr: Contrainte de cisaillement|Contrainte tangentielle
  it: Tensione tangenziale|Sforzo di taglio
normal_stress: &normal_stress
  is: stress
  en: Normal stress|Vertical stress|Normal pressure|Applied normal stress
  short: Norm. stress|Vert. stress
  greek: σn|σv
  ascii: sigma_n|sig_n|sigma_v
  de: Normalspannung|Vertikalspannung
  es: Esfuerzo normal|Tensión normal
  pt: Tensão normal|Tensão vertical
  fr: Contrainte normale|Contrainte verticale
  it: Tensione normale|Pressione verticale
corrected_shear_stress:
  <<: *shear_stress
  en: Corrected shear stress|Shear stress
  ascii: tau_corr|tau
corrected_normal_stress:
  <<: *normal_stress
  en: Corrected normal stress|Normal stress
  ascii: sigma_n_corr|sigma_n
normal_force:
  is: force
  en: Normal force|Normal load|Vertical load|Vertical force
  short: Vert. load|Norm. force|V force
  greek: Fn|Fv
  ascii: F_n|F_v
  de: Normalkraft|Vertikalkraft
  es: Carga normal|Fuerza vertical
  pt: Força normal|Carga vertical
  fr: Force normale|Effort normal
  it: Forza normale|Carico verticale
vertical_displacement:
  is: length
  en: Vertical displacement|Vertical deformation|Normal displacement|Vertical movement
  short: Vert. disp.|V disp|Vert def
  greek: δv|δy
  ascii: dy|delta_v|dz
  de: Vertikalverschiebung|Vertikalweg
  es: Desplazamiento vertical|Deformación vertical
  pt: Deslocamento vertical|Desl. vertical
  fr: Déplacement vertical|Dépl. vertical
  it: Spostamento verticale
settlement: {is: length, en: Settlement, de: Setzung, es: Asentamiento, pt: Recalque, fr: Tassement, it: Cedimento}
heave: {is: length, en: Heave|Dilation, de: Hebung, es: Expansión, pt: Expansão, fr: Soulèvement, it: Sollevamento}
vertical_strain:
  is: strain
  en: Vertical strain
  short: Vert. strain
  de: Vertikaldehnung
  es: Deformación vertical unitaria
  pt: Deformação vertical
  fr: Déformation verticale
  it: Deformazione verticale
shear_ratio: {is: ratio, en: Stress ratio|tau/sigma, greek: τ/σ, ascii: tau/sigma, de: τ/σ, es: τ/σ, pt: τ/σ, fr: τ/σ, it: τ/σ}
area:
  is: area
  en: Corrected area|Current area|Area
  short: Corr. area
  greek: Ac
  ascii: A_corr
  de: Korrigierte Fläche
  es: Área corregida
  pt: Área corrigida
  fr: Section corrigée
  it: Area corretta
axial_displacement:
  is: length
  en: Axial displacement|Axial deformation|Change in height|Ram displacement
  short: Ax. disp.|Axial disp|Ax def
  greek: ΔH|δa
  ascii: dH|delta_H
  de: Axialweg|Axialverschiebung
  es: Desplazamiento axial
  pt: Deslocamento axial
  fr: Déplacement axial
  it: Spostamento assiale
axial_strain:
  is: strain
  en: Axial strain|Vertical strain|Strain
  short: Ax. strain|Ax strn
  greek: εa|ε1
  ascii: eps_a|eps1|ea|epsilon_1
  de: Axialdehnung|Axiale Stauchung
  es: Deformación axial|Deformación unitaria
  pt: Deformação axial|Def. axial
  fr: Déformation axiale
  it: Deformazione assiale
axial_force:
  is: force
  en: Axial load|Axial force|Deviator load|Load
  short: Ax. load|Dev. load|Ax force
  greek: Fa
  ascii: F_a|F_ax
  de: Axialkraft
  es: Carga axial|Fuerza axial
  pt: Carga axial|Força axial
  fr: Force axiale|Effort axial
  it: Carico assiale|Forza assiale
q:
  is: stress
  en: Deviator stress|Deviatoric stress|Principal stress difference
  short: Dev. stress|Deviator
  greek: q|σ1-σ3|σd
  ascii: q|sigma_d|sig1-sig3
  de: Deviatorspannung|Hauptspannungsdifferenz
  es: Esfuerzo desviador|Tensión desviadora
  pt: Tensão desviadora|Tensão desvio
  fr: Déviateur|Contrainte déviatorique
  it: Sforzo deviatorico|Tensione deviatorica
bare_q: {is: stress, en: q}
bare_p: {is: stress, en: "p'"}
t: {is: stress, en: "t|t'", greek: t|(σ1-σ3)/2}
s: {is: stress, en: "s'", greek: "s'|(σ1'+σ3')/2"}
p:
  is: stress
  en: Mean effective stress|Effective mean stress
  short: Mean eff. stress
  greek: "p'|p′"
  ascii: "p'|p_eff"
  de: Mittlere effektive Spannung
  es: Esfuerzo medio efectivo
  pt: Tensão média efetiva
  fr: Contrainte moyenne effective
  it: Tensione media efficace
cell_pressure:
  is: stress
  en: Cell pressure|Chamber pressure|Total confining pressure
  short: Cell press.|Cell pres|CP
  greek: σ3|σcell
  ascii: sigma3|sig_3|sigma_cell
  de: Zelldruck|Zellendruck
  es: Presión de cámara|Presión de celda
  pt: Pressão na câmara|Pressão confinante
  fr: Pression de cellule|Pression cellulaire
  it: Pressione di cella
back_pressure:
  is: stress
  en: Back pressure|Backpressure
  short: Back press.|BP
  greek: ub
  ascii: u_b|u_back
  de: Sättigungsdruck|Gegendruck
  es: Contrapresión
  pt: Contrapressão
  fr: Contre-pression
  it: Contropressione
pore_pressure:
  is: stress
  en: Pore pressure|Pore water pressure
  short: PWP|Pore press.
  greek: u
  ascii: u|u_w
  de: Porenwasserdruck|Porendruck
  es: Presión de poros|Presión intersticial
  pt: Poropressão|Pressão neutra
  fr: Pression interstitielle
  it: Pressione interstiziale|Pressione neutra
excess_pore_pressure:
  is: stress
  en: Excess pore pressure|Change in pore pressure|Excess pore water pressure
  short: Excess PWP|Exc. pore press.
  greek: Δu
  ascii: du|delta_u
  de: Porenwasserüberdruck
  es: Exceso de presión de poros
  pt: Excesso de poropressão
  fr: Surpression interstitielle
  it: Sovrappressione interstiziale
axial_stress:
  is: stress
  en: Total axial stress|Major principal stress
  short: Tot. axial stress
  greek: σ1
  ascii: sigma1|sig_1
  de: Totale Axialspannung|σ1
  es: Esfuerzo axial total|σ1
  pt: Tensão axial total|σ1
  fr: Contrainte axiale totale|σ1
  it: Tensione assiale totale|σ1
axial_effective:
  is: stress
  en: Effective axial stress|Major effective principal stress
  short: Eff. axial stress
  greek: "σ1'|σ'1|σ′a"
  ascii: "sigma1'|sig1_eff"
  de: "Effektive Axialspannung|σ1'"
  es: "Esfuerzo axial efectivo|σ1'"
  pt: "Tensão axial efetiva|σ'1"
  fr: "Contrainte axiale effective|σ'1"
  it: "Tensione assiale efficace|σ'1"
radial_effective:
  is: stress
  en: Effective radial stress|Minor effective principal stress|Effective confining stress
  short: Eff. radial stress|Eff. cell press.
  greek: "σ3'|σ'3|σ′r"
  ascii: "sigma3'|sig3_eff"
  de: "Effektive Radialspannung|σ3'"
  es: "Esfuerzo radial efectivo|σ3'"
  pt: "Tensão confinante efetiva|σ'3"
  fr: "Contrainte radiale effective|σ'3"
  it: "Tensione radiale efficace|σ'3"
principal_ratio: {is: ratio, en: "Principal stress ratio|Obliquity", greek: "σ1'/σ3'", ascii: "sig1'/sig3'"}
volumetric_strain:
  is: strain
  en: Volumetric strain|Volume strain
  short: Vol. strain|Vol strn
  greek: εv|εvol|ΔV/V
  ascii: eps_v|ev|epsvol
  de: Volumendehnung|Volumetrische Dehnung
  es: Deformación volumétrica
  pt: Deformação volumétrica
  fr: Déformation volumique
  it: Deformazione volumetrica
volume_change:
  is: volume
  en: Volume change|Change in volume
  short: Vol. change|Vol chg
  greek: ΔV
  ascii: dV|delta_V
  de: Volumenänderung
  es: Cambio de volumen|Variación de volumen
  pt: Variação de volume
  fr: Variation de volume
  it: Variazione di volume
time: {is: time, en: Time|Elapsed time, de: Zeit, es: Tiempo, pt: Tempo, fr: Temps, it: Tempo}
row: {is: count, en: Reading|Index|No., de: Nr., es: Lectura, pt: Leitura, fr: Mesure, it: Lettura}
temperature: {is: temperature, en: Temperature|Temp, de: Temperatur, es: Temperatura, pt: Temperatura, fr: Température}
supply: {is: voltage, en: Excitation|Supply voltage, de: Speisespannung, fr: Alimentation, it: Alimentazione}

# Details alone
width: {is: length, en: Box width|Specimen width|Side length, de: Kantenlänge|Breite, es: Lado|Ancho, pt: Lado|Largura, fr: Côté|Largeur, it: Lato|Larghezza}
diameter: {is: length, en: Diameter|Specimen diameter|Initial diameter, short: Dia.|Diam., greek: D0, ascii: D0, de: Durchmesser, es: Diámetro, pt: Diâmetro, fr: Diamètre, it: Diametro}
height: {is: length, en: Height|Specimen height|Initial height, greek: H0, ascii: H0, de: Höhe|Probenhöhe, es: Altura, pt: Altura, fr: Hauteur, it: Altezza}
consolidated_diameter:
  is: length
  en: Diameter after consolidation|Consolidated diameter
  de: Durchmesser nach Konsolidation
  es: Diámetro después de la consolidación
  pt: Diâmetro após adensamento
  fr: Diamètre après consolidation
  it: Diametro dopo consolidazione
consolidated_height:
  is: length
  en: Height after consolidation|Consolidated height
  de: Höhe nach Konsolidation
  es: Altura después de la consolidación
  pt: Altura após adensamento
  fr: Hauteur après consolidation
  it: Altezza dopo consolidazione
consolidation_stress:
  is: stress
  en: Effective consolidation stress|Effective confining pressure
  short: Eff. consol. stress
  greek: "σ'c|σ'3c"
  de: Effektive Konsolidationsspannung
  es: Presión efectiva de consolidación
  pt: Tensão efetiva de adensamento
  fr: Contrainte effective de consolidation
  it: Pressione efficace di consolidazione
test: {en: Test type|Test, de: Versuchsart, es: Tipo de ensayo, pt: Tipo de ensaio, fr: Type d'essai, it: Tipo di prova}
direct_shear: {en: Direct shear|Shear box, de: Rahmenscherversuch, es: Corte directo, pt: Cisalhamento direto, fr: Cisaillement direct, it: Taglio diretto}
triaxial_cd: {en: Consolidated drained|CD triaxial|CID, de: Triaxial CD, es: Triaxial CD, pt: Triaxial CD, fr: Triaxial CD, it: Triassiale CD}
triaxial_cu: {en: Consolidated undrained|CU triaxial|CIU, de: Triaxial CU, es: Triaxial CU, pt: Triaxial CU, fr: Triaxial CU, it: Triassiale CU}
triaxial_uu: {en: Unconsolidated undrained|UU triaxial, de: Triaxial UU, es: Triaxial UU, pt: Triaxial UU, fr: Triaxial UU, it: Triassiale UU}
