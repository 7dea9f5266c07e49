/* Generated from spherewarp.h by `make bindings`. */
/* clang-format off */
#include "support/header.h"
static spherewarp_status call_xyz_from_lonlat(const union argument *a) { return spherewarp_xyz_from_lonlat(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_lonlat_from_xyz(const union argument *a) { return spherewarp_lonlat_from_xyz(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer); }
static spherewarp_status call_velocity_from_wind(const union argument *a) { return spherewarp_velocity_from_wind(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_wind_from_velocity(const union argument *a) { return spherewarp_wind_from_velocity(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_lonlat_from_velocity(const union argument *a) { return spherewarp_lonlat_from_velocity(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].integer, a[5].number, a[6].number, a[7].pointer, a[8].pointer); }
static spherewarp_status call_velocity_from_lonlat(const union argument *a) { return spherewarp_velocity_from_lonlat(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].integer, a[5].number, a[6].number, a[7].pointer, a[8].pointer); }
static spherewarp_status call_distance(const union argument *a) { return spherewarp_distance(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_data_from_xyz(const union argument *a) { return spherewarp_data_from_xyz(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].pointer); }
static spherewarp_status call_data_from_lonlat(const union argument *a) { return spherewarp_data_from_lonlat(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].integer, a[6].pointer); }
static spherewarp_status call_data_from_velocity(const union argument *a) { return spherewarp_data_from_velocity(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].integer, a[6].number, a[7].number, a[8].pointer); }
static spherewarp_status call_data_from_geodetic_velocity(const union argument *a) { return spherewarp_data_from_geodetic_velocity(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].integer, a[6].number, a[7].number, a[8].integer, a[9].pointer); }
static spherewarp_status call_data_with_errors(const union argument *a) { return spherewarp_data_with_errors(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].integer, a[5].pointer); }
static spherewarp_status call_data_rows(const union argument *a) { return spherewarp_data_rows(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_options_new(const union argument *a) { return spherewarp_options_new(a[0].pointer); }
static spherewarp_status call_options_set_threads(const union argument *a) { return spherewarp_options_set_threads(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_progress(const union argument *a) { return spherewarp_options_set_progress(a[0].pointer, a[1].progress, a[2].pointer); }
static spherewarp_status call_options_set_max_iterations(const union argument *a) { return spherewarp_options_set_max_iterations(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_tolerance(const union argument *a) { return spherewarp_options_set_tolerance(a[0].pointer, a[1].number); }
static spherewarp_status call_options_set_solver(const union argument *a) { return spherewarp_options_set_solver(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_step_size(const union argument *a) { return spherewarp_options_set_step_size(a[0].pointer, a[1].number); }
static spherewarp_status call_options_set_penalty(const union argument *a) { return spherewarp_options_set_penalty(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_second_order(const union argument *a) { return spherewarp_options_set_second_order(a[0].pointer, a[1].pointer, a[2].integer); }
static spherewarp_status call_options_set_folds(const union argument *a) { return spherewarp_options_set_folds(a[0].pointer, a[1].integer, a[2].integer); }
static spherewarp_status call_options_set_holdout(const union argument *a) { return spherewarp_options_set_holdout(a[0].pointer, a[1].number, a[2].integer); }
static spherewarp_status call_options_set_max_degree(const union argument *a) { return spherewarp_options_set_max_degree(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_choice(const union argument *a) { return spherewarp_options_set_choice(a[0].pointer, a[1].integer, a[2].number); }
static spherewarp_status call_fit_auto(const union argument *a) { return spherewarp_fit_auto(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_fit(const union argument *a) { return spherewarp_fit(a[0].pointer, a[1].number, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_fit_tuned(const union argument *a) { return spherewarp_fit_tuned(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].integer, a[5].pointer, a[6].integer, a[7].pointer, a[8].pointer); }
static spherewarp_status call_fit_parametric(const union argument *a) { return spherewarp_fit_parametric(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer); }
static spherewarp_status call_fit_harmonic(const union argument *a) { return spherewarp_fit_harmonic(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer); }
static spherewarp_status call_fit_local_linear(const union argument *a) { return spherewarp_fit_local_linear(a[0].pointer, a[1].number, a[2].pointer, a[3].pointer); }
static spherewarp_status call_minimize_roughness(const union argument *a) { return spherewarp_minimize_roughness(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer); }
static spherewarp_status call_options_set_start(const union argument *a) { return spherewarp_options_set_start(a[0].pointer, a[1].pointer); }
static spherewarp_status call_options_set_choices_from(const union argument *a) { return spherewarp_options_set_choices_from(a[0].pointer, a[1].pointer); }
static spherewarp_status call_model_warp(const union argument *a) { return spherewarp_model_warp(a[0].pointer, a[1].pointer); }
static spherewarp_status call_model_kind(const union argument *a) { return spherewarp_model_kind(a[0].pointer, a[1].pointer); }
static spherewarp_status call_model_stop_reason(const union argument *a) { return spherewarp_model_stop_reason(a[0].pointer, a[1].pointer); }
static spherewarp_status call_model_warnings(const union argument *a) { return spherewarp_model_warnings(a[0].pointer, a[1].pointer); }
static spherewarp_status call_model_value(const union argument *a) { return spherewarp_model_value(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_model_array(const union argument *a) { return spherewarp_model_array(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer); }
static spherewarp_status call_model_choice(const union argument *a) { return spherewarp_model_choice(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_model_predict(const union argument *a) { return spherewarp_model_predict(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_model_predict_lonlat(const union argument *a) { return spherewarp_model_predict_lonlat(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].pointer, a[5].pointer, a[6].pointer); }
static spherewarp_status call_model_predict_velocity(const union argument *a) { return spherewarp_model_predict_velocity(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].number, a[5].number, a[6].pointer, a[7].pointer, a[8].pointer); }
static spherewarp_status call_model_score(const union argument *a) { return spherewarp_model_score(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_model_residuals(const union argument *a) { return spherewarp_model_residuals(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_warp_apply(const union argument *a) { return spherewarp_warp_apply(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_warp_apply_lonlat(const union argument *a) { return spherewarp_warp_apply_lonlat(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].pointer, a[5].pointer, a[6].pointer); }
static spherewarp_status call_warp_apply_velocity(const union argument *a) { return spherewarp_warp_apply_velocity(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].number, a[5].number, a[6].pointer, a[7].pointer, a[8].pointer); }
static spherewarp_status call_warp_score(const union argument *a) { return spherewarp_warp_score(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_model_covariance(const union argument *a) { return spherewarp_model_covariance(a[0].pointer, a[1].pointer, a[2].integer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_model_covariance_velocity(const union argument *a) { return spherewarp_model_covariance_velocity(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].number, a[5].number, a[6].integer, a[7].pointer, a[8].pointer); }
static spherewarp_status call_model_draw(const union argument *a) { return spherewarp_model_draw(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer); }
static spherewarp_status call_model_loo_residuals(const union argument *a) { return spherewarp_model_loo_residuals(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_ellipse_from_covariance(const union argument *a) { return spherewarp_ellipse_from_covariance(a[0].pointer, a[1].integer, a[2].number, a[3].pointer); }
static spherewarp_status call_options_set_resistant(const union argument *a) { return spherewarp_options_set_resistant(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_reflection(const union argument *a) { return spherewarp_options_set_reflection(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_variance(const union argument *a) { return spherewarp_options_set_variance(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_ellipsoid(const union argument *a) { return spherewarp_options_set_ellipsoid(a[0].pointer, a[1].integer); }
static spherewarp_status call_model_parameters(const union argument *a) { return spherewarp_model_parameters(a[0].pointer, a[1].integer, a[2].number, a[3].pointer, a[4].pointer, a[5].integer, a[6].pointer); }
static spherewarp_status call_model_parameter_covariance(const union argument *a) { return spherewarp_model_parameter_covariance(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].pointer); }
static spherewarp_status call_model_pole(const union argument *a) { return spherewarp_model_pole(a[0].pointer, a[1].integer, a[2].number, a[3].pointer, a[4].pointer); }
static spherewarp_status call_model_critical_value(const union argument *a) { return spherewarp_model_critical_value(a[0].pointer, a[1].integer, a[2].number, a[3].pointer, a[4].pointer); }
static spherewarp_status call_model_ellipses(const union argument *a) { return spherewarp_model_ellipses(a[0].pointer, a[1].pointer, a[2].integer, a[3].number, a[4].pointer, a[5].pointer); }
static spherewarp_status call_model_test(const union argument *a) { return spherewarp_model_test(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].pointer, a[6].pointer, a[7].pointer); }
static spherewarp_status call_data_test_association(const union argument *a) { return spherewarp_data_test_association(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_model_cross_validate(const union argument *a) { return spherewarp_model_cross_validate(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_compare_losses(const union argument *a) { return spherewarp_compare_losses(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_compare_grouped_losses(const union argument *a) { return spherewarp_compare_grouped_losses(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_model_diagnostic(const union argument *a) { return spherewarp_model_diagnostic(a[0].pointer, a[1].pointer, a[2].integer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_model_simulate(const union argument *a) { return spherewarp_model_simulate(a[0].pointer, a[1].pointer, a[2].integer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_model_strain(const union argument *a) { return spherewarp_model_strain(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].number, a[5].pointer, a[6].pointer, a[7].pointer); }
static spherewarp_status call_warp_from_rotation(const union argument *a) { return spherewarp_warp_from_rotation(a[0].number, a[1].number, a[2].number, a[3].pointer); }
static spherewarp_status call_warp_from_orthogonal(const union argument *a) { return spherewarp_warp_from_orthogonal(a[0].pointer, a[1].pointer); }
static spherewarp_status call_warp_from_projective(const union argument *a) { return spherewarp_warp_from_projective(a[0].pointer, a[1].pointer); }
static spherewarp_status call_warp_from_mobius(const union argument *a) { return spherewarp_warp_from_mobius(a[0].pointer, a[1].pointer); }
static spherewarp_status call_warp_from_twist(const union argument *a) { return spherewarp_warp_from_twist(a[0].number, a[1].pointer); }
static spherewarp_status call_warp_from_field(const union argument *a) { return spherewarp_warp_from_field(a[0].integer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_warp_from_random(const union argument *a) { return spherewarp_warp_from_random(a[0].integer, a[1].integer, a[2].number, a[3].integer, a[4].pointer); }
static spherewarp_status call_warp_inverse(const union argument *a) { return spherewarp_warp_inverse(a[0].pointer, a[1].pointer); }
static spherewarp_status call_warp_compose(const union argument *a) { return spherewarp_warp_compose(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_warp_jacobian(const union argument *a) { return spherewarp_warp_jacobian(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_warp_distortion(const union argument *a) { return spherewarp_warp_distortion(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_warp_roughness(const union argument *a) { return spherewarp_warp_roughness(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer); }
static spherewarp_status call_warp_stage_count(const union argument *a) { return spherewarp_warp_stage_count(a[0].pointer, a[1].pointer); }
static spherewarp_status call_warp_stage_kind(const union argument *a) { return spherewarp_warp_stage_kind(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_warp_stage_parameters(const union argument *a) { return spherewarp_warp_stage_parameters(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer); }
static spherewarp_status call_warp_serialize(const union argument *a) { return spherewarp_warp_serialize(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_warp_deserialize(const union argument *a) { return spherewarp_warp_deserialize(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_warp_save(const union argument *a) { return spherewarp_warp_save(a[0].pointer, a[1].pointer); }
static spherewarp_status call_warp_load(const union argument *a) { return spherewarp_warp_load(a[0].pointer, a[1].pointer); }
static spherewarp_status call_model_serialize(const union argument *a) { return spherewarp_model_serialize(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_model_deserialize(const union argument *a) { return spherewarp_model_deserialize(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_model_save(const union argument *a) { return spherewarp_model_save(a[0].pointer, a[1].pointer); }
static spherewarp_status call_model_load(const union argument *a) { return spherewarp_model_load(a[0].pointer, a[1].pointer); }
static spherewarp_status call_uniform_sample(const union argument *a) { return spherewarp_uniform_sample(a[0].integer, a[1].integer, a[2].pointer); }
static spherewarp_status call_vmf_sample(const union argument *a) { return spherewarp_vmf_sample(a[0].pointer, a[1].integer, a[2].integer, a[3].number, a[4].integer, a[5].pointer); }
static spherewarp_status call_vmf_log_density(const union argument *a) { return spherewarp_vmf_log_density(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].number, a[5].pointer); }
static spherewarp_status call_vmf_concentration(const union argument *a) { return spherewarp_vmf_concentration(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer); }
static spherewarp_status call_warp_simulate(const union argument *a) { return spherewarp_warp_simulate(a[0].pointer, a[1].pointer, a[2].integer, a[3].number, a[4].integer, a[5].pointer, a[6].pointer); }
static spherewarp_status call_table_new(const union argument *a) { return spherewarp_table_new(a[0].integer, a[1].pointer); }
static spherewarp_status call_table_add(const union argument *a) { return spherewarp_table_add(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_table_set_numbers(const union argument *a) { return spherewarp_table_set_numbers(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer); }
static spherewarp_status call_table_set_text(const union argument *a) { return spherewarp_table_set_text(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_table_set_attribute(const union argument *a) { return spherewarp_table_set_attribute(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer); }
static spherewarp_status call_table_set_role(const union argument *a) { return spherewarp_table_set_role(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_table_read(const union argument *a) { return spherewarp_table_read(a[0].pointer); }
static spherewarp_status call_table_text(const union argument *a) { return spherewarp_table_text(a[0].pointer, a[1].integer, a[2].integer, a[3].pointer, a[4].integer, a[5].pointer); }
static spherewarp_status call_table_column(const union argument *a) { return spherewarp_table_column(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer); }
static spherewarp_status call_unit_ratio(const union argument *a) { return spherewarp_unit_ratio(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_analyze(const union argument *a) { return spherewarp_analyze(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_observations_cross_validate(const union argument *a) { return spherewarp_observations_cross_validate(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_options_set_setting(const union argument *a) { return spherewarp_options_set_setting(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer); }
static spherewarp_status call_options_set_settings_from(const union argument *a) { return spherewarp_options_set_settings_from(a[0].pointer, a[1].pointer); }
static spherewarp_status call_options_set_analysis_part(const union argument *a) { return spherewarp_options_set_analysis_part(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_quality_control(const union argument *a) { return spherewarp_options_set_quality_control(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_calibration(const union argument *a) { return spherewarp_options_set_calibration(a[0].pointer, a[1].integer); }
static spherewarp_status call_flow_from_analysis(const union argument *a) { return spherewarp_flow_from_analysis(a[0].pointer, a[1].number, a[2].pointer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_analysis_draw(const union argument *a) { return spherewarp_analysis_draw(a[0].pointer, a[1].number, a[2].pointer, a[3].integer, a[4].integer, a[5].pointer, a[6].pointer); }
static spherewarp_status call_options_set_flow_region(const union argument *a) { return spherewarp_options_set_flow_region(a[0].pointer, a[1].number, a[2].number, a[3].number); }
static spherewarp_status call_analysis_flow_times(const union argument *a) { return spherewarp_analysis_flow_times(a[0].pointer, a[1].number, a[2].number, a[3].number, a[4].pointer, a[5].pointer, a[6].integer, a[7].pointer); }
static spherewarp_status call_options_set_background(const union argument *a) { return spherewarp_options_set_background(a[0].pointer, a[1].pointer); }
static spherewarp_status call_analysis_increment(const union argument *a) { return spherewarp_analysis_increment(a[0].pointer, a[1].pointer); }
static spherewarp_status call_observations_from_velocity(const union argument *a) { return spherewarp_observations_from_velocity(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].integer, a[5].number, a[6].pointer); }
static spherewarp_status call_observations_from_radial(const union argument *a) { return spherewarp_observations_from_radial(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].integer, a[5].number, a[6].pointer); }
static spherewarp_status call_observations_from_scalar(const union argument *a) { return spherewarp_observations_from_scalar(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].integer, a[5].number, a[6].pointer); }
static spherewarp_status call_observations_add_covariate(const union argument *a) { return spherewarp_observations_add_covariate(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer); }
static spherewarp_status call_observations_set_column(const union argument *a) { return spherewarp_observations_set_column(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer); }
static spherewarp_status call_observations_join(const union argument *a) { return spherewarp_observations_join(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_observations_rows(const union argument *a) { return spherewarp_observations_rows(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_observations_vectors(const union argument *a) { return spherewarp_observations_vectors(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_analysis_predict(const union argument *a) { return spherewarp_analysis_predict(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].pointer, a[6].integer, a[7].pointer, a[8].integer, a[9].pointer, a[10].pointer); }
static spherewarp_status call_analysis_predict_error(const union argument *a) { return spherewarp_analysis_predict_error(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].pointer, a[6].integer, a[7].pointer, a[8].integer, a[9].integer, a[10].pointer, a[11].pointer); }
static spherewarp_status call_analysis_predict_draw(const union argument *a) { return spherewarp_analysis_predict_draw(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].pointer, a[6].integer, a[7].pointer, a[8].integer, a[9].integer, a[10].pointer, a[11].pointer); }
static spherewarp_status call_analysis_predict_covariance(const union argument *a) { return spherewarp_analysis_predict_covariance(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].integer, a[6].pointer, a[7].integer, a[8].integer, a[9].pointer, a[10].pointer); }
static spherewarp_status call_analysis_strain(const union argument *a) { return spherewarp_analysis_strain(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].integer, a[6].pointer, a[7].integer, a[8].pointer, a[9].pointer, a[10].pointer); }
static spherewarp_status call_analysis_velocity(const union argument *a) { return spherewarp_analysis_velocity(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].integer, a[6].pointer, a[7].pointer, a[8].pointer); }
static spherewarp_status call_analysis_covariance(const union argument *a) { return spherewarp_analysis_covariance(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].integer, a[6].integer, a[7].pointer, a[8].pointer); }
static spherewarp_status call_analysis_quantity(const union argument *a) { return spherewarp_analysis_quantity(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].pointer, a[6].integer, a[7].pointer, a[8].pointer); }
static spherewarp_status call_analysis_standard_error(const union argument *a) { return spherewarp_analysis_standard_error(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].pointer, a[6].integer, a[7].pointer, a[8].pointer); }
static spherewarp_status call_analysis_observation_covariance(const union argument *a) { return spherewarp_analysis_observation_covariance(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_analysis_score(const union argument *a) { return spherewarp_analysis_score(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_analysis_warnings(const union argument *a) { return spherewarp_analysis_warnings(a[0].pointer, a[1].pointer); }
static spherewarp_status call_analysis_value(const union argument *a) { return spherewarp_analysis_value(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_analysis_array(const union argument *a) { return spherewarp_analysis_array(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer); }
static spherewarp_status call_analysis_name(const union argument *a) { return spherewarp_analysis_name(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer); }
static spherewarp_status call_analysis_row_status(const union argument *a) { return spherewarp_analysis_row_status(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_analysis_setting(const union argument *a) { return spherewarp_analysis_setting(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer); }
static spherewarp_status call_analysis_serialize(const union argument *a) { return spherewarp_analysis_serialize(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_analysis_deserialize(const union argument *a) { return spherewarp_analysis_deserialize(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_analysis_save(const union argument *a) { return spherewarp_analysis_save(a[0].pointer, a[1].pointer); }
static spherewarp_status call_analysis_load(const union argument *a) { return spherewarp_analysis_load(a[0].pointer, a[1].pointer); }
static spherewarp_status call_flow_from_curvilinear(const union argument *a) { return spherewarp_flow_from_curvilinear(a[0].pointer, a[1].pointer, a[2].integer, a[3].integer, a[4].pointer, a[5].integer, a[6].pointer, a[7].pointer, a[8].number, a[9].pointer, a[10].pointer); }
static spherewarp_status call_warp_advect_curvilinear(const union argument *a) { return spherewarp_warp_advect_curvilinear(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].integer, a[5].pointer, a[6].integer, a[7].integer, a[8].pointer, a[9].pointer); }
static spherewarp_status call_flow_from_grid(const union argument *a) { return spherewarp_flow_from_grid(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer, a[5].integer, a[6].pointer, a[7].pointer, a[8].number, a[9].pointer, a[10].pointer); }
static spherewarp_status call_flow_part(const union argument *a) { return spherewarp_flow_part(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_flow_add(const union argument *a) { return spherewarp_flow_add(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_flow_scale(const union argument *a) { return spherewarp_flow_scale(a[0].pointer, a[1].number, a[2].pointer); }
static spherewarp_status call_flow_value(const union argument *a) { return spherewarp_flow_value(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_flow_times(const union argument *a) { return spherewarp_flow_times(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_flow_serialize(const union argument *a) { return spherewarp_flow_serialize(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_flow_deserialize(const union argument *a) { return spherewarp_flow_deserialize(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_flow_save(const union argument *a) { return spherewarp_flow_save(a[0].pointer, a[1].pointer); }
static spherewarp_status call_flow_load(const union argument *a) { return spherewarp_flow_load(a[0].pointer, a[1].pointer); }
static spherewarp_status call_flow_warp(const union argument *a) { return spherewarp_flow_warp(a[0].pointer, a[1].number, a[2].number, a[3].pointer, a[4].pointer); }
static spherewarp_status call_flow_trajectories(const union argument *a) { return spherewarp_flow_trajectories(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].number, a[5].pointer, a[6].integer, a[7].pointer, a[8].pointer, a[9].pointer); }
static spherewarp_status call_warp_advect(const union argument *a) { return spherewarp_warp_advect(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].integer, a[5].pointer, a[6].integer, a[7].integer, a[8].pointer, a[9].pointer); }
static spherewarp_status call_warp_lyapunov_on_grid(const union argument *a) { return spherewarp_warp_lyapunov_on_grid(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].integer, a[5].number, a[6].pointer, a[7].pointer); }
static spherewarp_status call_options_set_flow_max_degree(const union argument *a) { return spherewarp_options_set_flow_max_degree(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_flow_allowed_error(const union argument *a) { return spherewarp_options_set_flow_allowed_error(a[0].pointer, a[1].number); }
static spherewarp_status call_options_set_flow_part(const union argument *a) { return spherewarp_options_set_flow_part(a[0].pointer, a[1].integer); }
static spherewarp_status call_options_set_flow_tolerance(const union argument *a) { return spherewarp_options_set_flow_tolerance(a[0].pointer, a[1].number); }
static spherewarp_status call_options_set_flow_extrapolation(const union argument *a) { return spherewarp_options_set_flow_extrapolation(a[0].pointer, a[1].integer); }
static spherewarp_status call_flow_paths(const union argument *a) { return spherewarp_flow_paths(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].integer, a[6].pointer, a[7].integer, a[8].pointer, a[9].pointer, a[10].pointer, a[11].pointer); }
static spherewarp_status call_sample_grid(const union argument *a) { return spherewarp_sample_grid(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer, a[5].integer, a[6].pointer, a[7].pointer, a[8].pointer, a[9].pointer, a[10].integer, a[11].pointer, a[12].pointer); }
static spherewarp_status call_sample_curvilinear(const union argument *a) { return spherewarp_sample_curvilinear(a[0].pointer, a[1].pointer, a[2].integer, a[3].integer, a[4].pointer, a[5].integer, a[6].pointer, a[7].pointer, a[8].pointer, a[9].pointer, a[10].integer, a[11].pointer, a[12].pointer); }
static spherewarp_status call_velocity_from_tracks(const union argument *a) { return spherewarp_velocity_from_tracks(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].pointer, a[5].integer, a[6].number, a[7].pointer, a[8].pointer, a[9].pointer); }
static spherewarp_status call_flow_velocity(const union argument *a) { return spherewarp_flow_velocity(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].number, a[5].pointer, a[6].pointer, a[7].pointer); }
static spherewarp_status call_flow_quantity(const union argument *a) { return spherewarp_flow_quantity(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer, a[4].integer, a[5].number, a[6].pointer, a[7].pointer); }
static spherewarp_status call_flow_velocity_on_grid(const union argument *a) { return spherewarp_flow_velocity_on_grid(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].integer, a[5].number, a[6].pointer, a[7].pointer, a[8].pointer); }
static spherewarp_status call_flow_quantity_on_grid(const union argument *a) { return spherewarp_flow_quantity_on_grid(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer, a[5].integer, a[6].number, a[7].pointer, a[8].pointer); }
static spherewarp_status call_flow_spectrum(const union argument *a) { return spherewarp_flow_spectrum(a[0].pointer, a[1].number, a[2].integer, a[3].pointer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_boundaries_from_lines(const union argument *a) { return spherewarp_boundaries_from_lines(a[0].pointer, a[1].pointer, a[2].integer, a[3].integer, a[4].pointer); }
static spherewarp_status call_boundaries_from_mask(const union argument *a) { return spherewarp_boundaries_from_mask(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_boundaries_from_curvilinear_mask(const union argument *a) { return spherewarp_boundaries_from_curvilinear_mask(a[0].pointer, a[1].pointer, a[2].integer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_boundaries_join(const union argument *a) { return spherewarp_boundaries_join(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_boundaries_count(const union argument *a) { return spherewarp_boundaries_count(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_boundaries_corners(const union argument *a) { return spherewarp_boundaries_corners(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_boundaries_locate(const union argument *a) { return spherewarp_boundaries_locate(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_model_region(const union argument *a) { return spherewarp_model_region(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_model_relative_pole(const union argument *a) { return spherewarp_model_relative_pole(a[0].pointer, a[1].integer, a[2].integer, a[3].integer, a[4].number, a[5].pointer, a[6].pointer); }
static spherewarp_status call_model_relative_rotation(const union argument *a) { return spherewarp_model_relative_rotation(a[0].pointer, a[1].integer, a[2].integer, a[3].pointer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_model_test_regions(const union argument *a) { return spherewarp_model_test_regions(a[0].pointer, a[1].integer, a[2].integer, a[3].pointer, a[4].pointer, a[5].pointer, a[6].pointer, a[7].pointer); }
static spherewarp_status call_model_slip(const union argument *a) { return spherewarp_model_slip(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_boundaries_serialize(const union argument *a) { return spherewarp_boundaries_serialize(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_boundaries_deserialize(const union argument *a) { return spherewarp_boundaries_deserialize(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_boundaries_save(const union argument *a) { return spherewarp_boundaries_save(a[0].pointer, a[1].pointer); }
static spherewarp_status call_boundaries_load(const union argument *a) { return spherewarp_boundaries_load(a[0].pointer, a[1].pointer); }
static spherewarp_status call_options_set_boundaries(const union argument *a) { return spherewarp_options_set_boundaries(a[0].pointer, a[1].pointer); }
static spherewarp_status call_flow_with_boundaries(const union argument *a) { return spherewarp_flow_with_boundaries(a[0].pointer, a[1].pointer, a[2].pointer); }
static spherewarp_status call_analysis_boundaries(const union argument *a) { return spherewarp_analysis_boundaries(a[0].pointer, a[1].pointer); }
static spherewarp_status call_flow_boundaries(const union argument *a) { return spherewarp_flow_boundaries(a[0].pointer, a[1].pointer); }
static spherewarp_status call_model_boundaries(const union argument *a) { return spherewarp_model_boundaries(a[0].pointer, a[1].pointer); }
static spherewarp_status call_hypersphere_fit_auto(const union argument *a) { return spherewarp_hypersphere_fit_auto(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].integer, a[5].pointer, a[6].pointer); }
static spherewarp_status call_hypersphere_fit(const union argument *a) { return spherewarp_hypersphere_fit(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].integer, a[5].number, a[6].integer, a[7].pointer, a[8].pointer); }
static spherewarp_status call_hypersphere_fit_parametric(const union argument *a) { return spherewarp_hypersphere_fit_parametric(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].integer, a[5].integer, a[6].pointer, a[7].pointer); }
static spherewarp_status call_hypersphere_vmf_sample(const union argument *a) { return spherewarp_hypersphere_vmf_sample(a[0].pointer, a[1].integer, a[2].integer, a[3].integer, a[4].number, a[5].integer, a[6].pointer); }
static spherewarp_status call_hypersphere_vmf_log_density(const union argument *a) { return spherewarp_hypersphere_vmf_log_density(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].integer, a[5].number, a[6].pointer); }
static spherewarp_status call_hypersphere_vmf_concentration(const union argument *a) { return spherewarp_hypersphere_vmf_concentration(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].integer, a[5].pointer); }
static spherewarp_status call_hyperwarp_from_matrix(const union argument *a) { return spherewarp_hyperwarp_from_matrix(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_hyperwarp_inverse(const union argument *a) { return spherewarp_hyperwarp_inverse(a[0].pointer, a[1].pointer); }
static spherewarp_status call_hyperwarp_apply(const union argument *a) { return spherewarp_hyperwarp_apply(a[0].pointer, a[1].pointer, a[2].integer, a[3].integer, a[4].pointer, a[5].pointer); }
static spherewarp_status call_hyperwarp_roughness(const union argument *a) { return spherewarp_hyperwarp_roughness(a[0].pointer, a[1].integer, a[2].pointer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_hyperwarp_dimension(const union argument *a) { return spherewarp_hyperwarp_dimension(a[0].pointer, a[1].pointer); }
static spherewarp_status call_hyperwarp_matrix(const union argument *a) { return spherewarp_hyperwarp_matrix(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_hyperwarp_kind(const union argument *a) { return spherewarp_hyperwarp_kind(a[0].pointer, a[1].pointer); }
static spherewarp_status call_hyperwarp_warnings(const union argument *a) { return spherewarp_hyperwarp_warnings(a[0].pointer, a[1].pointer); }
static spherewarp_status call_hyperwarp_value(const union argument *a) { return spherewarp_hyperwarp_value(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_hyperwarp_serialize(const union argument *a) { return spherewarp_hyperwarp_serialize(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer); }
static spherewarp_status call_hyperwarp_deserialize(const union argument *a) { return spherewarp_hyperwarp_deserialize(a[0].pointer, a[1].integer, a[2].pointer); }
static spherewarp_status call_hyperwarp_save(const union argument *a) { return spherewarp_hyperwarp_save(a[0].pointer, a[1].pointer); }
static spherewarp_status call_hyperwarp_load(const union argument *a) { return spherewarp_hyperwarp_load(a[0].pointer, a[1].pointer); }
static spherewarp_status call_images_from_grid(const union argument *a) { return spherewarp_images_from_grid(a[0].pointer, a[1].integer, a[2].pointer, a[3].integer, a[4].pointer, a[5].integer, a[6].pointer, a[7].pointer); }
static spherewarp_status call_images_from_curvilinear(const union argument *a) { return spherewarp_images_from_curvilinear(a[0].pointer, a[1].pointer, a[2].integer, a[3].integer, a[4].pointer, a[5].integer, a[6].pointer, a[7].pointer); }
static spherewarp_status call_images_from_points(const union argument *a) { return spherewarp_images_from_points(a[0].pointer, a[1].pointer, a[2].integer, a[3].pointer, a[4].integer, a[5].pointer, a[6].pointer, a[7].pointer); }
static spherewarp_status call_track(const union argument *a) { return spherewarp_track(a[0].pointer, a[1].number, a[2].pointer, a[3].pointer, a[4].pointer); }
static spherewarp_status call_nowcast(const union argument *a) { return spherewarp_nowcast(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].integer, a[5].pointer, a[6].pointer); }
static spherewarp_status call_nowcast_draw(const union argument *a) { return spherewarp_nowcast_draw(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].integer, a[5].integer, a[6].pointer, a[7].pointer); }
static spherewarp_status call_nowcast_probability(const union argument *a) { return spherewarp_nowcast_probability(a[0].pointer, a[1].pointer, a[2].pointer, a[3].integer, a[4].integer, a[5].number, a[6].integer, a[7].integer, a[8].pointer, a[9].pointer); }
static spherewarp_status call_register(const union argument *a) { return spherewarp_register(a[0].pointer, a[1].pointer, a[2].pointer, a[3].number, a[4].pointer, a[5].pointer); }
static spherewarp_status call_warp_carry(const union argument *a) { return spherewarp_warp_carry(a[0].pointer, a[1].pointer, a[2].pointer, a[3].pointer, a[4].integer, a[5].integer, a[6].integer, a[7].pointer, a[8].pointer); }
const struct entry_point entry_points[] = {
    {"xyz_from_lonlat", call_xyz_from_lonlat, 4, {"const double *lon", "const double *lat", "size_t n", "double *out"}},
    {"lonlat_from_xyz", call_lonlat_from_xyz, 4, {"const double *x", "size_t n", "double *lon", "double *lat"}},
    {"velocity_from_wind", call_velocity_from_wind, 5, {"const double *speed", "const double *direction", "size_t n", "double *u", "double *v"}},
    {"wind_from_velocity", call_wind_from_velocity, 5, {"const double *u", "const double *v", "size_t n", "double *speed", "double *direction"}},
    {"lonlat_from_velocity", call_lonlat_from_velocity, 9, {"const double *lon", "const double *lat", "const double *u", "const double *v", "size_t n", "double duration", "double radius", "double *to_lon", "double *to_lat"}},
    {"velocity_from_lonlat", call_velocity_from_lonlat, 9, {"const double *lon", "const double *lat", "const double *to_lon", "const double *to_lat", "size_t n", "double duration", "double radius", "double *u", "double *v"}},
    {"distance", call_distance, 4, {"const double *x", "const double *y", "size_t n", "double *out"}},
    {"data_from_xyz", call_data_from_xyz, 5, {"const double *x", "const double *y", "const double *weights", "size_t n", "spherewarp_data **out"}},
    {"data_from_lonlat", call_data_from_lonlat, 7, {"const double *lon", "const double *lat", "const double *to_lon", "const double *to_lat", "const double *weights", "size_t n", "spherewarp_data **out"}},
    {"data_from_velocity", call_data_from_velocity, 9, {"const double *lon", "const double *lat", "const double *u", "const double *v", "const double *weights", "size_t n", "double duration", "double radius", "spherewarp_data **out"}},
    {"data_from_geodetic_velocity", call_data_from_geodetic_velocity, 10, {"const double *lon", "const double *lat", "const double *u", "const double *v", "const double *weights", "size_t n", "double duration", "double radius", "int32_t ellipsoid", "spherewarp_data **out"}},
    {"data_with_errors", call_data_with_errors, 6, {"const spherewarp_data *data", "const double *sigma_east", "const double *sigma_north", "const double *correlation", "size_t n", "spherewarp_data **out"}},
    {"data_rows", call_data_rows, 3, {"const spherewarp_data *data", "size_t *rows", "size_t *used"}},
    {"options_new", call_options_new, 1, {"spherewarp_options **out"}},
    {"options_set_threads", call_options_set_threads, 2, {"spherewarp_options *options", "uint32_t threads"}},
    {"options_set_progress", call_options_set_progress, 3, {"spherewarp_options *options", "spherewarp_progress progress", "void *context"}},
    {"options_set_max_iterations", call_options_set_max_iterations, 2, {"spherewarp_options *options", "uint32_t iterations"}},
    {"options_set_tolerance", call_options_set_tolerance, 2, {"spherewarp_options *options", "double tolerance"}},
    {"options_set_solver", call_options_set_solver, 2, {"spherewarp_options *options", "int32_t solver"}},
    {"options_set_step_size", call_options_set_step_size, 2, {"spherewarp_options *options", "double step_size"}},
    {"options_set_penalty", call_options_set_penalty, 2, {"spherewarp_options *options", "int32_t penalty"}},
    {"options_set_second_order", call_options_set_second_order, 3, {"spherewarp_options *options", "const double *lambdas", "size_t lambda_count"}},
    {"options_set_folds", call_options_set_folds, 3, {"spherewarp_options *options", "uint32_t folds", "uint64_t seed"}},
    {"options_set_holdout", call_options_set_holdout, 3, {"spherewarp_options *options", "double fraction", "uint64_t seed"}},
    {"options_set_max_degree", call_options_set_max_degree, 2, {"spherewarp_options *options", "uint32_t degree"}},
    {"options_set_choice", call_options_set_choice, 3, {"spherewarp_options *options", "int32_t choice", "double value"}},
    {"fit_auto", call_fit_auto, 3, {"const spherewarp_data *data", "const spherewarp_options *options", "spherewarp_model **out"}},
    {"fit", call_fit, 5, {"const spherewarp_data *data", "double lambda", "uint32_t degree", "const spherewarp_options *options", "spherewarp_model **out"}},
    {"fit_tuned", call_fit_tuned, 9, {"const spherewarp_data *data", "const double *lambdas", "size_t lambda_count", "const uint32_t *degrees", "size_t degree_count", "const int32_t *folds", "size_t n", "const spherewarp_options *options", "spherewarp_model **out"}},
    {"fit_parametric", call_fit_parametric, 4, {"const spherewarp_data *data", "int32_t kind", "const spherewarp_options *options", "spherewarp_model **out"}},
    {"fit_harmonic", call_fit_harmonic, 4, {"const spherewarp_data *data", "uint32_t degree", "const spherewarp_options *options", "spherewarp_model **out"}},
    {"fit_local_linear", call_fit_local_linear, 4, {"const spherewarp_data *data", "double bandwidth", "const spherewarp_options *options", "spherewarp_model **out"}},
    {"minimize_roughness", call_minimize_roughness, 4, {"const spherewarp_warp *warp", "uint32_t degree", "const spherewarp_options *options", "spherewarp_model **out"}},
    {"options_set_start", call_options_set_start, 2, {"spherewarp_options *options", "const spherewarp_warp *start"}},
    {"options_set_choices_from", call_options_set_choices_from, 2, {"spherewarp_options *options", "const spherewarp_model *model"}},
    {"model_warp", call_model_warp, 2, {"const spherewarp_model *model", "spherewarp_warp **out"}},
    {"model_kind", call_model_kind, 2, {"const spherewarp_model *model", "int32_t *out"}},
    {"model_stop_reason", call_model_stop_reason, 2, {"const spherewarp_model *model", "int32_t *out"}},
    {"model_warnings", call_model_warnings, 2, {"const spherewarp_model *model", "int32_t *out"}},
    {"model_value", call_model_value, 3, {"const spherewarp_model *model", "int32_t key", "double *out"}},
    {"model_array", call_model_array, 5, {"const spherewarp_model *model", "int32_t key", "double *buffer", "size_t capacity", "size_t *size"}},
    {"model_choice", call_model_choice, 3, {"const spherewarp_model *model", "int32_t choice", "double *out"}},
    {"model_predict", call_model_predict, 5, {"const spherewarp_model *model", "const double *x", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"model_predict_lonlat", call_model_predict_lonlat, 7, {"const spherewarp_model *model", "const double *lon", "const double *lat", "size_t n", "const spherewarp_options *options", "double *to_lon", "double *to_lat"}},
    {"model_predict_velocity", call_model_predict_velocity, 9, {"const spherewarp_model *model", "const double *lon", "const double *lat", "size_t n", "double duration", "double radius", "const spherewarp_options *options", "double *u", "double *v"}},
    {"model_score", call_model_score, 5, {"const spherewarp_model *model", "const spherewarp_data *data", "const spherewarp_options *options", "double *squared_error", "double *angular_error"}},
    {"model_residuals", call_model_residuals, 5, {"const spherewarp_model *model", "const spherewarp_data *data", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"warp_apply", call_warp_apply, 5, {"const spherewarp_warp *warp", "const double *x", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"warp_apply_lonlat", call_warp_apply_lonlat, 7, {"const spherewarp_warp *warp", "const double *lon", "const double *lat", "size_t n", "const spherewarp_options *options", "double *to_lon", "double *to_lat"}},
    {"warp_apply_velocity", call_warp_apply_velocity, 9, {"const spherewarp_warp *warp", "const double *lon", "const double *lat", "size_t n", "double duration", "double radius", "const spherewarp_options *options", "double *u", "double *v"}},
    {"warp_score", call_warp_score, 5, {"const spherewarp_warp *warp", "const spherewarp_data *data", "const spherewarp_options *options", "double *squared_error", "double *angular_error"}},
    {"model_covariance", call_model_covariance, 6, {"const spherewarp_model *model", "const double *x", "size_t n", "int32_t target", "const spherewarp_options *options", "double *out"}},
    {"model_covariance_velocity", call_model_covariance_velocity, 9, {"const spherewarp_model *model", "const double *lon", "const double *lat", "size_t n", "double duration", "double radius", "int32_t target", "const spherewarp_options *options", "double *out"}},
    {"model_draw", call_model_draw, 4, {"const spherewarp_model *model", "uint64_t seed", "const spherewarp_options *options", "spherewarp_warp **out"}},
    {"model_loo_residuals", call_model_loo_residuals, 5, {"const spherewarp_model *model", "const spherewarp_data *data", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"ellipse_from_covariance", call_ellipse_from_covariance, 4, {"const double *covariance", "size_t n", "double level", "double *out"}},
    {"options_set_resistant", call_options_set_resistant, 2, {"spherewarp_options *options", "int32_t resistant"}},
    {"options_set_reflection", call_options_set_reflection, 2, {"spherewarp_options *options", "int32_t reflection"}},
    {"options_set_variance", call_options_set_variance, 2, {"spherewarp_options *options", "int32_t variance"}},
    {"options_set_ellipsoid", call_options_set_ellipsoid, 2, {"spherewarp_options *options", "int32_t ellipsoid"}},
    {"model_parameters", call_model_parameters, 7, {"const spherewarp_model *model", "int32_t column", "double level", "const spherewarp_options *options", "double *buffer", "size_t capacity", "size_t *size"}},
    {"model_parameter_covariance", call_model_parameter_covariance, 5, {"const spherewarp_model *model", "const spherewarp_options *options", "double *buffer", "size_t capacity", "size_t *size"}},
    {"model_pole", call_model_pole, 5, {"const spherewarp_model *model", "int32_t key", "double level", "const spherewarp_options *options", "double *out"}},
    {"model_critical_value", call_model_critical_value, 5, {"const spherewarp_model *model", "uint32_t dimensions", "double level", "const spherewarp_options *options", "double *out"}},
    {"model_ellipses", call_model_ellipses, 6, {"const spherewarp_model *model", "const double *covariance", "size_t n", "double level", "const spherewarp_options *options", "double *out"}},
    {"model_test", call_model_test, 8, {"const spherewarp_model *model", "const spherewarp_model *larger", "const spherewarp_data *data", "const spherewarp_options *options", "double *statistic", "double *freedom", "double *residual_freedom", "double *p_value"}},
    {"data_test_association", call_data_test_association, 5, {"const spherewarp_data *data", "double *statistic", "double *freedom", "double *residual_freedom", "double *p_value"}},
    {"model_cross_validate", call_model_cross_validate, 6, {"const spherewarp_model *model", "const spherewarp_data *data", "const int32_t *folds", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"compare_losses", call_compare_losses, 5, {"const double *losses", "const double *baseline", "size_t n", "double *mean", "double *standard_error"}},
    {"compare_grouped_losses", call_compare_grouped_losses, 6, {"const double *losses", "const double *baseline", "const double *groups", "size_t n", "double *mean", "double *standard_error"}},
    {"model_diagnostic", call_model_diagnostic, 6, {"const spherewarp_model *model", "const spherewarp_data *data", "int32_t diagnostic", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"model_simulate", call_model_simulate, 6, {"const spherewarp_model *model", "const spherewarp_data *data", "size_t n", "uint64_t seed", "const spherewarp_options *options", "double *out"}},
    {"model_strain", call_model_strain, 8, {"const spherewarp_model *model", "const double *lon", "const double *lat", "size_t n", "double duration", "const spherewarp_options *options", "double *values", "double *standard_errors"}},
    {"warp_from_rotation", call_warp_from_rotation, 4, {"double pole_lon", "double pole_lat", "double angle", "spherewarp_warp **out"}},
    {"warp_from_orthogonal", call_warp_from_orthogonal, 2, {"const double *matrix", "spherewarp_warp **out"}},
    {"warp_from_projective", call_warp_from_projective, 2, {"const double *matrix", "spherewarp_warp **out"}},
    {"warp_from_mobius", call_warp_from_mobius, 2, {"const double *matrix", "spherewarp_warp **out"}},
    {"warp_from_twist", call_warp_from_twist, 2, {"double rate", "spherewarp_warp **out"}},
    {"warp_from_field", call_warp_from_field, 4, {"uint32_t degree", "const double *coefficients", "size_t count", "spherewarp_warp **out"}},
    {"warp_from_random", call_warp_from_random, 5, {"uint32_t degree", "uint32_t steps", "double deviation", "uint64_t seed", "spherewarp_warp **out"}},
    {"warp_inverse", call_warp_inverse, 2, {"const spherewarp_warp *warp", "spherewarp_warp **out"}},
    {"warp_compose", call_warp_compose, 3, {"const spherewarp_warp *first", "const spherewarp_warp *second", "spherewarp_warp **out"}},
    {"warp_jacobian", call_warp_jacobian, 5, {"const spherewarp_warp *warp", "const double *x", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"warp_distortion", call_warp_distortion, 5, {"const spherewarp_warp *warp", "const double *x", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"warp_roughness", call_warp_roughness, 4, {"const spherewarp_warp *warp", "int32_t penalty", "const spherewarp_options *options", "double *out"}},
    {"warp_stage_count", call_warp_stage_count, 2, {"const spherewarp_warp *warp", "size_t *out"}},
    {"warp_stage_kind", call_warp_stage_kind, 3, {"const spherewarp_warp *warp", "size_t index", "int32_t *out"}},
    {"warp_stage_parameters", call_warp_stage_parameters, 5, {"const spherewarp_warp *warp", "size_t index", "double *buffer", "size_t capacity", "size_t *size"}},
    {"warp_serialize", call_warp_serialize, 4, {"const spherewarp_warp *warp", "uint8_t *buffer", "size_t capacity", "size_t *size"}},
    {"warp_deserialize", call_warp_deserialize, 3, {"const uint8_t *bytes", "size_t size", "spherewarp_warp **out"}},
    {"warp_save", call_warp_save, 2, {"const spherewarp_warp *warp", "const char *path"}},
    {"warp_load", call_warp_load, 2, {"const char *path", "spherewarp_warp **out"}},
    {"model_serialize", call_model_serialize, 4, {"const spherewarp_model *model", "uint8_t *buffer", "size_t capacity", "size_t *size"}},
    {"model_deserialize", call_model_deserialize, 3, {"const uint8_t *bytes", "size_t size", "spherewarp_model **out"}},
    {"model_save", call_model_save, 2, {"const spherewarp_model *model", "const char *path"}},
    {"model_load", call_model_load, 2, {"const char *path", "spherewarp_model **out"}},
    {"uniform_sample", call_uniform_sample, 3, {"size_t n", "uint64_t seed", "double *out"}},
    {"vmf_sample", call_vmf_sample, 6, {"const double *means", "size_t mean_count", "size_t n", "double concentration", "uint64_t seed", "double *out"}},
    {"vmf_log_density", call_vmf_log_density, 6, {"const double *means", "size_t mean_count", "const double *x", "size_t n", "double concentration", "double *out"}},
    {"vmf_concentration", call_vmf_concentration, 5, {"const double *means", "size_t mean_count", "const double *x", "size_t n", "double *out"}},
    {"warp_simulate", call_warp_simulate, 7, {"const spherewarp_warp *warp", "const double *x", "size_t n", "double concentration", "uint64_t seed", "const spherewarp_options *options", "double *out"}},
    {"table_new", call_table_new, 2, {"int32_t purpose", "spherewarp_table **out"}},
    {"table_add", call_table_add, 3, {"spherewarp_table *table", "const char *name", "const char *axes"}},
    {"table_set_numbers", call_table_set_numbers, 4, {"spherewarp_table *table", "const char *name", "const double *values", "size_t count"}},
    {"table_set_text", call_table_set_text, 3, {"spherewarp_table *table", "const char *name", "const char *cells"}},
    {"table_set_attribute", call_table_set_attribute, 4, {"spherewarp_table *table", "const char *name", "const char *key", "const char *value"}},
    {"table_set_role", call_table_set_role, 3, {"spherewarp_table *table", "int32_t role", "const char *name"}},
    {"table_read", call_table_read, 1, {"spherewarp_table *table"}},
    {"table_text", call_table_text, 6, {"const spherewarp_table *table", "int32_t key", "int32_t role", "char *buffer", "size_t capacity", "size_t *size"}},
    {"table_column", call_table_column, 5, {"const spherewarp_table *table", "int32_t role", "double *buffer", "size_t capacity", "size_t *size"}},
    {"unit_ratio", call_unit_ratio, 3, {"const char *units", "const char *target", "double *out"}},
    {"analyze", call_analyze, 3, {"const spherewarp_observations *observations", "const spherewarp_options *options", "spherewarp_analysis **out"}},
    {"observations_cross_validate", call_observations_cross_validate, 6, {"const spherewarp_observations *observations", "const int32_t *folds", "size_t n", "const spherewarp_options *options", "double *held_out", "double *stations"}},
    {"options_set_setting", call_options_set_setting, 4, {"spherewarp_options *options", "int32_t setting", "const double *values", "size_t count"}},
    {"options_set_settings_from", call_options_set_settings_from, 2, {"spherewarp_options *options", "const spherewarp_analysis *analysis"}},
    {"options_set_analysis_part", call_options_set_analysis_part, 2, {"spherewarp_options *options", "int32_t part"}},
    {"options_set_quality_control", call_options_set_quality_control, 2, {"spherewarp_options *options", "int32_t enabled"}},
    {"options_set_calibration", call_options_set_calibration, 2, {"spherewarp_options *options", "int32_t enabled"}},
    {"flow_from_analysis", call_flow_from_analysis, 6, {"const spherewarp_analysis *analysis", "double level", "const double *times", "size_t time_count", "const spherewarp_options *options", "spherewarp_flow **out"}},
    {"analysis_draw", call_analysis_draw, 7, {"const spherewarp_analysis *analysis", "double level", "const double *times", "size_t time_count", "uint64_t seed", "const spherewarp_options *options", "spherewarp_flow **out"}},
    {"options_set_flow_region", call_options_set_flow_region, 4, {"spherewarp_options *options", "double centre_lon", "double centre_lat", "double angle"}},
    {"analysis_flow_times", call_analysis_flow_times, 8, {"const spherewarp_analysis *analysis", "double level", "double first", "double last", "const spherewarp_options *options", "double *buffer", "size_t capacity", "size_t *size"}},
    {"options_set_background", call_options_set_background, 2, {"spherewarp_options *options", "const spherewarp_flow *background"}},
    {"analysis_increment", call_analysis_increment, 2, {"const spherewarp_analysis *analysis", "spherewarp_analysis **out"}},
    {"observations_from_velocity", call_observations_from_velocity, 7, {"const double *lon", "const double *lat", "const double *u", "const double *v", "size_t n", "double radius", "spherewarp_observations **out"}},
    {"observations_from_radial", call_observations_from_radial, 7, {"const double *lon", "const double *lat", "const double *bearing", "const double *speed", "size_t n", "double radius", "spherewarp_observations **out"}},
    {"observations_from_scalar", call_observations_from_scalar, 7, {"const char *name", "const double *lon", "const double *lat", "const double *values", "size_t n", "double radius", "spherewarp_observations **out"}},
    {"observations_add_covariate", call_observations_add_covariate, 4, {"spherewarp_observations *observations", "const char *name", "const double *values", "size_t n"}},
    {"observations_set_column", call_observations_set_column, 4, {"spherewarp_observations *observations", "int32_t column", "const double *values", "size_t n"}},
    {"observations_join", call_observations_join, 3, {"const spherewarp_observations *first", "const spherewarp_observations *second", "spherewarp_observations **out"}},
    {"observations_rows", call_observations_rows, 3, {"const spherewarp_observations *observations", "size_t *rows", "size_t *sets"}},
    {"observations_vectors", call_observations_vectors, 4, {"const spherewarp_observations *observations", "double *buffer", "size_t capacity", "size_t *size"}},
    {"analysis_predict", call_analysis_predict, 11, {"const spherewarp_analysis *analysis", "int32_t predictand", "const double *lon", "const double *lat", "const double *level", "const double *time", "size_t n", "const double *covariates", "size_t covariate_count", "const spherewarp_options *options", "double *out"}},
    {"analysis_predict_error", call_analysis_predict_error, 12, {"const spherewarp_analysis *analysis", "int32_t predictand", "const double *lon", "const double *lat", "const double *level", "const double *time", "size_t n", "const double *covariates", "size_t covariate_count", "int32_t target", "const spherewarp_options *options", "double *out"}},
    {"analysis_predict_draw", call_analysis_predict_draw, 12, {"const spherewarp_analysis *analysis", "int32_t predictand", "const double *lon", "const double *lat", "const double *level", "const double *time", "size_t n", "const double *covariates", "size_t covariate_count", "uint64_t seed", "const spherewarp_options *options", "double *out"}},
    {"analysis_predict_covariance", call_analysis_predict_covariance, 11, {"const spherewarp_analysis *analysis", "const double *lon", "const double *lat", "const double *level", "const double *time", "size_t n", "const double *covariates", "size_t covariate_count", "int32_t target", "const spherewarp_options *options", "double *out"}},
    {"analysis_strain", call_analysis_strain, 11, {"const spherewarp_analysis *analysis", "const double *lon", "const double *lat", "const double *level", "const double *time", "size_t n", "const double *covariates", "size_t covariate_count", "const spherewarp_options *options", "double *values", "double *standard_errors"}},
    {"analysis_velocity", call_analysis_velocity, 9, {"const spherewarp_analysis *analysis", "const double *lon", "const double *lat", "const double *level", "const double *time", "size_t n", "const spherewarp_options *options", "double *u", "double *v"}},
    {"analysis_covariance", call_analysis_covariance, 9, {"const spherewarp_analysis *analysis", "const double *lon", "const double *lat", "const double *level", "const double *time", "size_t n", "int32_t target", "const spherewarp_options *options", "double *out"}},
    {"analysis_quantity", call_analysis_quantity, 9, {"const spherewarp_analysis *analysis", "int32_t quantity", "const double *lon", "const double *lat", "const double *level", "const double *time", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"analysis_standard_error", call_analysis_standard_error, 9, {"const spherewarp_analysis *analysis", "int32_t quantity", "const double *lon", "const double *lat", "const double *level", "const double *time", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"analysis_observation_covariance", call_analysis_observation_covariance, 5, {"const spherewarp_analysis *analysis", "const spherewarp_observations *observations", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"analysis_score", call_analysis_score, 5, {"const spherewarp_analysis *analysis", "const spherewarp_observations *observations", "int32_t measure", "const spherewarp_options *options", "double *out"}},
    {"analysis_warnings", call_analysis_warnings, 2, {"const spherewarp_analysis *analysis", "int32_t *out"}},
    {"analysis_value", call_analysis_value, 3, {"const spherewarp_analysis *analysis", "int32_t key", "double *out"}},
    {"analysis_array", call_analysis_array, 5, {"const spherewarp_analysis *analysis", "int32_t key", "double *buffer", "size_t capacity", "size_t *size"}},
    {"analysis_name", call_analysis_name, 5, {"const spherewarp_analysis *analysis", "size_t index", "char *buffer", "size_t capacity", "size_t *size"}},
    {"analysis_row_status", call_analysis_row_status, 4, {"const spherewarp_analysis *analysis", "int32_t *buffer", "size_t capacity", "size_t *size"}},
    {"analysis_setting", call_analysis_setting, 5, {"const spherewarp_analysis *analysis", "int32_t setting", "double *buffer", "size_t capacity", "size_t *size"}},
    {"analysis_serialize", call_analysis_serialize, 4, {"const spherewarp_analysis *analysis", "uint8_t *buffer", "size_t capacity", "size_t *size"}},
    {"analysis_deserialize", call_analysis_deserialize, 3, {"const uint8_t *bytes", "size_t size", "spherewarp_analysis **out"}},
    {"analysis_save", call_analysis_save, 2, {"const spherewarp_analysis *analysis", "const char *path"}},
    {"analysis_load", call_analysis_load, 2, {"const char *path", "spherewarp_analysis **out"}},
    {"flow_from_curvilinear", call_flow_from_curvilinear, 11, {"const double *lon", "const double *lat", "size_t x_count", "size_t y_count", "const double *times", "size_t time_count", "const double *u", "const double *v", "double radius", "const spherewarp_options *options", "spherewarp_flow **out"}},
    {"warp_advect_curvilinear", call_warp_advect_curvilinear, 10, {"const spherewarp_warp *warp", "const double *lon", "const double *lat", "size_t x_count", "size_t y_count", "const double *fields", "size_t field_count", "int32_t advection", "const spherewarp_options *options", "double *out"}},
    {"flow_from_grid", call_flow_from_grid, 11, {"const double *lon", "size_t lon_count", "const double *lat", "size_t lat_count", "const double *times", "size_t time_count", "const double *u", "const double *v", "double radius", "const spherewarp_options *options", "spherewarp_flow **out"}},
    {"flow_part", call_flow_part, 3, {"const spherewarp_flow *flow", "int32_t part", "spherewarp_flow **out"}},
    {"flow_add", call_flow_add, 3, {"const spherewarp_flow *first", "const spherewarp_flow *second", "spherewarp_flow **out"}},
    {"flow_scale", call_flow_scale, 3, {"const spherewarp_flow *flow", "double factor", "spherewarp_flow **out"}},
    {"flow_value", call_flow_value, 3, {"const spherewarp_flow *flow", "int32_t key", "double *out"}},
    {"flow_times", call_flow_times, 4, {"const spherewarp_flow *flow", "double *buffer", "size_t capacity", "size_t *size"}},
    {"flow_serialize", call_flow_serialize, 4, {"const spherewarp_flow *flow", "uint8_t *buffer", "size_t capacity", "size_t *size"}},
    {"flow_deserialize", call_flow_deserialize, 3, {"const uint8_t *bytes", "size_t size", "spherewarp_flow **out"}},
    {"flow_save", call_flow_save, 2, {"const spherewarp_flow *flow", "const char *path"}},
    {"flow_load", call_flow_load, 2, {"const char *path", "spherewarp_flow **out"}},
    {"flow_warp", call_flow_warp, 5, {"const spherewarp_flow *flow", "double start", "double end", "const spherewarp_options *options", "spherewarp_warp **out"}},
    {"flow_trajectories", call_flow_trajectories, 10, {"const spherewarp_flow *flow", "const double *lon", "const double *lat", "size_t n", "double start", "const double *times", "size_t time_count", "const spherewarp_options *options", "double *to_lon", "double *to_lat"}},
    {"warp_advect", call_warp_advect, 10, {"const spherewarp_warp *warp", "const double *lon", "size_t lon_count", "const double *lat", "size_t lat_count", "const double *fields", "size_t field_count", "int32_t advection", "const spherewarp_options *options", "double *out"}},
    {"warp_lyapunov_on_grid", call_warp_lyapunov_on_grid, 8, {"const spherewarp_warp *warp", "const double *lon", "size_t lon_count", "const double *lat", "size_t lat_count", "double duration", "const spherewarp_options *options", "double *out"}},
    {"options_set_flow_max_degree", call_options_set_flow_max_degree, 2, {"spherewarp_options *options", "uint32_t degree"}},
    {"options_set_flow_allowed_error", call_options_set_flow_allowed_error, 2, {"spherewarp_options *options", "double error"}},
    {"options_set_flow_part", call_options_set_flow_part, 2, {"spherewarp_options *options", "int32_t part"}},
    {"options_set_flow_tolerance", call_options_set_flow_tolerance, 2, {"spherewarp_options *options", "double tolerance"}},
    {"options_set_flow_extrapolation", call_options_set_flow_extrapolation, 2, {"spherewarp_options *options", "int32_t enabled"}},
    {"flow_paths", call_flow_paths, 12, {"const spherewarp_flow *flow", "const double *lon", "const double *lat", "const double *start", "const double *end", "size_t n", "const double *times", "size_t time_count", "const spherewarp_options *options", "double *to_lon", "double *to_lat", "double *endings"}},
    {"sample_grid", call_sample_grid, 13, {"const double *lon", "size_t lon_count", "const double *lat", "size_t lat_count", "const double *times", "size_t time_count", "const double *field", "const double *at_lon", "const double *at_lat", "const double *at_time", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"sample_curvilinear", call_sample_curvilinear, 13, {"const double *lon", "const double *lat", "size_t x_count", "size_t y_count", "const double *times", "size_t time_count", "const double *field", "const double *at_lon", "const double *at_lat", "const double *at_time", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"velocity_from_tracks", call_velocity_from_tracks, 10, {"const double *lon", "const double *lat", "const double *time", "const double *track", "const double *position_error", "size_t n", "double radius", "double *u", "double *v", "double *sigma"}},
    {"flow_velocity", call_flow_velocity, 8, {"const spherewarp_flow *flow", "const double *lon", "const double *lat", "size_t n", "double time", "const spherewarp_options *options", "double *u", "double *v"}},
    {"flow_quantity", call_flow_quantity, 8, {"const spherewarp_flow *flow", "int32_t quantity", "const double *lon", "const double *lat", "size_t n", "double time", "const spherewarp_options *options", "double *out"}},
    {"flow_velocity_on_grid", call_flow_velocity_on_grid, 9, {"const spherewarp_flow *flow", "const double *lon", "size_t lon_count", "const double *lat", "size_t lat_count", "double time", "const spherewarp_options *options", "double *u", "double *v"}},
    {"flow_quantity_on_grid", call_flow_quantity_on_grid, 9, {"const spherewarp_flow *flow", "int32_t quantity", "const double *lon", "size_t lon_count", "const double *lat", "size_t lat_count", "double time", "const spherewarp_options *options", "double *out"}},
    {"flow_spectrum", call_flow_spectrum, 6, {"const spherewarp_flow *flow", "double time", "uint32_t degree", "const spherewarp_options *options", "double *rotational", "double *divergent"}},
    {"boundaries_from_lines", call_boundaries_from_lines, 5, {"const double *lon", "const double *lat", "size_t n", "int32_t kind", "spherewarp_boundaries **out"}},
    {"boundaries_from_mask", call_boundaries_from_mask, 6, {"const double *lon", "size_t lon_count", "const double *lat", "size_t lat_count", "const double *land", "spherewarp_boundaries **out"}},
    {"boundaries_from_curvilinear_mask", call_boundaries_from_curvilinear_mask, 6, {"const double *lon", "const double *lat", "size_t x_count", "size_t y_count", "const double *land", "spherewarp_boundaries **out"}},
    {"boundaries_join", call_boundaries_join, 3, {"const spherewarp_boundaries *first", "const spherewarp_boundaries *second", "spherewarp_boundaries **out"}},
    {"boundaries_count", call_boundaries_count, 3, {"const spherewarp_boundaries *boundaries", "size_t *lines", "size_t *regions"}},
    {"boundaries_corners", call_boundaries_corners, 4, {"const spherewarp_boundaries *boundaries", "double *buffer", "size_t capacity", "size_t *size"}},
    {"boundaries_locate", call_boundaries_locate, 6, {"const spherewarp_boundaries *boundaries", "const double *lon", "const double *lat", "size_t n", "double *region", "double *distance"}},
    {"model_region", call_model_region, 3, {"const spherewarp_model *model", "uint32_t region", "spherewarp_model **out"}},
    {"model_relative_pole", call_model_relative_pole, 7, {"const spherewarp_model *model", "uint32_t moving", "uint32_t fixed", "int32_t key", "double level", "const spherewarp_options *options", "double *out"}},
    {"model_relative_rotation", call_model_relative_rotation, 6, {"const spherewarp_model *model", "uint32_t moving", "uint32_t fixed", "const spherewarp_options *options", "double *vector", "double *matrix"}},
    {"model_test_regions", call_model_test_regions, 8, {"const spherewarp_model *model", "uint32_t first", "uint32_t second", "const spherewarp_options *options", "double *statistic", "double *freedom", "double *residual_freedom", "double *p_value"}},
    {"model_slip", call_model_slip, 6, {"const spherewarp_model *model", "const double *lon", "const double *lat", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"boundaries_serialize", call_boundaries_serialize, 4, {"const spherewarp_boundaries *boundaries", "uint8_t *buffer", "size_t capacity", "size_t *size"}},
    {"boundaries_deserialize", call_boundaries_deserialize, 3, {"const uint8_t *bytes", "size_t size", "spherewarp_boundaries **out"}},
    {"boundaries_save", call_boundaries_save, 2, {"const spherewarp_boundaries *boundaries", "const char *path"}},
    {"boundaries_load", call_boundaries_load, 2, {"const char *path", "spherewarp_boundaries **out"}},
    {"options_set_boundaries", call_options_set_boundaries, 2, {"spherewarp_options *options", "const spherewarp_boundaries *boundaries"}},
    {"flow_with_boundaries", call_flow_with_boundaries, 3, {"const spherewarp_flow *flow", "const spherewarp_boundaries *boundaries", "spherewarp_flow **out"}},
    {"analysis_boundaries", call_analysis_boundaries, 2, {"const spherewarp_analysis *analysis", "spherewarp_boundaries **out"}},
    {"flow_boundaries", call_flow_boundaries, 2, {"const spherewarp_flow *flow", "spherewarp_boundaries **out"}},
    {"model_boundaries", call_model_boundaries, 2, {"const spherewarp_model *model", "spherewarp_boundaries **out"}},
    {"hypersphere_fit_auto", call_hypersphere_fit_auto, 7, {"const double *x", "const double *y", "const double *weights", "size_t dimension", "size_t n", "const spherewarp_options *options", "spherewarp_hyperwarp **out"}},
    {"hypersphere_fit", call_hypersphere_fit, 9, {"const double *x", "const double *y", "const double *weights", "size_t dimension", "size_t n", "double lambda", "uint32_t degree", "const spherewarp_options *options", "spherewarp_hyperwarp **out"}},
    {"hypersphere_fit_parametric", call_hypersphere_fit_parametric, 8, {"const double *x", "const double *y", "const double *weights", "size_t dimension", "size_t n", "int32_t kind", "const spherewarp_options *options", "spherewarp_hyperwarp **out"}},
    {"hypersphere_vmf_sample", call_hypersphere_vmf_sample, 7, {"const double *means", "size_t mean_count", "size_t dimension", "size_t n", "double concentration", "uint64_t seed", "double *out"}},
    {"hypersphere_vmf_log_density", call_hypersphere_vmf_log_density, 7, {"const double *means", "size_t mean_count", "const double *x", "size_t dimension", "size_t n", "double concentration", "double *out"}},
    {"hypersphere_vmf_concentration", call_hypersphere_vmf_concentration, 6, {"const double *means", "size_t mean_count", "const double *x", "size_t dimension", "size_t n", "double *out"}},
    {"hyperwarp_from_matrix", call_hyperwarp_from_matrix, 3, {"const double *matrix", "size_t dimension", "spherewarp_hyperwarp **out"}},
    {"hyperwarp_inverse", call_hyperwarp_inverse, 2, {"const spherewarp_hyperwarp *warp", "spherewarp_hyperwarp **out"}},
    {"hyperwarp_apply", call_hyperwarp_apply, 6, {"const spherewarp_hyperwarp *warp", "const double *x", "size_t dimension", "size_t n", "const spherewarp_options *options", "double *out"}},
    {"hyperwarp_roughness", call_hyperwarp_roughness, 5, {"const spherewarp_hyperwarp *warp", "int32_t penalty", "const spherewarp_options *options", "double *roughness", "double *standard_error"}},
    {"hyperwarp_dimension", call_hyperwarp_dimension, 2, {"const spherewarp_hyperwarp *warp", "size_t *out"}},
    {"hyperwarp_matrix", call_hyperwarp_matrix, 4, {"const spherewarp_hyperwarp *warp", "double *buffer", "size_t capacity", "size_t *size"}},
    {"hyperwarp_kind", call_hyperwarp_kind, 2, {"const spherewarp_hyperwarp *warp", "int32_t *out"}},
    {"hyperwarp_warnings", call_hyperwarp_warnings, 2, {"const spherewarp_hyperwarp *warp", "int32_t *out"}},
    {"hyperwarp_value", call_hyperwarp_value, 3, {"const spherewarp_hyperwarp *warp", "int32_t key", "double *out"}},
    {"hyperwarp_serialize", call_hyperwarp_serialize, 4, {"const spherewarp_hyperwarp *warp", "uint8_t *buffer", "size_t capacity", "size_t *size"}},
    {"hyperwarp_deserialize", call_hyperwarp_deserialize, 3, {"const uint8_t *bytes", "size_t size", "spherewarp_hyperwarp **out"}},
    {"hyperwarp_save", call_hyperwarp_save, 2, {"const spherewarp_hyperwarp *warp", "const char *path"}},
    {"hyperwarp_load", call_hyperwarp_load, 2, {"const char *path", "spherewarp_hyperwarp **out"}},
    {"images_from_grid", call_images_from_grid, 8, {"const double *lon", "size_t lon_count", "const double *lat", "size_t lat_count", "const double *times", "size_t time_count", "const double *frames", "spherewarp_images **out"}},
    {"images_from_curvilinear", call_images_from_curvilinear, 8, {"const double *lon", "const double *lat", "size_t x_count", "size_t y_count", "const double *times", "size_t time_count", "const double *frames", "spherewarp_images **out"}},
    {"images_from_points", call_images_from_points, 8, {"const double *lon", "const double *lat", "size_t n", "const double *times", "size_t time_count", "const double *frames", "const spherewarp_options *options", "spherewarp_images **out"}},
    {"track", call_track, 5, {"const spherewarp_images *images", "double radius", "const spherewarp_options *options", "spherewarp_analysis **motion", "spherewarp_observations **vectors"}},
    {"nowcast", call_nowcast, 7, {"const spherewarp_analysis *analysis", "const spherewarp_images *images", "const double *times", "size_t time_count", "size_t node_count", "const spherewarp_options *options", "double *out"}},
    {"nowcast_draw", call_nowcast_draw, 8, {"const spherewarp_analysis *analysis", "const spherewarp_images *images", "const double *times", "size_t time_count", "size_t node_count", "uint64_t seed", "const spherewarp_options *options", "double *out"}},
    {"nowcast_probability", call_nowcast_probability, 10, {"const spherewarp_analysis *analysis", "const spherewarp_images *images", "const double *times", "size_t time_count", "size_t node_count", "double threshold", "uint32_t members", "uint64_t seed", "const spherewarp_options *options", "double *out"}},
    {"register", call_register, 6, {"const spherewarp_images *moving", "const spherewarp_images *fixed", "const spherewarp_data *landmarks", "double lambda", "const spherewarp_options *options", "spherewarp_model **out"}},
    {"warp_carry", call_warp_carry, 9, {"const spherewarp_warp *warp", "const spherewarp_images *images", "const double *lon", "const double *lat", "size_t n", "size_t frame_count", "int32_t resampling", "const spherewarp_options *options", "double *out"}},
    {0}};
const char *const functions_without_status[] = {
    "version",
    "last_error",
    "warning_message",
    "data_free",
    "options_free",
    "model_free",
    "parameter_name",
    "warp_free",
    "table_free",
    "analysis_free",
    "observations_free",
    "analysis_warning_message",
    "flow_free",
    "boundaries_free",
    "hyperwarp_free",
    "images_free",
    0};
const struct constant constants[] = {
    {"SPHEREWARP_OK", SPHEREWARP_OK},
    {"SPHEREWARP_ERROR_INVALID_ARGUMENT", SPHEREWARP_ERROR_INVALID_ARGUMENT},
    {"SPHEREWARP_ERROR_INVALID_DATA", SPHEREWARP_ERROR_INVALID_DATA},
    {"SPHEREWARP_ERROR_NOT_INVERTIBLE", SPHEREWARP_ERROR_NOT_INVERTIBLE},
    {"SPHEREWARP_ERROR_UNAVAILABLE", SPHEREWARP_ERROR_UNAVAILABLE},
    {"SPHEREWARP_ERROR_LIMIT_EXCEEDED", SPHEREWARP_ERROR_LIMIT_EXCEEDED},
    {"SPHEREWARP_ERROR_OUT_OF_MEMORY", SPHEREWARP_ERROR_OUT_OF_MEMORY},
    {"SPHEREWARP_ERROR_CANCELLED", SPHEREWARP_ERROR_CANCELLED},
    {"SPHEREWARP_ERROR_IO", SPHEREWARP_ERROR_IO},
    {"SPHEREWARP_ERROR_BAD_FORMAT", SPHEREWARP_ERROR_BAD_FORMAT},
    {"SPHEREWARP_ERROR_NEWER_FORMAT", SPHEREWARP_ERROR_NEWER_FORMAT},
    {"SPHEREWARP_ERROR_BUFFER_TOO_SMALL", SPHEREWARP_ERROR_BUFFER_TOO_SMALL},
    {"SPHEREWARP_ERROR_INTERNAL", SPHEREWARP_ERROR_INTERNAL},
    {"SPHEREWARP_MODEL_ROTATION", SPHEREWARP_MODEL_ROTATION},
    {"SPHEREWARP_MODEL_PROJECTIVE", SPHEREWARP_MODEL_PROJECTIVE},
    {"SPHEREWARP_MODEL_MOBIUS", SPHEREWARP_MODEL_MOBIUS},
    {"SPHEREWARP_MODEL_LOCAL_LINEAR", SPHEREWARP_MODEL_LOCAL_LINEAR},
    {"SPHEREWARP_MODEL_PENALIZED", SPHEREWARP_MODEL_PENALIZED},
    {"SPHEREWARP_MODEL_AUTO", SPHEREWARP_MODEL_AUTO},
    {"SPHEREWARP_MODEL_HARMONIC", SPHEREWARP_MODEL_HARMONIC},
    {"SPHEREWARP_MODEL_REGIONS", SPHEREWARP_MODEL_REGIONS},
    {"SPHEREWARP_MODEL_REGISTRATION", SPHEREWARP_MODEL_REGISTRATION},
    {"SPHEREWARP_WARNING_NOT_CONVERGED", SPHEREWARP_WARNING_NOT_CONVERGED},
    {"SPHEREWARP_WARNING_NOT_UNIQUE", SPHEREWARP_WARNING_NOT_UNIQUE},
    {"SPHEREWARP_WARNING_DISTORTED", SPHEREWARP_WARNING_DISTORTED},
    {"SPHEREWARP_WARNING_GRID_EDGE", SPHEREWARP_WARNING_GRID_EDGE},
    {"SPHEREWARP_WARNING_DEGREE_TOO_LOW", SPHEREWARP_WARNING_DEGREE_TOO_LOW},
    {"SPHEREWARP_WARNING_POOR_FIT", SPHEREWARP_WARNING_POOR_FIT},
    {"SPHEREWARP_WARNING_FEW_PAIRS", SPHEREWARP_WARNING_FEW_PAIRS},
    {"SPHEREWARP_WARNING_UNEVEN_WEIGHTS", SPHEREWARP_WARNING_UNEVEN_WEIGHTS},
    {"SPHEREWARP_WARNING_FOLDING", SPHEREWARP_WARNING_FOLDING},
    {"SPHEREWARP_WARNING_OUTLIERS", SPHEREWARP_WARNING_OUTLIERS},
    {"SPHEREWARP_WARNING_ROWS_DOUBTED", SPHEREWARP_WARNING_ROWS_DOUBTED},
    {"SPHEREWARP_WARNING_MISFIT", SPHEREWARP_WARNING_MISFIT},
    {"SPHEREWARP_WARNING_NO_ASSOCIATION", SPHEREWARP_WARNING_NO_ASSOCIATION},
    {"SPHEREWARP_WARNING_MIRRORED", SPHEREWARP_WARNING_MIRRORED},
    {"SPHEREWARP_WARNING_SPATIAL_CORRELATION", SPHEREWARP_WARNING_SPATIAL_CORRELATION},
    {"SPHEREWARP_VALUE_OBJECTIVE", SPHEREWARP_VALUE_OBJECTIVE},
    {"SPHEREWARP_VALUE_ROUGHNESS", SPHEREWARP_VALUE_ROUGHNESS},
    {"SPHEREWARP_VALUE_TRAINING_ERROR", SPHEREWARP_VALUE_TRAINING_ERROR},
    {"SPHEREWARP_VALUE_CONCENTRATION", SPHEREWARP_VALUE_CONCENTRATION},
    {"SPHEREWARP_VALUE_ITERATIONS", SPHEREWARP_VALUE_ITERATIONS},
    {"SPHEREWARP_VALUE_ROWS_USED", SPHEREWARP_VALUE_ROWS_USED},
    {"SPHEREWARP_VALUE_ROWS_LEFT_OUT", SPHEREWARP_VALUE_ROWS_LEFT_OUT},
    {"SPHEREWARP_VALUE_LOG_LIKELIHOOD", SPHEREWARP_VALUE_LOG_LIKELIHOOD},
    {"SPHEREWARP_VALUE_LAMBDA", SPHEREWARP_VALUE_LAMBDA},
    {"SPHEREWARP_VALUE_DEGREE", SPHEREWARP_VALUE_DEGREE},
    {"SPHEREWARP_VALUE_PENALTY", SPHEREWARP_VALUE_PENALTY},
    {"SPHEREWARP_VALUE_DEGREES_OF_FREEDOM", SPHEREWARP_VALUE_DEGREES_OF_FREEDOM},
    {"SPHEREWARP_VALUE_LOG_MARGINAL_LIKELIHOOD", SPHEREWARP_VALUE_LOG_MARGINAL_LIKELIHOOD},
    {"SPHEREWARP_VALUE_DURATION", SPHEREWARP_VALUE_DURATION},
    {"SPHEREWARP_VALUE_RADIUS", SPHEREWARP_VALUE_RADIUS},
    {"SPHEREWARP_VALUE_POLE_LONGITUDE", SPHEREWARP_VALUE_POLE_LONGITUDE},
    {"SPHEREWARP_VALUE_POLE_LATITUDE", SPHEREWARP_VALUE_POLE_LATITUDE},
    {"SPHEREWARP_VALUE_ROTATION_ANGLE", SPHEREWARP_VALUE_ROTATION_ANGLE},
    {"SPHEREWARP_VALUE_BANDWIDTH", SPHEREWARP_VALUE_BANDWIDTH},
    {"SPHEREWARP_VALUE_VALIDATION_ERROR", SPHEREWARP_VALUE_VALIDATION_ERROR},
    {"SPHEREWARP_VALUE_ANALYSED", SPHEREWARP_VALUE_ANALYSED},
    {"SPHEREWARP_VALUE_RESIDUAL_DEGREES_OF_FREEDOM", SPHEREWARP_VALUE_RESIDUAL_DEGREES_OF_FREEDOM},
    {"SPHEREWARP_VALUE_SIGMA", SPHEREWARP_VALUE_SIGMA},
    {"SPHEREWARP_VALUE_LIKELIHOOD_PARAMETERS", SPHEREWARP_VALUE_LIKELIHOOD_PARAMETERS},
    {"SPHEREWARP_VALUE_AIC", SPHEREWARP_VALUE_AIC},
    {"SPHEREWARP_VALUE_CHI_SQUARE", SPHEREWARP_VALUE_CHI_SQUARE},
    {"SPHEREWARP_VALUE_REDUCED_CHI_SQUARE", SPHEREWARP_VALUE_REDUCED_CHI_SQUARE},
    {"SPHEREWARP_VALUE_ROWS_DOUBTED", SPHEREWARP_VALUE_ROWS_DOUBTED},
    {"SPHEREWARP_VALUE_REFLECTED", SPHEREWARP_VALUE_REFLECTED},
    {"SPHEREWARP_VALUE_RIGID_PROBABILITY", SPHEREWARP_VALUE_RIGID_PROBABILITY},
    {"SPHEREWARP_VALUE_ASSOCIATION_P_VALUE", SPHEREWARP_VALUE_ASSOCIATION_P_VALUE},
    {"SPHEREWARP_VALUE_SPATIAL_P_VALUE", SPHEREWARP_VALUE_SPATIAL_P_VALUE},
    {"SPHEREWARP_VALUE_ELLIPSOID", SPHEREWARP_VALUE_ELLIPSOID},
    {"SPHEREWARP_VALUE_SECOND_ORDER_LAMBDA", SPHEREWARP_VALUE_SECOND_ORDER_LAMBDA},
    {"SPHEREWARP_VALUE_SECOND_ORDER_ROUGHNESS", SPHEREWARP_VALUE_SECOND_ORDER_ROUGHNESS},
    {"SPHEREWARP_VALUE_CORRELATION", SPHEREWARP_VALUE_CORRELATION},
    {"SPHEREWARP_VALUE_CORRELATION_BEFORE", SPHEREWARP_VALUE_CORRELATION_BEFORE},
    {"SPHEREWARP_VALUE_DIFFERENCE", SPHEREWARP_VALUE_DIFFERENCE},
    {"SPHEREWARP_VALUE_DIFFERENCE_BEFORE", SPHEREWARP_VALUE_DIFFERENCE_BEFORE},
    {"SPHEREWARP_VALUE_DISPLACEMENT", SPHEREWARP_VALUE_DISPLACEMENT},
    {"SPHEREWARP_ARRAY_TRACE", SPHEREWARP_ARRAY_TRACE},
    {"SPHEREWARP_ARRAY_PARAMETERS", SPHEREWARP_ARRAY_PARAMETERS},
    {"SPHEREWARP_ARRAY_TUNING_LAMBDA", SPHEREWARP_ARRAY_TUNING_LAMBDA},
    {"SPHEREWARP_ARRAY_TUNING_DEGREE", SPHEREWARP_ARRAY_TUNING_DEGREE},
    {"SPHEREWARP_ARRAY_TUNING_ERROR", SPHEREWARP_ARRAY_TUNING_ERROR},
    {"SPHEREWARP_ARRAY_TUNING_STANDARD_ERROR", SPHEREWARP_ARRAY_TUNING_STANDARD_ERROR},
    {"SPHEREWARP_ARRAY_DIVERGENT_POWER", SPHEREWARP_ARRAY_DIVERGENT_POWER},
    {"SPHEREWARP_ARRAY_ROTATIONAL_POWER", SPHEREWARP_ARRAY_ROTATIONAL_POWER},
    {"SPHEREWARP_ARRAY_DOUBTED_ROWS", SPHEREWARP_ARRAY_DOUBTED_ROWS},
    {"SPHEREWARP_ARRAY_OUTLIER_ROWS", SPHEREWARP_ARRAY_OUTLIER_ROWS},
    {"SPHEREWARP_ARRAY_REGIONS", SPHEREWARP_ARRAY_REGIONS},
    {"SPHEREWARP_ARRAY_TUNING_SECOND_ORDER", SPHEREWARP_ARRAY_TUNING_SECOND_ORDER},
    {"SPHEREWARP_STOP_CONVERGED", SPHEREWARP_STOP_CONVERGED},
    {"SPHEREWARP_STOP_ITERATION_LIMIT", SPHEREWARP_STOP_ITERATION_LIMIT},
    {"SPHEREWARP_STOP_STALLED", SPHEREWARP_STOP_STALLED},
    {"SPHEREWARP_STOP_SIZE_LIMIT", SPHEREWARP_STOP_SIZE_LIMIT},
    {"SPHEREWARP_SOLVER_GAUSS_NEWTON", SPHEREWARP_SOLVER_GAUSS_NEWTON},
    {"SPHEREWARP_SOLVER_GRADIENT_ASCENT", SPHEREWARP_SOLVER_GRADIENT_ASCENT},
    {"SPHEREWARP_VARIANCE_MODEL", SPHEREWARP_VARIANCE_MODEL},
    {"SPHEREWARP_VARIANCE_RESCALED", SPHEREWARP_VARIANCE_RESCALED},
    {"SPHEREWARP_VARIANCE_SANDWICH", SPHEREWARP_VARIANCE_SANDWICH},
    {"SPHEREWARP_VARIANCE_SPATIAL", SPHEREWARP_VARIANCE_SPATIAL},
    {"SPHEREWARP_PARAMETRIC_ROTATION", SPHEREWARP_PARAMETRIC_ROTATION},
    {"SPHEREWARP_PARAMETRIC_PROJECTIVE", SPHEREWARP_PARAMETRIC_PROJECTIVE},
    {"SPHEREWARP_PARAMETRIC_MOBIUS", SPHEREWARP_PARAMETRIC_MOBIUS},
    {"SPHEREWARP_CHOICE_DEGREE", SPHEREWARP_CHOICE_DEGREE},
    {"SPHEREWARP_CHOICE_ZOOM", SPHEREWARP_CHOICE_ZOOM},
    {"SPHEREWARP_CHOICE_ZOOM_LONGITUDE", SPHEREWARP_CHOICE_ZOOM_LONGITUDE},
    {"SPHEREWARP_CHOICE_ZOOM_LATITUDE", SPHEREWARP_CHOICE_ZOOM_LATITUDE},
    {"SPHEREWARP_CHOICE_SMOOTHNESS", SPHEREWARP_CHOICE_SMOOTHNESS},
    {"SPHEREWARP_CHOICE_OFFSET", SPHEREWARP_CHOICE_OFFSET},
    {"SPHEREWARP_CHOICE_DIVERGENT_SCALE", SPHEREWARP_CHOICE_DIVERGENT_SCALE},
    {"SPHEREWARP_CHOICE_ROTATIONAL_SCALE", SPHEREWARP_CHOICE_ROTATIONAL_SCALE},
    {"SPHEREWARP_CHOICE_MOBIUS_SCALE", SPHEREWARP_CHOICE_MOBIUS_SCALE},
    {"SPHEREWARP_CHOICE_ZONAL_SCALE", SPHEREWARP_CHOICE_ZONAL_SCALE},
    {"SPHEREWARP_CHOICE_NOISE", SPHEREWARP_CHOICE_NOISE},
    {"SPHEREWARP_CHOICE_MOBIUS_BASE", SPHEREWARP_CHOICE_MOBIUS_BASE},
    {"SPHEREWARP_CHOICE_TRAVEL_RATE", SPHEREWARP_CHOICE_TRAVEL_RATE},
    {"SPHEREWARP_CHOICE_OVERTONE_SCALE", SPHEREWARP_CHOICE_OVERTONE_SCALE},
    {"SPHEREWARP_DIAGNOSTIC_LEVERAGE", SPHEREWARP_DIAGNOSTIC_LEVERAGE},
    {"SPHEREWARP_DIAGNOSTIC_COOK_DISTANCE", SPHEREWARP_DIAGNOSTIC_COOK_DISTANCE},
    {"SPHEREWARP_DIAGNOSTIC_P_VALUE", SPHEREWARP_DIAGNOSTIC_P_VALUE},
    {"SPHEREWARP_PARAMETER_ESTIMATE", SPHEREWARP_PARAMETER_ESTIMATE},
    {"SPHEREWARP_PARAMETER_STANDARD_ERROR", SPHEREWARP_PARAMETER_STANDARD_ERROR},
    {"SPHEREWARP_PARAMETER_STATISTIC", SPHEREWARP_PARAMETER_STATISTIC},
    {"SPHEREWARP_PARAMETER_P_VALUE", SPHEREWARP_PARAMETER_P_VALUE},
    {"SPHEREWARP_PARAMETER_LOWER", SPHEREWARP_PARAMETER_LOWER},
    {"SPHEREWARP_PARAMETER_UPPER", SPHEREWARP_PARAMETER_UPPER},
    {"SPHEREWARP_POLE_LONGITUDE", SPHEREWARP_POLE_LONGITUDE},
    {"SPHEREWARP_POLE_LATITUDE", SPHEREWARP_POLE_LATITUDE},
    {"SPHEREWARP_POLE_RATE", SPHEREWARP_POLE_RATE},
    {"SPHEREWARP_POLE_RATE_STANDARD_ERROR", SPHEREWARP_POLE_RATE_STANDARD_ERROR},
    {"SPHEREWARP_POLE_RATE_LOWER", SPHEREWARP_POLE_RATE_LOWER},
    {"SPHEREWARP_POLE_RATE_UPPER", SPHEREWARP_POLE_RATE_UPPER},
    {"SPHEREWARP_POLE_MAJOR", SPHEREWARP_POLE_MAJOR},
    {"SPHEREWARP_POLE_MINOR", SPHEREWARP_POLE_MINOR},
    {"SPHEREWARP_POLE_AZIMUTH", SPHEREWARP_POLE_AZIMUTH},
    {"SPHEREWARP_POLE_REGION_MAJOR", SPHEREWARP_POLE_REGION_MAJOR},
    {"SPHEREWARP_POLE_REGION_MIDDLE", SPHEREWARP_POLE_REGION_MIDDLE},
    {"SPHEREWARP_POLE_REGION_MINOR", SPHEREWARP_POLE_REGION_MINOR},
    {"SPHEREWARP_SLIP_LONGITUDE", SPHEREWARP_SLIP_LONGITUDE},
    {"SPHEREWARP_SLIP_LATITUDE", SPHEREWARP_SLIP_LATITUDE},
    {"SPHEREWARP_SLIP_STRIKE", SPHEREWARP_SLIP_STRIKE},
    {"SPHEREWARP_SLIP_LEFT", SPHEREWARP_SLIP_LEFT},
    {"SPHEREWARP_SLIP_RIGHT", SPHEREWARP_SLIP_RIGHT},
    {"SPHEREWARP_SLIP_RIGHT_LATERAL", SPHEREWARP_SLIP_RIGHT_LATERAL},
    {"SPHEREWARP_SLIP_OPENING", SPHEREWARP_SLIP_OPENING},
    {"SPHEREWARP_SLIP_RIGHT_LATERAL_ERROR", SPHEREWARP_SLIP_RIGHT_LATERAL_ERROR},
    {"SPHEREWARP_SLIP_OPENING_ERROR", SPHEREWARP_SLIP_OPENING_ERROR},
    {"SPHEREWARP_SLIP_CORRELATION", SPHEREWARP_SLIP_CORRELATION},
    {"SPHEREWARP_TARGET_MEAN", SPHEREWARP_TARGET_MEAN},
    {"SPHEREWARP_TARGET_OBSERVATION", SPHEREWARP_TARGET_OBSERVATION},
    {"SPHEREWARP_ELLIPSOID_SPHERE", SPHEREWARP_ELLIPSOID_SPHERE},
    {"SPHEREWARP_ELLIPSOID_WGS84", SPHEREWARP_ELLIPSOID_WGS84},
    {"SPHEREWARP_ELLIPSOID_GRS80", SPHEREWARP_ELLIPSOID_GRS80},
    {"SPHEREWARP_STRAIN_EAST", SPHEREWARP_STRAIN_EAST},
    {"SPHEREWARP_STRAIN_CROSS", SPHEREWARP_STRAIN_CROSS},
    {"SPHEREWARP_STRAIN_NORTH", SPHEREWARP_STRAIN_NORTH},
    {"SPHEREWARP_STRAIN_ROTATION", SPHEREWARP_STRAIN_ROTATION},
    {"SPHEREWARP_STRAIN_DILATATION", SPHEREWARP_STRAIN_DILATATION},
    {"SPHEREWARP_STRAIN_MAX_SHEAR", SPHEREWARP_STRAIN_MAX_SHEAR},
    {"SPHEREWARP_STRAIN_GREATEST", SPHEREWARP_STRAIN_GREATEST},
    {"SPHEREWARP_STRAIN_LEAST", SPHEREWARP_STRAIN_LEAST},
    {"SPHEREWARP_STRAIN_AZIMUTH", SPHEREWARP_STRAIN_AZIMUTH},
    {"SPHEREWARP_STRAIN_MAGNITUDE", SPHEREWARP_STRAIN_MAGNITUDE},
    {"SPHEREWARP_STAGE_ORTHOGONAL", SPHEREWARP_STAGE_ORTHOGONAL},
    {"SPHEREWARP_STAGE_PROJECTIVE", SPHEREWARP_STAGE_PROJECTIVE},
    {"SPHEREWARP_STAGE_MOBIUS", SPHEREWARP_STAGE_MOBIUS},
    {"SPHEREWARP_STAGE_TWIST", SPHEREWARP_STAGE_TWIST},
    {"SPHEREWARP_STAGE_FIELD", SPHEREWARP_STAGE_FIELD},
    {"SPHEREWARP_STAGE_INVERSE_FIELD", SPHEREWARP_STAGE_INVERSE_FIELD},
    {"SPHEREWARP_STAGE_FLOW", SPHEREWARP_STAGE_FLOW},
    {"SPHEREWARP_STAGE_INVERSE_FLOW", SPHEREWARP_STAGE_INVERSE_FLOW},
    {"SPHEREWARP_STAGE_LAYERED_FLOW", SPHEREWARP_STAGE_LAYERED_FLOW},
    {"SPHEREWARP_STAGE_INVERSE_LAYERED_FLOW", SPHEREWARP_STAGE_INVERSE_LAYERED_FLOW},
    {"SPHEREWARP_PENALTY_R", SPHEREWARP_PENALTY_R},
    {"SPHEREWARP_PENALTY_Q", SPHEREWARP_PENALTY_Q},
    {"SPHEREWARP_PENALTY_SECOND_ORDER", SPHEREWARP_PENALTY_SECOND_ORDER},
    {"SPHEREWARP_PURPOSE_ANALYSIS", SPHEREWARP_PURPOSE_ANALYSIS},
    {"SPHEREWARP_PURPOSE_FIT", SPHEREWARP_PURPOSE_FIT},
    {"SPHEREWARP_PURPOSE_GRID", SPHEREWARP_PURPOSE_GRID},
    {"SPHEREWARP_PURPOSE_PLACES", SPHEREWARP_PURPOSE_PLACES},
    {"SPHEREWARP_PURPOSE_QUERY", SPHEREWARP_PURPOSE_QUERY},
    {"SPHEREWARP_PURPOSE_VELOCITY", SPHEREWARP_PURPOSE_VELOCITY},
    {"SPHEREWARP_ROLE_LON", SPHEREWARP_ROLE_LON},
    {"SPHEREWARP_ROLE_LAT", SPHEREWARP_ROLE_LAT},
    {"SPHEREWARP_ROLE_U", SPHEREWARP_ROLE_U},
    {"SPHEREWARP_ROLE_V", SPHEREWARP_ROLE_V},
    {"SPHEREWARP_ROLE_SPEED", SPHEREWARP_ROLE_SPEED},
    {"SPHEREWARP_ROLE_DIRECTION", SPHEREWARP_ROLE_DIRECTION},
    {"SPHEREWARP_ROLE_TO_DIRECTION", SPHEREWARP_ROLE_TO_DIRECTION},
    {"SPHEREWARP_ROLE_RADIAL", SPHEREWARP_ROLE_RADIAL},
    {"SPHEREWARP_ROLE_BEARING", SPHEREWARP_ROLE_BEARING},
    {"SPHEREWARP_ROLE_VALUE", SPHEREWARP_ROLE_VALUE},
    {"SPHEREWARP_ROLE_TIME", SPHEREWARP_ROLE_TIME},
    {"SPHEREWARP_ROLE_PRESSURE", SPHEREWARP_ROLE_PRESSURE},
    {"SPHEREWARP_ROLE_HEIGHT", SPHEREWARP_ROLE_HEIGHT},
    {"SPHEREWARP_ROLE_DEPTH", SPHEREWARP_ROLE_DEPTH},
    {"SPHEREWARP_ROLE_STATION", SPHEREWARP_ROLE_STATION},
    {"SPHEREWARP_ROLE_SIGMA_U", SPHEREWARP_ROLE_SIGMA_U},
    {"SPHEREWARP_ROLE_SIGMA_V", SPHEREWARP_ROLE_SIGMA_V},
    {"SPHEREWARP_ROLE_CORRELATION", SPHEREWARP_ROLE_CORRELATION},
    {"SPHEREWARP_ROLE_BACKGROUND_U", SPHEREWARP_ROLE_BACKGROUND_U},
    {"SPHEREWARP_ROLE_BACKGROUND_V", SPHEREWARP_ROLE_BACKGROUND_V},
    {"SPHEREWARP_ROLE_SIGMA", SPHEREWARP_ROLE_SIGMA},
    {"SPHEREWARP_ROLE_BACKGROUND", SPHEREWARP_ROLE_BACKGROUND},
    {"SPHEREWARP_ROLE_WEIGHTS", SPHEREWARP_ROLE_WEIGHTS},
    {"SPHEREWARP_ROLE_COVARIATE", SPHEREWARP_ROLE_COVARIATE},
    {"SPHEREWARP_ROLE_ERROR_SHARING", SPHEREWARP_ROLE_ERROR_SHARING},
    {"SPHEREWARP_TABLE_TEXT_WANTED", SPHEREWARP_TABLE_TEXT_WANTED},
    {"SPHEREWARP_TABLE_TEXT_CANDIDATES", SPHEREWARP_TABLE_TEXT_CANDIDATES},
    {"SPHEREWARP_TABLE_TEXT_NAMES", SPHEREWARP_TABLE_TEXT_NAMES},
    {"SPHEREWARP_TABLE_TEXT_UNITS", SPHEREWARP_TABLE_TEXT_UNITS},
    {"SPHEREWARP_TABLE_TEXT_AXES", SPHEREWARP_TABLE_TEXT_AXES},
    {"SPHEREWARP_TABLE_TEXT_MEDIUM", SPHEREWARP_TABLE_TEXT_MEDIUM},
    {"SPHEREWARP_TABLE_TEXT_SUMMARY", SPHEREWARP_TABLE_TEXT_SUMMARY},
    {"SPHEREWARP_TABLE_TEXT_WARNINGS", SPHEREWARP_TABLE_TEXT_WARNINGS},
    {"SPHEREWARP_TABLE_TEXT_GIVEN_UNITS", SPHEREWARP_TABLE_TEXT_GIVEN_UNITS},
    {"SPHEREWARP_COLUMN_TIME", SPHEREWARP_COLUMN_TIME},
    {"SPHEREWARP_COLUMN_PRESSURE", SPHEREWARP_COLUMN_PRESSURE},
    {"SPHEREWARP_COLUMN_HEIGHT", SPHEREWARP_COLUMN_HEIGHT},
    {"SPHEREWARP_COLUMN_SIGMA_U", SPHEREWARP_COLUMN_SIGMA_U},
    {"SPHEREWARP_COLUMN_SIGMA_V", SPHEREWARP_COLUMN_SIGMA_V},
    {"SPHEREWARP_COLUMN_CORRELATION", SPHEREWARP_COLUMN_CORRELATION},
    {"SPHEREWARP_COLUMN_STATION", SPHEREWARP_COLUMN_STATION},
    {"SPHEREWARP_COLUMN_BACKGROUND_U", SPHEREWARP_COLUMN_BACKGROUND_U},
    {"SPHEREWARP_COLUMN_BACKGROUND_V", SPHEREWARP_COLUMN_BACKGROUND_V},
    {"SPHEREWARP_COLUMN_ERROR_SHARING", SPHEREWARP_COLUMN_ERROR_SHARING},
    {"SPHEREWARP_PREDICTAND_VALUE", SPHEREWARP_PREDICTAND_VALUE},
    {"SPHEREWARP_PREDICTAND_EAST_GRADIENT", SPHEREWARP_PREDICTAND_EAST_GRADIENT},
    {"SPHEREWARP_PREDICTAND_NORTH_GRADIENT", SPHEREWARP_PREDICTAND_NORTH_GRADIENT},
    {"SPHEREWARP_PREDICTAND_U", SPHEREWARP_PREDICTAND_U},
    {"SPHEREWARP_PREDICTAND_V", SPHEREWARP_PREDICTAND_V},
    {"SPHEREWARP_PREDICTAND_VORTICITY", SPHEREWARP_PREDICTAND_VORTICITY},
    {"SPHEREWARP_PREDICTAND_DIVERGENCE", SPHEREWARP_PREDICTAND_DIVERGENCE},
    {"SPHEREWARP_PREDICTAND_STRETCHING", SPHEREWARP_PREDICTAND_STRETCHING},
    {"SPHEREWARP_PREDICTAND_SHEARING", SPHEREWARP_PREDICTAND_SHEARING},
    {"SPHEREWARP_MEASURE_MEAN_ERROR", SPHEREWARP_MEASURE_MEAN_ERROR},
    {"SPHEREWARP_MEASURE_RMS_ERROR", SPHEREWARP_MEASURE_RMS_ERROR},
    {"SPHEREWARP_MEASURE_COVERAGE", SPHEREWARP_MEASURE_COVERAGE},
    {"SPHEREWARP_MEASURE_LOG_LOSS", SPHEREWARP_MEASURE_LOG_LOSS},
    {"SPHEREWARP_ROW_STATUS_USED", SPHEREWARP_ROW_STATUS_USED},
    {"SPHEREWARP_ROW_STATUS_DOUBTED", SPHEREWARP_ROW_STATUS_DOUBTED},
    {"SPHEREWARP_ROW_STATUS_REJECTED", SPHEREWARP_ROW_STATUS_REJECTED},
    {"SPHEREWARP_ROW_STATUS_MISSING", SPHEREWARP_ROW_STATUS_MISSING},
    {"SPHEREWARP_ROW_STATUS_COPY", SPHEREWARP_ROW_STATUS_COPY},
    {"SPHEREWARP_ANALYSIS_VALUE_ROWS_USED", SPHEREWARP_ANALYSIS_VALUE_ROWS_USED},
    {"SPHEREWARP_ANALYSIS_VALUE_ROWS_DOUBTED", SPHEREWARP_ANALYSIS_VALUE_ROWS_DOUBTED},
    {"SPHEREWARP_ANALYSIS_VALUE_ROWS_REJECTED", SPHEREWARP_ANALYSIS_VALUE_ROWS_REJECTED},
    {"SPHEREWARP_ANALYSIS_VALUE_ROWS_MISSING", SPHEREWARP_ANALYSIS_VALUE_ROWS_MISSING},
    {"SPHEREWARP_ANALYSIS_VALUE_ROWS_COPIED", SPHEREWARP_ANALYSIS_VALUE_ROWS_COPIED},
    {"SPHEREWARP_ANALYSIS_VALUE_ROWS", SPHEREWARP_ANALYSIS_VALUE_ROWS},
    {"SPHEREWARP_ANALYSIS_VALUE_STATIONS", SPHEREWARP_ANALYSIS_VALUE_STATIONS},
    {"SPHEREWARP_ANALYSIS_VALUE_RADIUS", SPHEREWARP_ANALYSIS_VALUE_RADIUS},
    {"SPHEREWARP_ANALYSIS_VALUE_LOO_ERROR", SPHEREWARP_ANALYSIS_VALUE_LOO_ERROR},
    {"SPHEREWARP_ANALYSIS_VALUE_LOO_RMS_ERROR", SPHEREWARP_ANALYSIS_VALUE_LOO_RMS_ERROR},
    {"SPHEREWARP_ANALYSIS_VALUE_LOO_COVERAGE", SPHEREWARP_ANALYSIS_VALUE_LOO_COVERAGE},
    {"SPHEREWARP_ANALYSIS_VALUE_RMS_SPEED", SPHEREWARP_ANALYSIS_VALUE_RMS_SPEED},
    {"SPHEREWARP_ANALYSIS_VALUE_GROSS_ERROR_RATE", SPHEREWARP_ANALYSIS_VALUE_GROSS_ERROR_RATE},
    {"SPHEREWARP_ANALYSIS_VALUE_LOWEST_LEVEL", SPHEREWARP_ANALYSIS_VALUE_LOWEST_LEVEL},
    {"SPHEREWARP_ANALYSIS_VALUE_HIGHEST_LEVEL", SPHEREWARP_ANALYSIS_VALUE_HIGHEST_LEVEL},
    {"SPHEREWARP_ANALYSIS_VALUE_FIRST_TIME", SPHEREWARP_ANALYSIS_VALUE_FIRST_TIME},
    {"SPHEREWARP_ANALYSIS_VALUE_LAST_TIME", SPHEREWARP_ANALYSIS_VALUE_LAST_TIME},
    {"SPHEREWARP_ANALYSIS_VALUE_HAS_BACKGROUND", SPHEREWARP_ANALYSIS_VALUE_HAS_BACKGROUND},
    {"SPHEREWARP_ANALYSIS_VALUE_HAS_PRESSURE", SPHEREWARP_ANALYSIS_VALUE_HAS_PRESSURE},
    {"SPHEREWARP_ANALYSIS_VALUE_SUSPECT_STATIONS", SPHEREWARP_ANALYSIS_VALUE_SUSPECT_STATIONS},
    {"SPHEREWARP_ANALYSIS_VALUE_SIDES", SPHEREWARP_ANALYSIS_VALUE_SIDES},
    {"SPHEREWARP_ANALYSIS_VALUE_COAST_RADIALS", SPHEREWARP_ANALYSIS_VALUE_COAST_RADIALS},
    {"SPHEREWARP_ANALYSIS_ARRAY_RESIDUAL_U", SPHEREWARP_ANALYSIS_ARRAY_RESIDUAL_U},
    {"SPHEREWARP_ANALYSIS_ARRAY_RESIDUAL_V", SPHEREWARP_ANALYSIS_ARRAY_RESIDUAL_V},
    {"SPHEREWARP_ANALYSIS_ARRAY_STANDARDIZED_U", SPHEREWARP_ANALYSIS_ARRAY_STANDARDIZED_U},
    {"SPHEREWARP_ANALYSIS_ARRAY_STANDARDIZED_V", SPHEREWARP_ANALYSIS_ARRAY_STANDARDIZED_V},
    {"SPHEREWARP_ANALYSIS_ARRAY_DOUBT", SPHEREWARP_ANALYSIS_ARRAY_DOUBT},
    {"SPHEREWARP_ANALYSIS_ARRAY_SET_ERROR", SPHEREWARP_ANALYSIS_ARRAY_SET_ERROR},
    {"SPHEREWARP_ANALYSIS_ARRAY_STATED_ERROR_RATIO", SPHEREWARP_ANALYSIS_ARRAY_STATED_ERROR_RATIO},
    {"SPHEREWARP_ANALYSIS_ARRAY_COVARIATE_USED", SPHEREWARP_ANALYSIS_ARRAY_COVARIATE_USED},
    {"SPHEREWARP_ANALYSIS_ARRAY_COVARIATE_SLOPE", SPHEREWARP_ANALYSIS_ARRAY_COVARIATE_SLOPE},
    {"SPHEREWARP_ANALYSIS_ARRAY_SUSPECT_STATION", SPHEREWARP_ANALYSIS_ARRAY_SUSPECT_STATION},
    {"SPHEREWARP_ANALYSIS_ARRAY_LINE_USED", SPHEREWARP_ANALYSIS_ARRAY_LINE_USED},
    {"SPHEREWARP_ANALYSIS_ARRAY_LOCKING_DEPTH", SPHEREWARP_ANALYSIS_ARRAY_LOCKING_DEPTH},
    {"SPHEREWARP_ANALYSIS_WARNING_FEW_STATIONS", SPHEREWARP_ANALYSIS_WARNING_FEW_STATIONS},
    {"SPHEREWARP_ANALYSIS_WARNING_ROWS_REJECTED", SPHEREWARP_ANALYSIS_WARNING_ROWS_REJECTED},
    {"SPHEREWARP_ANALYSIS_WARNING_ROWS_SUSPECT", SPHEREWARP_ANALYSIS_WARNING_ROWS_SUSPECT},
    {"SPHEREWARP_ANALYSIS_WARNING_NO_SKILL", SPHEREWARP_ANALYSIS_WARNING_NO_SKILL},
    {"SPHEREWARP_ANALYSIS_WARNING_ONE_LEVEL", SPHEREWARP_ANALYSIS_WARNING_ONE_LEVEL},
    {"SPHEREWARP_ANALYSIS_WARNING_ONE_TIME", SPHEREWARP_ANALYSIS_WARNING_ONE_TIME},
    {"SPHEREWARP_ANALYSIS_WARNING_ONE_DIRECTION", SPHEREWARP_ANALYSIS_WARNING_ONE_DIRECTION},
    {"SPHEREWARP_ANALYSIS_WARNING_STATED_ERRORS", SPHEREWARP_ANALYSIS_WARNING_STATED_ERRORS},
    {"SPHEREWARP_ANALYSIS_WARNING_SETTINGS_MISMATCH", SPHEREWARP_ANALYSIS_WARNING_SETTINGS_MISMATCH},
    {"SPHEREWARP_ANALYSIS_WARNING_SUSPECT_STATIONS", SPHEREWARP_ANALYSIS_WARNING_SUSPECT_STATIONS},
    {"SPHEREWARP_ANALYSIS_WARNING_CORRELATED_RESIDUALS", SPHEREWARP_ANALYSIS_WARNING_CORRELATED_RESIDUALS},
    {"SPHEREWARP_ANALYSIS_WARNING_NOTHING_TRACKED", SPHEREWARP_ANALYSIS_WARNING_NOTHING_TRACKED},
    {"SPHEREWARP_SETTING_LENGTH", SPHEREWARP_SETTING_LENGTH},
    {"SPHEREWARP_SETTING_ROTATIONAL_VARIANCE", SPHEREWARP_SETTING_ROTATIONAL_VARIANCE},
    {"SPHEREWARP_SETTING_DIVERGENT_VARIANCE", SPHEREWARP_SETTING_DIVERGENT_VARIANCE},
    {"SPHEREWARP_SETTING_PRESSURE_SCALE", SPHEREWARP_SETTING_PRESSURE_SCALE},
    {"SPHEREWARP_SETTING_HEIGHT_SCALE", SPHEREWARP_SETTING_HEIGHT_SCALE},
    {"SPHEREWARP_SETTING_TIME_SCALE", SPHEREWARP_SETTING_TIME_SCALE},
    {"SPHEREWARP_SETTING_NOISE", SPHEREWARP_SETTING_NOISE},
    {"SPHEREWARP_SETTING_ELONGATION", SPHEREWARP_SETTING_ELONGATION},
    {"SPHEREWARP_SETTING_VARIANCE", SPHEREWARP_SETTING_VARIANCE},
    {"SPHEREWARP_SETTING_COVARIATE_SCALE", SPHEREWARP_SETTING_COVARIATE_SCALE},
    {"SPHEREWARP_SETTING_STATION_BIAS", SPHEREWARP_SETTING_STATION_BIAS},
    {"SPHEREWARP_SETTING_LOCKING_DEPTH", SPHEREWARP_SETTING_LOCKING_DEPTH},
    {"SPHEREWARP_PART_BOTH", SPHEREWARP_PART_BOTH},
    {"SPHEREWARP_PART_ROTATIONAL", SPHEREWARP_PART_ROTATIONAL},
    {"SPHEREWARP_PART_DIVERGENT", SPHEREWARP_PART_DIVERGENT},
    {"SPHEREWARP_QUANTITY_VORTICITY", SPHEREWARP_QUANTITY_VORTICITY},
    {"SPHEREWARP_QUANTITY_DIVERGENCE", SPHEREWARP_QUANTITY_DIVERGENCE},
    {"SPHEREWARP_QUANTITY_STREAM_FUNCTION", SPHEREWARP_QUANTITY_STREAM_FUNCTION},
    {"SPHEREWARP_QUANTITY_VELOCITY_POTENTIAL", SPHEREWARP_QUANTITY_VELOCITY_POTENTIAL},
    {"SPHEREWARP_QUANTITY_STRETCHING", SPHEREWARP_QUANTITY_STRETCHING},
    {"SPHEREWARP_QUANTITY_SHEARING", SPHEREWARP_QUANTITY_SHEARING},
    {"SPHEREWARP_FATE_ARRIVED", SPHEREWARP_FATE_ARRIVED},
    {"SPHEREWARP_FATE_LEFT_GRID", SPHEREWARP_FATE_LEFT_GRID},
    {"SPHEREWARP_FATE_ENTERED_GAP", SPHEREWARP_FATE_ENTERED_GAP},
    {"SPHEREWARP_FATE_LEFT_DATA", SPHEREWARP_FATE_LEFT_DATA},
    {"SPHEREWARP_FATE_BEACHED", SPHEREWARP_FATE_BEACHED},
    {"SPHEREWARP_FLOW_VALUE_DEGREE", SPHEREWARP_FLOW_VALUE_DEGREE},
    {"SPHEREWARP_FLOW_VALUE_RADIUS", SPHEREWARP_FLOW_VALUE_RADIUS},
    {"SPHEREWARP_FLOW_VALUE_ZOOM", SPHEREWARP_FLOW_VALUE_ZOOM},
    {"SPHEREWARP_FLOW_VALUE_ZOOM_LONGITUDE", SPHEREWARP_FLOW_VALUE_ZOOM_LONGITUDE},
    {"SPHEREWARP_FLOW_VALUE_ZOOM_LATITUDE", SPHEREWARP_FLOW_VALUE_ZOOM_LATITUDE},
    {"SPHEREWARP_FLOW_VALUE_SPEED", SPHEREWARP_FLOW_VALUE_SPEED},
    {"SPHEREWARP_FLOW_VALUE_ERROR", SPHEREWARP_FLOW_VALUE_ERROR},
    {"SPHEREWARP_FLOW_VALUE_ALLOWED_ERROR", SPHEREWARP_FLOW_VALUE_ALLOWED_ERROR},
    {"SPHEREWARP_FLOW_VALUE_NODES_USED", SPHEREWARP_FLOW_VALUE_NODES_USED},
    {"SPHEREWARP_FLOW_VALUE_NODES_FILLED", SPHEREWARP_FLOW_VALUE_NODES_FILLED},
    {"SPHEREWARP_FLOW_VALUE_NODES_IGNORED", SPHEREWARP_FLOW_VALUE_NODES_IGNORED},
    {"SPHEREWARP_FLOW_VALUE_TIMES_SKIPPED", SPHEREWARP_FLOW_VALUE_TIMES_SKIPPED},
    {"SPHEREWARP_FLOW_VALUE_LAYERS", SPHEREWARP_FLOW_VALUE_LAYERS},
    {"SPHEREWARP_FLOW_VALUE_IS_INCREMENT", SPHEREWARP_FLOW_VALUE_IS_INCREMENT},
    {"SPHEREWARP_FLOW_VALUE_JUMP_WIDTH", SPHEREWARP_FLOW_VALUE_JUMP_WIDTH},
    {"SPHEREWARP_BOUNDARY_FAULT", SPHEREWARP_BOUNDARY_FAULT},
    {"SPHEREWARP_BOUNDARY_COAST", SPHEREWARP_BOUNDARY_COAST},
    {"SPHEREWARP_RESAMPLING_LINEAR", SPHEREWARP_RESAMPLING_LINEAR},
    {"SPHEREWARP_RESAMPLING_NEAREST", SPHEREWARP_RESAMPLING_NEAREST},
    {"SPHEREWARP_ADVECTION_CUBIC", SPHEREWARP_ADVECTION_CUBIC},
    {"SPHEREWARP_ADVECTION_MONOTONE", SPHEREWARP_ADVECTION_MONOTONE},
    {"SPHEREWARP_ADVECTION_CONSERVATIVE", SPHEREWARP_ADVECTION_CONSERVATIVE},
    {"SPHEREWARP_ADVECTION_MONOTONE_CONSERVATIVE", SPHEREWARP_ADVECTION_MONOTONE_CONSERVATIVE},
    {0}};
