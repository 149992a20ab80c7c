fits/coefficients: [paper, equation, dataset, origin, group, coefficient, published, refit, low, high, n, verdict, standard_error,
  published_low, published_high, reason, relation]
fits/derived: [paper, equation, dataset, origin, material, specimen, quantity, value, printed]
fits/equations: [paper, equation, relation, citation, title, formula, use, output, output_label, x_label, inputs, published,
  range, scope, claim, reading, note]
fits/out_of_scope: [paper, dataset, origin, equations, needs]
fits/predictions: [paper, equation, dataset, origin, group, relation, point, material, specimens, used, reason, inputs,
  x, measured, published, refit, residual_published, residual, residual_leave_one_out, cooks_distance, influential, in_range]
fits/relations: [paper, equation, dataset, origin, group, relation, status, n, n_left_out, unit, rmse_published, max_error_published,
  r_squared_published, rmse_refit, max_error_refit, r_squared, rmse_leave_one_out, leave_one_out, influential, claim,
  claim_measured, claim_holds, missing, note, series]
fits/solutions: [paper, equation, dataset, origin, group, relation, solution]
results/critical_points: [material, test, stress_level_kpa, quantity, method, origin, direction, specimen, x, y]
results/critical_state: [material, test, stress_level_kpa, quantity, method, origin, direction, value, low, high, n, status,
  slope, slope_low, slope_high, reason]
results/decisions: [decision, status, source_file, specimen, detail, reason, reviewer, series, material, set, test, c_before_kpa,
  c_after_kpa, phi_before_deg, phi_after_deg]
results/envelope_points: [series, material, set, test, state, origin, direction, specimen, normal_kpa, shear_kpa, used]
results/envelopes: [series, material, set, test, state, origin, direction, n, c_kpa, c_kpa_low, c_kpa_high, phi_deg, phi_deg_low,
  phi_deg_high, phi_origin_deg, phi_origin_deg_low, phi_origin_deg_high, su_mean_kpa, su_mean_kpa_low, su_mean_kpa_high,
  stress_min_kpa, stress_max_kpa, status, failure_criterion, r_squared, reported_c_kpa, reported_phi_deg, intercept_kpa,
  slope, stress_mean_kpa, band_at_mean_kpa, slope_half_width]
results/findings: [severity, code, source_file, line, specimen, message, accepted, sha256]
results/materials: [material, gs, e_min, e_max, host_material, fines_pct, fines_type, gravel_pct, dmax_mm, d10_mm, d50_mm,
  cu, angularity, family, particle_shape, phi_cv_deg, repose_deg, min_density_g_cm3, max_density_g_cm3, min_unit_weight_kn_m3,
  max_unit_weight_kn_m3, prepared_density_g_cm3, prepared_relative_density_pct, e_critical_at_5psi, e_critical_at_25psi,
  e_critical_at_50psi, phi_ultimate_at_5psi_deg, phi_ultimate_at_25psi_deg, phi_ultimate_at_50psi_deg, sieve_passing,
  sieve_angularity, sieve_sphericity, gradation_e, gradation_n, gradation_area, gradation_size_ratio, fractal_dimension,
  fines_d50_mm, fines_size_ratio, threshold_fines_pct, origin, series, source_file, source_line, status]
results/printed: [specimen, phi_cv_deg, initial_density_g_cm3, initial_relative_density_pct, percent_dilatation_pct, equivalent_void_ratio,
  equivalent_relative_density_pct, p_steady_kpa, s_ucr_ratio]
results/specimens: [specimen, series, material, set, test, origin, status, normal_stress_kpa, confining_stress_kpa, tau_peak_kpa,
  q_peak_kpa, phi_peak_deg, psi_max_deg, phi_end_deg, phi_1pct_deg, phi_6pct_deg, failure_displacement_mm, failure_strain_pct,
  radial_stress_failure_kpa, p_failure_kpa, pore_start_kpa, excess_pore_pressure_failure_kpa, tau_end_kpa, q_end_kpa,
  p_end_kpa, void_ratio_end, tau_residual_kpa, e50_kpa, su_kpa, m_steady, phi_steady_deg, q_steady_kpa, s_ucr_kpa, initial_void_ratio,
  dry_density_g_cm3, reported_c_kpa, reported_phi_deg, reported_residual_c_kpa, reported_residual_phi_deg, cell_pressure_kpa,
  back_pressure_kpa, width_mm, length_mm, diameter_mm, height_mm, consolidated_height_mm, consolidated_diameter_mm, dry_mass_g,
  wet_mass_g, water_content_pct, gs, void_ratio, relative_density_pct, b_value, location_id, sample_top_m, sample_ref,
  sample_type, sample_id, specimen_ref, specimen_depth_m, test_ref, exclude, failure_at, failure_reason, direction, start_stress_kpa,
  start_cell_pressure_kpa, start_void_ratio, stress_drift_pct, shear_height_mm, shear_area_mm2, volume_sign, corrections,
  window, readings, spikes_mended, skips_mended, failure_criterion, failure_line, correction_at_failure_kpa, phi_failure_deg,
  phi_peak_displacement_mm, phi_peak_strain_pct, phi_peak_is_highest, psi_max_displacement_mm, psi_max_strain_pct, end_displacement_mm,
  end_strain_pct, normal_stress_end_kpa, steady_state, phi_stress_dilatancy_deg, automatic_normal_kpa, automatic_shear_kpa,
  nominal_relative_density_pct, source_file, source_sha256, part, source_line, layout, kind]
