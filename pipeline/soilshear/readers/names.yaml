# Column names and labels, in English, German, Spanish, Portuguese, French and Italian.
# Names match whatever their case, accents, punctuation and word order, after `same_word` is applied
# and `filler` is dropped. A prime (σ3') reads as "effective".

same_word:
  displacement: [disp, displ, deflection, movement, travel]
  force: [load]
  pressure: [press, pres]
  horizontal: [horiz, hor, horz, horizontale]
  vertical: [vert, verticale]
  normal: [normale]
  axial: [axiale]
  effective: [eff, effektive, efectiva, efectivo, efetiva, efficace]
  deviator: [deviatoric, dev]
  eps: [epsilon]
  sigma: [sig]
filler: [of, the, de, del, di, da, do, du, la, le, al, der, reading, gauge, measured, input]

any_test:
  time: [time, elapsed time, time since start of test, t, zeit, tiempo, tempo, temps]
  stage: [stage, stage number, stage no, stage name, phase, test stage, etapa, fase, étape, stufe, abschnitt,
    pass, pass no, pass number, traverse, traverse no, traverse number, reversal, reversal no, reversal number, run,
    run no, run number, cycle, cycle no, cycle number, load step, shear stage, durchgang, pasada, passata]
  specimen: [specimen, specimen id, specimen no, test id, test no, probe, probeta, corpo de prova,
    éprouvette, provino]
  void_ratio: [void ratio, voids ratio, porenzahl, índice de poros, relación de vacíos, índice de huecos,
    índice de vazios, indice des vides, indice dei vuoti]

shear_box:
  shear_displacement: [shear displacement, horizontal displacement, lateral displacement, displacement,
    horizontal shear displacement, horizontal deformation, shear deformation, horizontal dial, h displacement,
    scherweg, horizontalweg, horizontalverschiebung, horizontale verschiebung, scherverschiebung, weg,
    desplazamiento horizontal, desplazamiento de corte, deformación horizontal, desplazamiento,
    deslocamento horizontal, deslocamento cisalhante, deslocamento,
    déplacement horizontal, déplacement de cisaillement, déplacement,
    spostamento orizzontale, scorrimento, scorrimento orizzontale, spostamento]
  vertical_displacement: [vertical displacement, normal displacement, vertical deformation, vertical,
    normal deformation, height change, change in height, vertical dial, v displacement, axial displacement,
    vertikalweg, vertikalverschiebung, vertikale verschiebung, höhenänderung,
    desplazamiento vertical, deformación vertical, deslocamento vertical, deslocamento normal,
    déplacement vertical, spostamento verticale]
  shear_force: [shear force, horizontal force, horizontal shear force, force, proving ring, force ring,
    proving ring dial, force dial, force cell,
    scherkraft, schubkraft, horizontalkraft, kraft,
    fuerza de corte, fuerza cortante, fuerza horizontal, carga horizontal, fuerza tangencial, fuerza,
    força cisalhante, força de cisalhamento, força horizontal, força,
    force de cisaillement, effort de cisaillement, effort horizontal, effort tranchant,
    forza di taglio, forza orizzontale, carico orizzontale, forza]
  shear_stress: [shear stress, horizontal stress, tau, scherspannung, schubspannung,
    esfuerzo cortante, esfuerzo de corte, tensión de corte, tensión tangencial, tensión cortante,
    tensão cisalhante, tensão de cisalhamento, tensão de corte,
    contrainte de cisaillement, contrainte tangentielle,
    tensione di taglio, sforzo di taglio, tensione tangenziale]
  normal_force: [normal force, vertical force, axial force, normalkraft, vertikalkraft, auflast,
    fuerza normal, fuerza vertical, carga normal, carga vertical, força normal, força vertical,
    effort normal, effort vertical, forza normale, forza verticale, carico verticale]
  normal_stress: [normal stress, vertical stress, applied normal stress, effective normal stress,
    normal pressure, sigma, sigma n, sigma v, sigma n', normalspannung, vertikalspannung,
    esfuerzo normal, tensión normal, tensão normal, tensão vertical, contrainte normale,
    contrainte verticale, tensione normale, sforzo normale, tensione verticale, pressione verticale]

triaxial:
  axial_displacement: [axial displacement, axial deformation, axial compression, displacement, deformation,
    vertical displacement, axial dial, strain dial, stauchung, axialweg, axialverschiebung, weg,
    axiale verschiebung, desplazamiento axial, deslocamento axial, déplacement axial, spostamento assiale]
  axial_strain: [axial strain, vertical strain, strain, eps 1, eps a, eps ax, ea, e ax,
    axialdehnung, axiale dehnung, axiale stauchung, deformación axial, deformación unitaria,
    deformação axial, deform axial, déformation axiale, deformazione assiale]
  axial_force: [axial force, deviator force, force, force cell, ram force, vertical force, proving ring,
    force ring, proving ring dial, force dial, kraft, axialkraft, fuerza axial, carga axial, força axial,
    effort axial, forza assiale, carico assiale]
  deviator_stress: [deviator stress, deviator, q, stress difference, principal stress difference,
    deviatorspannung, spannungsdeviator, hauptspannungsdifferenz, esfuerzo desviador, tensión desviadora,
    desviador, tensão desvio, tensão desviadora, déviateur, contrainte déviatorique,
    déviateur de contrainte, tensione deviatorica, sforzo deviatorico, deviatore]
  axial_stress: [axial stress, total axial stress, compressive stress, sigma 1, sigma a, axialspannung, esfuerzo axial,
    tensión axial, tensão axial, contrainte axiale, tensione assiale]
  cell_pressure: [cell pressure, confining pressure, confining stress, radial pressure, radial stress,
    chamber pressure, sigma 3, sigma r, zelldruck, zellendruck, seitendruck, radialspannung, radialspg,
    presión de cámara, presión de celda, presión de confinamiento, pressão confinante, tensão confinante,
    pressão de câmara, pression de cellule, pression de confinement, pression cellulaire,
    pressione di cella, pressione in cella, pressione di confinamento]
  back_pressure: [back pressure, backpressure, sättigungsdruck, gegendruck, contrapresión, contrapressão,
    contre-pression, contropressione]
  radial_effective_stress: [radial effective stress, effective confining stress, effective cell pressure,
    effective confining pressure, sigma 3', sigma r', effektive radialspannung, effektiver seitendruck,
    esfuerzo efectivo de confinamiento, tensão confinante efetiva, contrainte radiale effective,
    tensione radiale efficace]
  mean_effective_stress: [mean effective stress, p', mittlere effektive spannung, esfuerzo medio efectivo,
    tensão média efetiva, contrainte moyenne effective, tensione media efficace]
  pore_pressure: [pore pressure, pore water pressure, porewater pressure, pwp, u, porenwasserdruck,
    porendruck, presión de poros, presión de poro, presión intersticial, poropressão, pressão neutra,
    pression interstitielle, pressione interstiziale, pressione neutra, pressione dei pori]
  excess_pore_pressure: [excess pore pressure, excess pore water pressure, excess pwp, delta u, d u,
    pore pressure change, porenwasserüberdruck, exceso de presión de poros, excesso de poropressão,
    surpression interstitielle, sovrappressione interstiziale, sovrapressione interstiziale]
  volume_change: [volume change, change in volume, back volume, delta v, dv, volumenänderung, cambio de volumen,
    variación de volumen, variação de volume, variation de volume, variazione di volume]
  volumetric_strain: [volumetric strain, volume strain, vol strain, eps v, epsv, eps vol, ev, e vol,
    volumendehnung, volumetrische dehnung, deformación volumétrica, deformação volumétrica,
    déformation volumique, deformazione volumetrica]

# Labels in the lines above the header. The names of the stress channels serve as labels too.
details:
  height_mm: [height, initial height, specimen height, sample height, thickness, höhe, probenhöhe, altura,
    altura inicial, hauteur, altezza]
  diameter_mm: [diameter, initial diameter, specimen diameter, sample diameter, durchmesser, diámetro,
    diamètre]
  consolidated_height_mm: [consolidated height, height after consolidation]
  consolidated_diameter_mm: [consolidated diameter, diameter after consolidation]
  width_mm: [width, box width, specimen width, side, side length, breite, kantenlänge, lado, côté, ancho,
    largura, largeur, larghezza, lato]
  length_mm: [box length, länge, largo, comprimento, longueur, lunghezza, length]
  dry_mass_g: [dry mass, initial dry mass, dry weight, trockenmasse, masa seca, massa seca, masse sèche,
    massa secca]
  wet_mass_g: [wet mass, wet weight, initial mass, initial weight, moist mass, feuchtmasse, masa húmeda, peso húmedo,
    massa úmida, masse humide, massa umida]
  settlement_mm: [settlement, height change, change in height, setzung, höhenunterschied, höhenänderung, asentamiento,
    recalque, tassement, cedimento]
  hanger_load_n: [hanger load, hanger mass, hanger weight, hanger weights, load on hanger, mass on hanger,
    weight on hanger, weights on hanger]
  lever_ratio: [lever ratio, lever arm ratio, lever, hebelverhältnis, relación de palanca, rapport de levier,
    rapporto di leva]
  water_content_pct: [water content, moisture content, wassergehalt, humedad, umidade, teneur en eau]
  relative_density_pct: [relative density, dr, bezogene lagerungsdichte, densité relative]
  relative_compaction_pct: [relative compaction, degree of compaction, verdichtungsgrad, grado de compactación]
  gs: [gs, specific gravity, particle density, korndichte, gravedad específica, densidade dos grãos]
  b_value: [b value, b-wert, skempton b]

box_size:
  size: [box size, box dimensions, shear box size, specimen size, specimen dimensions, sample size, sample dimensions,
    dimensions, size, abmessungen, dimensiones, dimensões, dimensioni]
shape_label:
  shape: [box shape, specimen shape, sample shape, shear box shape, box type, box, form, forma, forme]
shapes:
  diameter: [circular, circle, round, rund, circulaire, circolare]
  width: [square, quadratisch, cuadrada, quadrada, carrée, quadrata]
area_label:
  area: [initial area, specimen area, sample area, box area, shear box area, cross-sectional area, a0, fläche, aire]
test_label:
  test: [test type, type, test method, method, test kind, procedure, versuchsart, versuchstyp, versuch, tipo de ensayo,
    ensayo, tipo de ensaio, ensaio, type d'essai, essai, tipo di prova, prova, tipo]

# Other headers for the columns of sheets and of tables of reduced results.
sheet_columns:
  file: [filename, file name, datei, archivo, arquivo, fichier]
  part: [sheet]
  normal_load_n: [vertical load, normalkraft, carga normal, carga vertical]
  tau_peak_kpa: [peak shear stress]
  q_peak_kpa: [peak deviator stress]
  phi_peak_deg: [peak friction angle, phi max]
  psi_max_deg: [maximum dilation angle]

dilation: [dilation, dilatation, dilatancy, dilative, dilatant, expansion, heave, rise, up, upward, upwards,
  hebung, dilatanz, dilatación, dilatação, expansão, gonflement, soulèvement, sollevamento, dilatance, dilatazione]
contraction: [contraction, contractive, compression, compaction, settlement, down, downward, downwards,
  setzung, kontraktanz, asentamiento, asiento, contracción, compresión, recalque, contração, compressão,
  tassement, cedimento, cedimenti, contrazione]
positive: [positive, pos, positiv, positivo, positiva, positif, plus]
negative: [negative, neg, negativ, negativo, negativa, negatif, minus]
corrected: [corrected, corr, korrigiert, corregido, corrigida, corrigée, corretta]

# The first cell of a row that sums up the rows above it.
summary_row: [total, totals, sum, mean, average, avg, max, maximum, min, minimum, summe, gesamt, mittelwert,
  suma, soma, somme, somma, totale, media, promedio, moyenne]
# In a table of results: words that mark such a row whatever else its label says, and words that do so alone.
summary_anywhere: [mean, means, average, averages, averaged, avg, sum, subtotal, median, stdev, deviation, mittelwert,
  mittelwerte, durchschnitt, summe, gesamtsumme, standardabweichung, promedio, promedios, suma, sumatoria, desviación,
  somatório, moyenne, moyennes, somme, somma, deviazione]
summary_alone: [mittel, mw, medio, medios, medias, medi, medie, moyen, moy, prom, ave, av, std, sd, totales, totais, totaux,
  totali, mediana, médiane]
summary_filler: [value, values, overall, all, grand, test, tests, specimens, dev, wert, werte, im, valor, valores, valeur,
  valeurs, valore, valori, geral, general, generale, aritmética, of, the, de, los, dos, des, dei, delle, ensayos, ensaios,
  essais, prove, provini, probetas, n]

# Beginnings of words in a stage column.
shear_stage: [shear, scher, abscher, cisalh, cisaill, corte, cizall, taglio, rottura, ruptura]
consolidation_stage: [consol, konsol, adens]
saturation_stage: [satur, sattig, check]

# Phrases that mark another kind of test. Those under `look_alikes` log the same channels as ours.
other_tests:
  an oedometer test: [oedometer, odometer, oedometric, edometrico, edometro, oedometre, consolidation test,
    kompressionsversuch, coefficient of consolidation]
  a CBR test: [cbr, california bearing]
  a compaction test: [proctor, optimum moisture]
  a sieve analysis: [sieve, percent passing, siebanalyse, granulometria, tamiz]
  a cone penetration test: [cone resistance, sleeve friction, cpt, cptu]
  a permeability test: [permeability, hydraulic conductivity, falling head]
  an Atterberg limits test: [atterberg, liquid limit]
  a cyclic test: [cycle, cycles]
look_alikes:
  a cyclic test: [cyclic triaxial, cyclic shear, cyclic test]
  a simple shear test: [simple shear, d 6528]
  a ring shear test: [ring shear, angular displacement, torque, d 6467, d 7608]
  a vane test: [vane shear test, vane test]
  a constant rate of strain consolidation test: [crs test, crs consolidation]
# These give away another test in a shear box's columns, unless the specimen's own row says otherwise.
suggest:
  a simple shear test: [dss, cdss, simple shear, einfachscherversuch, corte simple, cisalhamento simples,
    cisaillement simple, taglio semplice]
  a ring shear test: [ringscherversuch, kreisringscherversuch, corte anular, cisaillement annulaire, taglio anulare]
