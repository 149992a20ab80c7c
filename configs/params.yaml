# One section a stage. A key that is left out takes its default; keep the sections.
version: 1

ingest:
  max_file_mb: 250.0  # Larger files are refused unread
  max_unpacked_mb: 600.0  # Largest size of a workbook once unzipped
  max_rows: 3000000  # Maximum number of rows in a file or sheet
  max_columns: 1000  # Maximum number of columns in a file or sheet
  max_cells: 20000000  # Maximum number of cells in a workbook's sheet
  max_unreadable_rows_pct: 5.0  # Up to this share of damaged rows is left out with a warning

smooth:
  window_mm: 1.5  # Shear box: displacement over which the dilation rate is fitted; grows with a box over 100 mm
  window_strain_pct: 3.0  # Triaxial: axial strain over which the dilation rate is fitted
  outlier_sigmas: 6.0  # A spike or offset lies this many standard deviations of the noise off the curve
  area_correction: false  # Shear box: calculate both stresses on the contact area
  membrane_thickness_mm: 0.0  # Triaxial membrane correction; 0 turns it off
  membrane_modulus_kpa: 1400.0  # Young's modulus of the membrane
  filter_coverage_pct: 0.0  # Triaxial: perimeter covered by filter strips; 0 turns their correction off
  filter_load_kn_per_m: 0.19  # Load that the strips carry per unit of covered perimeter

extract:
  failure_criterion: max_stress  # max_stress, max_stress_ratio, limit or max_stress_to_limit; the last two use the limits below
  limit_displacement_mm: 10.0  # Shear box: limiting shear displacement
  limit_strain_pct: 15.0  # Triaxial: limiting axial strain
  mobilised_strains_pct: [1.0, 6.0]  # Strains at which the mobilised friction angle is reported
  steady_stress_change_pct: 3.0  # Steady state: largest change of stress over the last fifth of the test
  steady_dilation_deg: 1.0  # Steady state: largest dilation angle over the last fifth

validate:
  min_b_value: 0.95  # A lower Skempton B-value is a warning
  min_box_to_particle: 10.0  # Least ratio of box width to largest particle size
  min_diameter_to_particle: 6.0  # Least ratio of triaxial diameter to largest particle size
  min_height_to_diameter: 2.0  # Triaxial: least ratio of height to diameter
  max_height_to_diameter: 2.5  # Triaxial: greatest ratio of height to diameter
  max_stress_drift_pct: 5.0  # Allowed drift of normal stress or cell pressure during shear
  max_psi_offset_pct: 35.0  # Allowed distance from the peak to ψ_max, as a share of the final displacement or strain
  failure_time_factor_box: 50.0  # Shear box: least time to failure, in multiples of t50
  failure_time_factor_drained: 34.0  # The same for a drained triaxial test
  failure_time_factor_side_drains: 64.0  # The same for a drained triaxial test with side drains
  failure_time_factor_undrained: 10.0  # The same for a CU triaxial test
  min_travel_mm: 0.5  # A shear box test with less displacement counts as aborted
  min_strain_pct: 0.5  # A triaxial test with less axial strain counts as aborted
  min_phi_deg: 3.0  # A lower friction angle is an error
  low_phi_deg: 10.0  # A lower friction angle is a warning
  high_phi_deg: 60.0  # A higher friction angle is a warning
  max_phi_deg: 75.0  # A higher friction angle is an error
  stress_level_tolerance_pct: 10.0  # Stresses this close count as one stress level
  density_tolerance_pct: 7.5  # Stated relative densities this close count as one nominal density
  max_density_spread_pct: 20.0  # Allowed range of relative density within one set
  max_void_ratio_spread: 0.1  # Allowed range of void ratio, where relative density is unknown
  min_psi_range_deg: 4.0  # A narrower range of ψ_max makes an extrapolation to ψ = 0 unreliable
  min_dilatancy_slope: 0.2  # A lower slope of φ on ψ is unreliable
  max_dilatancy_slope: 1.3  # A higher slope of φ on ψ is unreliable
  max_influence_deg: 2.0  # A point is influential if it lies this far off the fit of the others

refit:
  max_relative_half_width: 1.0  # A coefficient is not identified if its interval is wider than ± this times its value
  max_cooks_distance: 1.0  # A point with a larger Cook's distance is reported as influential
  exact_leave_one_out_points: 12  # Non-linear fits with more points get a linearised leave-one-out error
  curve_tolerance_deg: 1.0  # A systematic error of a published curve up to this angle is too small to matter
  curve_tolerance_pct: 5.0  # The same for any other quantity, as a percentage of its measured size
  stress_tolerance_pct: 10.0  # A test this close to a stress level or limit counts as being at it

report:
  title: "Shear strength report"  # Shown at the top of every page
  project_id: ""  # The client's project identifier
  laboratory: ""  # Who issues the results
  client: ""  # Who receives them
  issue_date: null  # YYYY-MM-DD; without it results.ags is marked as a draft
  laboratory_address: ""  # The laboratory's address
  test_location: ""  # Where the tests were done, if not at that address
  accreditation: ""  # The laboratory's own statement, such as its body and number
  logo: ""  # A PNG, JPEG or SVG file's path within the workspace, such as configs/logo.png
  client_address: ""  # The client's address or contact details
  report_number: ""  # For specimens that have no `report_number` of their own
  statement: "The results apply only to the items tested."  # Printed on each certificate
