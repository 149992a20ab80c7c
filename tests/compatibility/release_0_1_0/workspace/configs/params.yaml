# One section a stage. A key that is left out takes its default; keep the sections.
version: 1

ingest:
  max_file_mb: 250.0  # Larger files are refused unread
  max_unpacked_mb: 600.0  # Largest workbook once unzipped
  max_rows: 3000000  # Most rows in a file or sheet
  max_columns: 1000  # Most columns in a file or sheet
  max_cells: 20000000  # Most rows times columns in a workbook's sheet
  max_unreadable_rows_pct: 5.0  # Up to this share of damaged rows is left out with a warning

smooth:
  window_mm: 1.8  # Shear box: span of the dilation rate's fit; grows with a box over 100 mm
  window_strain_pct: 3.0  # Triaxial: the same, in axial strain
  outlier_sigmas: 6.0  # A spike or skip stands this many noise deviations off the curve
  area_correction: false  # Shear box: put both stresses on the contact area
  membrane_thickness_mm: 0.0  # Triaxial: 0 makes no correction
  membrane_modulus_kpa: 1400.0  # Young's modulus of the membrane
  filter_coverage_pct: 0.0  # Triaxial: perimeter under filter strips; 0 makes no correction
  filter_load_kn_per_m: 0.19  # Load that the strips carry per length

extract:
  failure_criterion: max_stress  # max_stress, max_stress_ratio, limit (at it) or max_stress_to_limit
  limit_displacement_mm: 10.0  # Shear box: the limit of those criteria
  limit_strain_pct: 15.0  # Triaxial: the limit of those criteria
  mobilised_strains_pct: [1.0, 6.0, 10.0]  # Strains at which the mobilised angle is given
  steady_stress_change_pct: 3.0  # Steady state: most change of stress over the last fifth of the test
  steady_dilation_deg: 1.0  # Steady state: largest dilation angle there

validate:
  min_b_value: 0.96  # Saturation check
  min_box_to_particle: 10.0  # Box width over largest particle
  min_diameter_to_particle: 6.0  # Triaxial diameter over largest particle
  min_height_to_diameter: 2.0  # Triaxial slenderness
  max_height_to_diameter: 2.5  # Triaxial slenderness
  max_stress_drift_pct: 5.0  # Normal stress or cell pressure during shear
  max_psi_offset_pct: 35.0  # Distance from peak to largest dilation, as a share of the test's travel
  min_travel_mm: 0.5  # A shorter shear box test was aborted
  min_strain_pct: 0.5  # A shorter triaxial test was aborted
  min_phi_deg: 3.0  # A lower friction angle is an error
  low_phi_deg: 10.0  # A lower friction angle is a warning
  high_phi_deg: 60.0  # A higher friction angle is a warning
  max_phi_deg: 75.0  # A higher friction angle is an error
  stress_level_tolerance_pct: 10.0  # Stresses this close are one level
  density_tolerance_pct: 7.5  # Stated relative densities this close are one nominal density
  max_density_spread_pct: 20.0  # Relative density range within one set
  max_void_ratio_spread: 0.1  # The same, where only void ratio is known
  min_psi_range_deg: 4.0  # A narrower range makes an intercept unreliable
  min_dilatancy_slope: 0.2  # A lower slope of φ on ψ is unreliable
  max_dilatancy_slope: 1.3  # A higher slope of φ on ψ is unreliable
  max_influence_deg: 2.0  # A point is influential if it lies this far off the fit of the others

refit:
  max_relative_half_width: 1.0  # An interval wider than ± this times the coefficient identifies nothing
  max_cooks_distance: 1.5  # A point above this is named as influential
  exact_leave_one_out_points: 12  # Non-linear fits with more points get a linearised leave-one-out error
  stress_tolerance_pct: 10.0  # A test this close to a stress level or limit counts as at it

report:
  title: "Simulated tests"  # Shown at the top of every page
  project_id: "SIM-1"  # The client's project identifier
  laboratory: ""  # Who issues the results
  client: ""  # Who receives them
  issue_date: 2026-12-01  # YYYY-MM-DD; without it results.ags is marked as a draft
