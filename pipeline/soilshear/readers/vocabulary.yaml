# The parts that headers are built from, for those that names.yaml does not list whole. Lower case, no accents.
# A header is read by these rules only if every word in it is understood.

# What is measured, and the dimensions that it can have: the first where there is no unit.
quantities:
  displacement: [length, strain]
  deformation: [length, strain]
  strain: [strain, length]
  force: [force]
  stress: [stress]
  volume: [volume, strain]
  area: [area]

# Words by their meaning. Each may be cut short to four letters or more, and joined to others.
words:
  displacement: [displacement, disp, dsp, deflection, movement, travel, stroke, lvdt, dial, weg, verschiebung,
    desplazamiento, deslocamento, deplacement, spostamento, spostamenti]
  deformation: [deformation, def, verformung, deformacion, deformacao, deformazione]
  strain: [strain, strn, eps, epsilon, dehnung, unitaria, especifica]
  force: [force, load, loadcell, kraft, kr, last, fuerza, carga, forca, effort, charge, forza, carico]
  stress: [stress, pressure, sigma, sig, spannung, spg, druck, dr, esf, esfuerzo, tension, presion, tensao, pressao,
    contrainte, pression, tensione, sforzo, pressione]
  volume: [volume, vol, volumetric, volumen, volumetrisch, volumetrische, volumetrica, volumetrico, volumique,
    volumetrique]
  area: [area, flache, flaeche, aire, section, secao, seccion, sezione, querschnitt]
  height: [height, hohe, hoehe, altura, hauteur, altezza]
  shear: [shear, shearing, shr, tangential, scher, schub, corte, cortante, tangencial, cizalla, cisalhante,
    cisalhamento, cisaillement, tangentiel, tangentielle, taglio, tangenziale]
  shear stress: [tau]
  horizontal: [horizontal, horizontale, hor, horz, hz, orizzontale, orizzontali]
  vertical: [vertical, verticale, verticali, ver, vertikal, vertikale]
  normal: [normal, normale]
  axial: [axial, axiale, ax, assiale]
  radial: [radial, radiale, rad]
  lateral: [lateral, laterale, seiten]
  cell: [cell, chamber, confining, confinement, zell, zellen, camara, celda, confinamiento, confinante,
    confinamento, cellule, cellulaire, cella]
  back: [back, gegen, contra, contre, contro]
  pore: [pore, porewater, poren, porenwasser, poro, poros, pori, intersticial, interstitielle, interstiziale, neutra]
  pore stress: [pwp, pp]
  water: [water, wasser, agua, eau, acqua]
  base: [base, bottom]
  ram: [ram, piston, stempel, kolben, pistao, pistone]
  deviator: [deviator, deviatoric, dev, differential, desviador, desviadora, desvio, deviateur, deviatorique,
    deviatore, deviatorica, deviatorico]
  mean: [mean, mittlere, medio, media, moyenne]
  major: [major, mayor, maior, majeure, maggiore]
  minor: [minor, menor, mineure, minore]
  effective: [effective, eff, prime, effektiv, effektive, effektiver, wirksame, efectiva, efectivo, efetiva,
    efetivo, efficace]
  total: [total, tot, totale]
  excess: [excess, exc, induced, uber, exceso, excesso, exces, eccesso, sovra]
  change: [change, chg, delta, variation, anderung, aenderung, cambio, variacion, variacao, variazione]
  current: [current, actual, aktuelle, atual, actuelle, attuale]
  half: [half]
  "": [of, the, in, de, del, della, dei, di, da, do, du, la, le, al, na, en, der, reading, gauge, measured, applied, transducer,
    input, sensor, global, external, overall,
    specimen, sample, proben, principal, corrected, corr, korrigiert, korrigierte, corregido, corregida, corrigida,
    corrigido, corrigee, corretta, lectura, leitura, lecture, lettura, aplicada, aplicado, cross, sectional]

# A letter beside a word, as in `H disp` or `strain_a`.
letters:
  shear_box: {h: horizontal, x: horizontal, v: vertical, n: normal, f: force}
  triaxial: {a: axial, r: radial, f: force}

# The meanings that name a channel, beside a quantity or a unit of its dimension. `total` may be added to a stress.
channels:
  shear_box:
    shear_displacement: ["", shear, horizontal, lateral, horizontal shear]
    vertical_displacement: [vertical, normal, change height, change vertical]
    shear_force: [shear, horizontal, horizontal shear]
    shear_stress: [shear, horizontal, horizontal shear]
    normal_force: [normal, vertical, normal vertical]
    normal_stress: [normal, vertical, normal vertical, effective normal, effective vertical]
    current_area: ["", current, shear]
    current_height: [height, current height]
  triaxial:
    axial_displacement: ["", axial, vertical, ram, change height, axial change]
    axial_strain: [axial, vertical]
    axial_force: ["", axial, vertical, ram, deviator, axial deviator]
    deviator_stress: [deviator, axial deviator]
    half_deviator_stress: [half deviator]
    axial_stress: [axial, vertical, major]
    axial_effective_stress: [axial effective, vertical effective, major effective]
    cell_pressure: [cell, radial, lateral, horizontal, minor]
    radial_effective_stress: [cell effective, radial effective, lateral effective, horizontal effective, minor effective]
    back_pressure: [back]
    mean_stress: [mean, mean normal]
    mean_effective_stress: [mean effective, mean normal effective]
    pore_pressure: [pore, pore water, base pore, base pore water]
    excess_pore_pressure: [excess pore, excess pore water, change pore, change pore water]
    volume_change: [change, back, back change, pore, pore water, change pore, change pore water]
    volumetric_strain: [volume, change volume]
    radial_strain: [radial, lateral]
    current_area: ["", current]
    current_height: [height, current height]

# Symbols, with their subscripts joined on and any prime last. They count only with a unit of the channel's dimension.
typed_as:
  sigma: [sig, s]
  eps: [epsilon, e, strain]
  delta: [d]
symbols:
  shear_box:
    shear_displacement: [deltah, deltax, deltal, deltas, ux, uh, sh, x]
    vertical_displacement: [deltav, deltay, deltaz, deltan, uy, uz, uv, sv]
    shear_force: [fh, fs, fx, ft, t]
    shear_stress: [tau, tauh, tauxy, t]
    normal_force: [fn, fv, fz, n]
    normal_stress: [sigman, sigmav, sigmaz, sigman', sigmav', sigmaz']
    current_area: [a, ac, acorr]
  triaxial:
    axial_displacement: [deltah, deltal, deltaa, deltaz]
    axial_strain: [eps1, epsa, epsax, epsz, deltah/h, deltah/h0, deltal/l, deltal/l0]
    axial_force: [f, fa, fax, fv, fz]
    deviator_stress: [q, q', sigmad, sigmadev, deltasigma, deltasigma1, deltasigmaa, deltasigmad, sigma1-sigma3,
      sigma1-s3, sigma1-sig3, sigmaa-sigmar, sigma1-sigma3', sigma1-s3', sigma1-sig3']
    half_deviator_stress: [t, t', q/2, sigma1-sigma3/2, sigma1-s3/2, sigma1-sig3/2, sigma1-sigma3/2']
    axial_stress: [sigma1, sigmaa, sigmaax, sigmav, sigmaz]
    axial_effective_stress: [sigma1', sigmaa', sigmaax', sigmav', sigmaz']
    cell_pressure: [sigma3, sigmar, sigmarad, sigmah, sigmacell, cp]
    radial_effective_stress: [sigma3', sigmar', sigmarad', sigmah']
    back_pressure: [bp, uback]
    mean_stress: [p, sigmam]
    mean_effective_stress: [p', sigmam']
    centre_stress: [s, sigma1+sigma3/2, sigma1+s3/2, sigma1+sig3/2]
    centre_effective_stress: [s', sigma1+sigma3/2', sigma1+s3/2', sigma1+sig3/2']
    pore_pressure: [u, uw, pw, ubase]
    excess_pore_pressure: [deltau, deltauw, ue, uexcess, excessu]
    volume_change: [deltav, deltavol]
    volumetric_strain: [epsv, epsvol, epsp, deltav/v, deltav/v0]
    radial_strain: [eps3, epsr, epsrad]
    current_area: [a, ac, acorr]
    current_height: [h]

# What a header that was not recognised might stand for. A fragment of one or two letters must be a whole word.
hints:
  - fragments: [u, du, uw, ub, ue, pw, pp, pwp, por, interst, neutr, water, wasser, excess, piezo]
    channels: [pore_pressure, excess_pore_pressure, back_pressure]
  - fragments: [bp, ub, back, gegen, contra, contre, contro, sattig]
    channels: [back_pressure, volume_change]
  - fragments: [cp, cell, zell, conf, chamb, camar, celda, radial, later, seiten]
    channels: [cell_pressure, radial_effective_stress, radial_strain]
  - fragments: [s, sig, stress, pres, spann, spg, druck, tens, esfuer, contrainte, sforz]
    channels: [normal_stress, shear_stress, deviator_stress, axial_stress, axial_effective_stress, cell_pressure,
      radial_effective_stress]
    yields_to: [pore_pressure, back_pressure]
  - fragments: [q, t, dev, desv, diff]
    channels: [deviator_stress, half_deviator_stress]
  - fragments: [p, s, mean, mittl, moyen]
    channels: [mean_stress, mean_effective_stress, centre_stress, centre_effective_stress]
  - fragments: [eff, efect, efet]
    channels: [radial_effective_stress, axial_effective_stress, mean_effective_stress, centre_effective_stress]
  - fragments: [v, dv, ev, vol, buret, drain, dilat]
    channels: [volume_change, volumetric_strain, vertical_displacement]
  - fragments: [e, void, vazio, vacio, vuoti, vides, porenzahl]
    channels: [void_ratio]
  - fragments: [e, eps, strain, dehn, defor]
    channels: [axial_strain, volumetric_strain, radial_strain]
  - fragments: [d, dh, x, disp, desl, despl, depla, spost, weg, defor, lvdt, dial, stroke, travel, posit]
    channels: [shear_displacement, vertical_displacement, axial_displacement]
  - fragments: [f, load, forc, kraft, fuerz, forz, carg, caric, ring, ram]
    channels: [shear_force, normal_force, axial_force]
  - fragments: [t, tau, shear, scher, schub, cort, cisa, tagli, tang, hor]
    channels: [shear_displacement, shear_force, shear_stress]
  - fragments: [n, y, z, norm, vert]
    channels: [vertical_displacement, normal_force, normal_stress, axial_displacement, axial_strain, axial_stress]
  - fragments: [ax, axial, assial]
    channels: [axial_displacement, axial_strain, axial_force, axial_stress, deviator_stress]
  - fragments: [h, height, hohe, altur, hauteur, altezz, settl, setz]
    channels: [current_height, vertical_displacement, axial_displacement]
  - fragments: [a, area, flache]
    channels: [current_area]

# Columns that cannot matter: by a word anywhere in the header, by the whole of it, or by their unit.
irrelevant:
  words: [temperature, temperatur, temperatura, date, datum, fecha, datetime, timestamp, clock, uhrzeit, hora, heure,
    ora, time, zeit, tiempo, tempo, temps, elapsed, duration, dauer, interval, intervall, intervalo, intervallo, remark,
    remarks, comment, comments, note, notes, bemerkung, bemerkungen, observaciones, observacoes, remarques, speed, rate,
    velocity, geschwindigkeit, velocidad, velocidade, vitesse, velocita, rpm, humidity, battery, supply, operator, status]
  whole: [temp, data, "no", nr, n, num, number, numero, index, idx, i, id, row, rowno, rownumber, line, lineno, record,
    recordno, recordnumber, scan, scanno, scannumber, point, pointno, datapoint, count, counter, readingno,
    readingnumber, lfdnr, seq, sequence, unnamed0]
  units: [°c, ºc, ℃, degc, °f, degf, mm/min, mm/s, mm/h, in/min, "%/min", "%/h", rpm, hz]

# Words that say when a specimen detail was measured, around a label of names.yaml.
moments:
  neutral: [specimen, sample, box, at, in, "on", for, test, stage, average, mean, nominal, value, proben, probe, muestra,
    probeta, amostra, corpo, prova, cp, provino, eprouvette, echantillon]
  prepared: [initial, init, original, as, prepared, placed, anfangs, inicial, initiale, iniziale]
  before: [before, pre, prior, to, start, vor, antes, avant, prima, inicio]
  after: [after, post, end, final, nach, ende, despues, tras, apos, apres, dopo, fine, finale, fin, failure]
# Whole words for the stages, by which joined labels are parted.
stage_words:
  consolidation: [consolidation, consolidated, consol, konsolidation, konsolidations, konsolidierung, consolidacion,
    consolidacao, adensamento, consolidazione]
  saturation: [saturation, sattigung, saturacion, saturacao, saturazione]
# Symbols of specimen details, with their subscripts joined on.
detail_symbols:
  height_mm: [h, h0, ho, hi]
  diameter_mm: [d, d0, do, ø, dia, diam]
  consolidated_height_mm: [hc]
  consolidated_diameter_mm: [dc]
  void_ratio: [e]
  consolidated_void_ratio: [ec]
  initial_void_ratio: [e0, eo, ei]
  effective_confining_kpa: [sigmaeffectivec, sigmaceffective, sigmaeffective3c, sigma3ceffective, sigma3effectivec,
    sigmaeffectivehc, sigmahceffective, sigmaeffectiverc, sigmarceffective]
  effective_axial_consolidation_kpa: [sigmaeffective1c, sigma1ceffective, sigma1effectivec, sigmaeffectivevc,
    sigmavceffective, sigmaeffectiveac, sigmaaceffective]
  k0: [k0, ko]
  back_pressure_kpa: [ub, ubp]
  water_content_pct: [w0, wo, wi]
# A label that is not understood, yet holds one of these, must not be passed over in silence.
could_matter:
  void_ratio: [void, porenzahl, vazios, vacios, huecos, vuoti, des vides]
  back_pressure_kpa: [back pres, backpres, gegendruck, contrapres, contra pres, contre pres, contropres, saturation pres,
    sattigungsdruck, pore pres, pore water pres, pwp, " bp ", " u 0 ", " uo ", " u b ", " ub "]
  normal_load_n: [hanger, yoke, weights, added weight, added mass, added load, dead weight, dead load, top cap, load cap,
    loading cap, platen]
  relative_density_pct: [relative dens, density index, lagerungsdichte, densidad relativa, densidade relativa]
  dry_mass_g: [dry dens, dry unit weight, porosity, trockendichte, densidad seca, densita secca]
# Unless it also holds one of these: a limit of the soil, or a result.
cannot_matter: [min, max, minimum, maximum, minimo, maximo, critical, cs, peak, change, rate, increment, volume, vol,
  failure, excess, coefficient, parameter, serial, calibration]

# Patterns for the words that name a kind of test.
stated_test:
  direct_shear: [direct ?shear, shear ?box, rahmenscher\w*, direktscher\w*, corte directo, cisalhamento direc?to,
    cisaillement (direct|rectiligne), taglio diretto, d 3080, aashto t 236, 17892 10]
  triaxial: [\w*triax\w*, triassial\w*, dreiaxial\w*, tx, d (2850|4767|7181), aashto t 29(6|7), 17892 (8|9)]
  triaxial_cd: ["(tx)?(c[ia]?d|icd|ck [0o] d|ckod)[ce]?", d 7181]
  triaxial_cu: ["(tx)?(c[ia]?u|icu|ck [0o] u|ckou)[ce]?", d 4767, aashto t 297]
  triaxial_uu: ["(tx)?uu", d 2850, aashto t 296, 17892 8]
  unconfined: ['unconfined compress\w*', unconfined test, 'uniaxial compress\w*', ucs test, d 2166, aashto t 208, 17892 7,
    'einaxial\w* druck\w*', compresion (simple|no confinada|inconfinada), compressao (simples|nao confinada),
    compression (simple|uniaxiale), compressione (semplice|non confinata), espansione laterale libera]
  unconfined_code: [unconfined, "uc[st]?", unc]
  consolidated: [(con|kon)solid(ated|ado|ada|ata|ato|e|ee|iert\w*), adensad\w]
  unconsolidated: ["(un ?|non? |nao |nicht )((con|kon)solid|adensad)\\w*", quick]
  drained: [drained, drainee?, "dren(ad|at)\\w", "dr(a|ai|ae)niert\\w*"]
  undrained: ["(un ?|non? |nao |nicht )(drain|dren|dra|drae)(ed|ee?|ad\\w|at\\w|n?iert\\w*)"]
# Patterns for the words that say how a triaxial specimen was loaded.
stated_loading:
  extension: [extension, extensions(versuch|test)\w*, triaxialextension, extensao, estensione, elongation]
  extension_code: ["(tx)?(c[ia]|ic|ck [0o] |cko)[ud]e", "(tx)?c[ud]e", txe, "[rc]te"]
  extension_in_name: [ext, te]
  tensile: [tensile, pull, zug(kraft|last)?, traccion, tracao, traction, trazione]
  compression: [compression, kompression\w*, compresion, compressao, compressione, "(c[ia]|ck [0o] |cko)[ud]c"]
  anisotropic: [anisotrop\w*, "(tx)?(ca|ck [0o] |cko)[ud][ce]?", "k ?[0o] (con|kon)solid\\w*"]
  isotropic: [isotrop\w*, "(tx)?(ci|ic)[ud][ce]?"]
  about_the_test: [test, type, mode, direction, loading, shear, shearing, path, \w*versuch\w*, \w*richtung, ensayo, ensaio,
    essai, prova, tipo, direccion, direcao, direzione, sens]
  beside_the_point: ["(no|false|off|nein|non|nao|none|0)$", not, "positi[vf]\\w*", "negati[vf]\\w*", file, phone, tel,
    telephone, cap, rod, membrane, limit]
