  ! Generated from spherewarp.h and calls.txt by `make bindings`.

  public :: spherewarp_xyz_from_lonlat
  interface spherewarp_xyz_from_lonlat
    module procedure xyz_from_lonlat_0, xyz_from_lonlat_1, xyz_from_lonlat_2, xyz_from_lonlat_3
  end interface
  public :: spherewarp_lonlat_from_xyz
  interface spherewarp_lonlat_from_xyz
    module procedure lonlat_from_xyz_0, lonlat_from_xyz_1, lonlat_from_xyz_2, lonlat_from_xyz_3
  end interface
  public :: spherewarp_velocity_from_wind
  interface spherewarp_velocity_from_wind
    module procedure velocity_from_wind_0, velocity_from_wind_1, velocity_from_wind_2, velocity_from_wind_3
  end interface
  public :: spherewarp_wind_from_velocity
  interface spherewarp_wind_from_velocity
    module procedure wind_from_velocity_0, wind_from_velocity_1, wind_from_velocity_2, wind_from_velocity_3
  end interface
  public :: spherewarp_lonlat_from_velocity
  interface spherewarp_lonlat_from_velocity
    module procedure lonlat_from_velocity_0, lonlat_from_velocity_1, lonlat_from_velocity_2, lonlat_from_velocity_3
  end interface
  public :: spherewarp_velocity_from_lonlat
  interface spherewarp_velocity_from_lonlat
    module procedure velocity_from_lonlat_0, velocity_from_lonlat_1, velocity_from_lonlat_2, velocity_from_lonlat_3
  end interface
  public :: spherewarp_distance
  interface spherewarp_distance
    module procedure distance_0, distance_1, distance_2, distance_3
  end interface
  public :: spherewarp_ellipse_from_covariance
  interface spherewarp_ellipse_from_covariance
    module procedure ellipse_from_covariance_0, ellipse_from_covariance_1, ellipse_from_covariance_2, &
        ellipse_from_covariance_3
  end interface
  public :: spherewarp_uniform_sample
  interface spherewarp_uniform_sample
    module procedure uniform_sample_0, uniform_sample_1, uniform_sample_2, uniform_sample_3
  end interface
  public :: spherewarp_vmf_sample
  interface spherewarp_vmf_sample
    module procedure vmf_sample_0, vmf_sample_1, vmf_sample_2, vmf_sample_3
  end interface
  public :: spherewarp_vmf_log_density
  interface spherewarp_vmf_log_density
    module procedure vmf_log_density_0, vmf_log_density_1, vmf_log_density_2, vmf_log_density_3
  end interface
  public :: spherewarp_vmf_concentration
  interface spherewarp_vmf_concentration
    module procedure vmf_concentration_0, vmf_concentration_1, vmf_concentration_2, vmf_concentration_3
  end interface
  public :: spherewarp_data_from_xyz
  interface spherewarp_data_from_xyz
    module procedure data_from_xyz_0, data_from_xyz_1, data_from_xyz_2, data_from_xyz_3
  end interface
  public :: spherewarp_data_from_lonlat
  interface spherewarp_data_from_lonlat
    module procedure data_from_lonlat_0, data_from_lonlat_1, data_from_lonlat_2, data_from_lonlat_3
  end interface
  public :: spherewarp_data_from_velocity
  interface spherewarp_data_from_velocity
    module procedure data_from_velocity_0, data_from_velocity_1, data_from_velocity_2, data_from_velocity_3
  end interface
  public :: spherewarp_data_from_geodetic_velocity
  interface spherewarp_data_from_geodetic_velocity
    module procedure data_from_geodetic_velocity_0, data_from_geodetic_velocity_1, data_from_geodetic_velocity_2, &
        data_from_geodetic_velocity_3
  end interface
  public :: spherewarp_data_with_errors
  interface spherewarp_data_with_errors
    module procedure data_with_errors_0, data_with_errors_1, data_with_errors_2, data_with_errors_3
  end interface
  public :: spherewarp_options_set_tolerance
  interface spherewarp_options_set_tolerance
    module procedure options_set_tolerance
  end interface
  public :: spherewarp_options_set_step_size
  interface spherewarp_options_set_step_size
    module procedure options_set_step_size
  end interface
  public :: spherewarp_options_set_second_order
  interface spherewarp_options_set_second_order
    module procedure options_set_second_order
  end interface
  public :: spherewarp_options_set_holdout
  interface spherewarp_options_set_holdout
    module procedure options_set_holdout
  end interface
  public :: spherewarp_options_set_choice
  interface spherewarp_options_set_choice
    module procedure options_set_choice
  end interface
  public :: spherewarp_options_set_setting
  interface spherewarp_options_set_setting
    module procedure options_set_setting
  end interface
  public :: spherewarp_options_set_flow_region
  interface spherewarp_options_set_flow_region
    module procedure options_set_flow_region
  end interface
  public :: spherewarp_options_set_flow_allowed_error
  interface spherewarp_options_set_flow_allowed_error
    module procedure options_set_flow_allowed_error
  end interface
  public :: spherewarp_options_set_flow_tolerance
  interface spherewarp_options_set_flow_tolerance
    module procedure options_set_flow_tolerance
  end interface
  public :: spherewarp_fit
  interface spherewarp_fit
    module procedure fit
  end interface
  public :: spherewarp_fit_tuned
  interface spherewarp_fit_tuned
    module procedure fit_tuned_form1
  end interface
  public :: spherewarp_fit_local_linear
  interface spherewarp_fit_local_linear
    module procedure fit_local_linear_form1
  end interface
  public :: spherewarp_model_value
  interface spherewarp_model_value
    module procedure model_value
  end interface
  public :: spherewarp_model_array
  interface spherewarp_model_array
    module procedure model_array
  end interface
  public :: spherewarp_model_choice
  interface spherewarp_model_choice
    module procedure model_choice
  end interface
  public :: spherewarp_model_predict
  interface spherewarp_model_predict
    module procedure model_predict_0, model_predict_1, model_predict_2, model_predict_3
  end interface
  public :: spherewarp_model_predict_lonlat
  interface spherewarp_model_predict_lonlat
    module procedure model_predict_lonlat_0, model_predict_lonlat_1, model_predict_lonlat_2, model_predict_lonlat_3
  end interface
  public :: spherewarp_model_predict_velocity
  interface spherewarp_model_predict_velocity
    module procedure model_predict_velocity_0, model_predict_velocity_1, model_predict_velocity_2, &
        model_predict_velocity_3
  end interface
  public :: spherewarp_model_score
  interface spherewarp_model_score
    module procedure model_score
  end interface
  public :: spherewarp_model_residuals
  interface spherewarp_model_residuals
    module procedure model_residuals_0, model_residuals_1, model_residuals_2, model_residuals_3
  end interface
  public :: spherewarp_model_loo_residuals
  interface spherewarp_model_loo_residuals
    module procedure model_loo_residuals_0, model_loo_residuals_1, model_loo_residuals_2, model_loo_residuals_3
  end interface
  public :: spherewarp_model_covariance
  interface spherewarp_model_covariance
    module procedure model_covariance_0, model_covariance_1, model_covariance_2, model_covariance_3
  end interface
  public :: spherewarp_model_covariance_velocity
  interface spherewarp_model_covariance_velocity
    module procedure model_covariance_velocity_0, model_covariance_velocity_1, model_covariance_velocity_2, &
        model_covariance_velocity_3
  end interface
  public :: spherewarp_model_parameters
  interface spherewarp_model_parameters
    module procedure model_parameters
  end interface
  public :: spherewarp_model_parameter_covariance
  interface spherewarp_model_parameter_covariance
    module procedure model_parameter_covariance
  end interface
  public :: spherewarp_model_pole
  interface spherewarp_model_pole
    module procedure model_pole
  end interface
  public :: spherewarp_model_critical_value
  interface spherewarp_model_critical_value
    module procedure model_critical_value
  end interface
  public :: spherewarp_model_ellipses
  interface spherewarp_model_ellipses
    module procedure model_ellipses_0, model_ellipses_1, model_ellipses_2, model_ellipses_3
  end interface
  public :: spherewarp_data_test_association
  interface spherewarp_data_test_association
    module procedure data_test_association
  end interface
  public :: spherewarp_model_test
  interface spherewarp_model_test
    module procedure model_test_form1, model_test_form2
  end interface
  public :: spherewarp_model_cross_validate
  interface spherewarp_model_cross_validate
    module procedure model_cross_validate
  end interface
  public :: spherewarp_compare_losses
  interface spherewarp_compare_losses
    module procedure compare_losses
  end interface
  public :: spherewarp_compare_grouped_losses
  interface spherewarp_compare_grouped_losses
    module procedure compare_grouped_losses
  end interface
  public :: spherewarp_model_diagnostic
  interface spherewarp_model_diagnostic
    module procedure model_diagnostic_0, model_diagnostic_1, model_diagnostic_2, model_diagnostic_3
  end interface
  public :: spherewarp_model_simulate
  interface spherewarp_model_simulate
    module procedure model_simulate_0, model_simulate_1, model_simulate_2, model_simulate_3
  end interface
  public :: spherewarp_model_strain
  interface spherewarp_model_strain
    module procedure model_strain_0, model_strain_1, model_strain_2, model_strain_3
  end interface
  public :: spherewarp_warp_from_rotation
  interface spherewarp_warp_from_rotation
    module procedure warp_from_rotation
  end interface
  public :: spherewarp_warp_from_orthogonal
  interface spherewarp_warp_from_orthogonal
    module procedure warp_from_orthogonal
  end interface
  public :: spherewarp_warp_from_projective
  interface spherewarp_warp_from_projective
    module procedure warp_from_projective
  end interface
  public :: spherewarp_warp_from_twist
  interface spherewarp_warp_from_twist
    module procedure warp_from_twist
  end interface
  public :: spherewarp_warp_from_field
  interface spherewarp_warp_from_field
    module procedure warp_from_field
  end interface
  public :: spherewarp_warp_from_random
  interface spherewarp_warp_from_random
    module procedure warp_from_random
  end interface
  public :: spherewarp_warp_apply
  interface spherewarp_warp_apply
    module procedure warp_apply_0, warp_apply_1, warp_apply_2, warp_apply_3
  end interface
  public :: spherewarp_warp_apply_lonlat
  interface spherewarp_warp_apply_lonlat
    module procedure warp_apply_lonlat_0, warp_apply_lonlat_1, warp_apply_lonlat_2, warp_apply_lonlat_3
  end interface
  public :: spherewarp_warp_apply_velocity
  interface spherewarp_warp_apply_velocity
    module procedure warp_apply_velocity_0, warp_apply_velocity_1, warp_apply_velocity_2, warp_apply_velocity_3
  end interface
  public :: spherewarp_warp_simulate
  interface spherewarp_warp_simulate
    module procedure warp_simulate_0, warp_simulate_1, warp_simulate_2, warp_simulate_3
  end interface
  public :: spherewarp_warp_advect
  interface spherewarp_warp_advect
    module procedure warp_advect_0, warp_advect_1, warp_advect_2, warp_advect_3
  end interface
  public :: spherewarp_warp_jacobian
  interface spherewarp_warp_jacobian
    module procedure warp_jacobian_0, warp_jacobian_1, warp_jacobian_2, warp_jacobian_3
  end interface
  public :: spherewarp_warp_distortion
  interface spherewarp_warp_distortion
    module procedure warp_distortion_0, warp_distortion_1, warp_distortion_2, warp_distortion_3
  end interface
  public :: spherewarp_warp_roughness
  interface spherewarp_warp_roughness
    module procedure warp_roughness
  end interface
  public :: spherewarp_warp_score
  interface spherewarp_warp_score
    module procedure warp_score
  end interface
  public :: spherewarp_warp_stage_parameters
  interface spherewarp_warp_stage_parameters
    module procedure warp_stage_parameters
  end interface
  public :: spherewarp_observations_from_velocity
  interface spherewarp_observations_from_velocity
    module procedure observations_from_velocity_0, observations_from_velocity_1, observations_from_velocity_2, &
        observations_from_velocity_3
  end interface
  public :: spherewarp_observations_from_radial
  interface spherewarp_observations_from_radial
    module procedure observations_from_radial_0, observations_from_radial_1, observations_from_radial_2, &
        observations_from_radial_3
  end interface
  public :: spherewarp_observations_from_scalar
  interface spherewarp_observations_from_scalar
    module procedure observations_from_scalar_0, observations_from_scalar_1, observations_from_scalar_2, &
        observations_from_scalar_3
  end interface
  public :: spherewarp_observations_add_covariate
  interface spherewarp_observations_add_covariate
    module procedure observations_add_covariate_0, observations_add_covariate_1, observations_add_covariate_2, &
        observations_add_covariate_3
  end interface
  public :: spherewarp_observations_vectors
  interface spherewarp_observations_vectors
    module procedure observations_vectors
  end interface
  public :: spherewarp_analysis_velocity
  interface spherewarp_analysis_velocity
    module procedure analysis_velocity_0, analysis_velocity_1, analysis_velocity_2, analysis_velocity_3
  end interface
  public :: spherewarp_analysis_covariance
  interface spherewarp_analysis_covariance
    module procedure analysis_covariance_0, analysis_covariance_1, analysis_covariance_2, analysis_covariance_3
  end interface
  public :: spherewarp_analysis_quantity
  interface spherewarp_analysis_quantity
    module procedure analysis_quantity_0, analysis_quantity_1, analysis_quantity_2, analysis_quantity_3
  end interface
  public :: spherewarp_analysis_standard_error
  interface spherewarp_analysis_standard_error
    module procedure analysis_standard_error_0, analysis_standard_error_1, analysis_standard_error_2, &
        analysis_standard_error_3
  end interface
  public :: spherewarp_analysis_predict
  interface spherewarp_analysis_predict
    module procedure analysis_predict_0, analysis_predict_1, analysis_predict_2, analysis_predict_3
  end interface
  public :: spherewarp_analysis_predict_error
  interface spherewarp_analysis_predict_error
    module procedure analysis_predict_error_0, analysis_predict_error_1, analysis_predict_error_2, &
        analysis_predict_error_3
  end interface
  public :: spherewarp_analysis_predict_draw
  interface spherewarp_analysis_predict_draw
    module procedure analysis_predict_draw_0, analysis_predict_draw_1, analysis_predict_draw_2, &
        analysis_predict_draw_3
  end interface
  public :: spherewarp_analysis_predict_covariance
  interface spherewarp_analysis_predict_covariance
    module procedure analysis_predict_covariance_0, analysis_predict_covariance_1, analysis_predict_covariance_2, &
        analysis_predict_covariance_3
  end interface
  public :: spherewarp_analysis_observation_covariance
  interface spherewarp_analysis_observation_covariance
    module procedure analysis_observation_covariance_0, analysis_observation_covariance_1, &
        analysis_observation_covariance_2, analysis_observation_covariance_3
  end interface
  public :: spherewarp_analysis_score
  interface spherewarp_analysis_score
    module procedure analysis_score
  end interface
  public :: spherewarp_analysis_strain
  interface spherewarp_analysis_strain
    module procedure analysis_strain_0, analysis_strain_1, analysis_strain_2, analysis_strain_3
  end interface
  public :: spherewarp_observations_cross_validate
  interface spherewarp_observations_cross_validate
    module procedure observations_cross_validate
  end interface
  public :: spherewarp_analysis_value
  interface spherewarp_analysis_value
    module procedure analysis_value
  end interface
  public :: spherewarp_analysis_array
  interface spherewarp_analysis_array
    module procedure analysis_array
  end interface
  public :: spherewarp_analysis_setting
  interface spherewarp_analysis_setting
    module procedure analysis_setting
  end interface
  public :: spherewarp_analysis_flow_times
  interface spherewarp_analysis_flow_times
    module procedure analysis_flow_times_form1, analysis_flow_times_form2, analysis_flow_times_form3, &
        analysis_flow_times_form4
  end interface
  public :: spherewarp_analysis_draw
  interface spherewarp_analysis_draw
    module procedure analysis_draw_form1, analysis_draw_form2, analysis_draw_form3
  end interface
  public :: spherewarp_flow_from_analysis
  interface spherewarp_flow_from_analysis
    module procedure flow_from_analysis_form1, flow_from_analysis_form2, flow_from_analysis_form3
  end interface
  public :: spherewarp_flow_from_grid
  interface spherewarp_flow_from_grid
    module procedure flow_from_grid_form1, flow_from_grid_form2
  end interface
  public :: spherewarp_flow_scale
  interface spherewarp_flow_scale
    module procedure flow_scale
  end interface
  public :: spherewarp_flow_value
  interface spherewarp_flow_value
    module procedure flow_value
  end interface
  public :: spherewarp_flow_times
  interface spherewarp_flow_times
    module procedure flow_times
  end interface
  public :: spherewarp_flow_velocity
  interface spherewarp_flow_velocity
    module procedure flow_velocity_0, flow_velocity_1, flow_velocity_2, flow_velocity_3
  end interface
  public :: spherewarp_flow_quantity
  interface spherewarp_flow_quantity
    module procedure flow_quantity_0, flow_quantity_1, flow_quantity_2, flow_quantity_3
  end interface
  public :: spherewarp_flow_velocity_on_grid
  interface spherewarp_flow_velocity_on_grid
    module procedure flow_velocity_on_grid
  end interface
  public :: spherewarp_flow_quantity_on_grid
  interface spherewarp_flow_quantity_on_grid
    module procedure flow_quantity_on_grid
  end interface
  public :: spherewarp_flow_spectrum
  interface spherewarp_flow_spectrum
    module procedure flow_spectrum
  end interface
  public :: spherewarp_flow_warp
  interface spherewarp_flow_warp
    module procedure flow_warp
  end interface
  public :: spherewarp_flow_trajectories
  interface spherewarp_flow_trajectories
    module procedure flow_trajectories_0, flow_trajectories_1, flow_trajectories_2, flow_trajectories_3
  end interface
  public :: spherewarp_flow_paths
  interface spherewarp_flow_paths
    module procedure flow_paths_0, flow_paths_1, flow_paths_2, flow_paths_3
  end interface
  public :: spherewarp_sample_grid
  interface spherewarp_sample_grid
    module procedure sample_grid_form1_0, sample_grid_form1_1, sample_grid_form1_2, sample_grid_form1_3, &
        sample_grid_form2_0, sample_grid_form2_1, sample_grid_form2_2, sample_grid_form2_3
  end interface
  public :: spherewarp_sample_curvilinear
  interface spherewarp_sample_curvilinear
    module procedure sample_curvilinear_form1_0, sample_curvilinear_form1_1, sample_curvilinear_form1_2, &
        sample_curvilinear_form1_3, sample_curvilinear_form2_0, sample_curvilinear_form2_1, &
        sample_curvilinear_form2_2, sample_curvilinear_form2_3
  end interface
  public :: spherewarp_velocity_from_tracks
  interface spherewarp_velocity_from_tracks
    module procedure velocity_from_tracks_0, velocity_from_tracks_1, velocity_from_tracks_2, velocity_from_tracks_3
  end interface
  public :: spherewarp_warp_lyapunov_on_grid
  interface spherewarp_warp_lyapunov_on_grid
    module procedure warp_lyapunov_on_grid
  end interface
  public :: spherewarp_images_from_grid
  interface spherewarp_images_from_grid
    module procedure images_from_grid_form1, images_from_grid_form2
  end interface
  public :: spherewarp_images_from_curvilinear
  interface spherewarp_images_from_curvilinear
    module procedure images_from_curvilinear_form1, images_from_curvilinear_form2
  end interface
  public :: spherewarp_images_from_points
  interface spherewarp_images_from_points
    module procedure images_from_points_form1, images_from_points_form2
  end interface
  public :: spherewarp_track
  interface spherewarp_track
    module procedure track
  end interface
  public :: spherewarp_nowcast
  interface spherewarp_nowcast
    module procedure nowcast_0, nowcast_1, nowcast_2, nowcast_3
  end interface
  public :: spherewarp_nowcast_draw
  interface spherewarp_nowcast_draw
    module procedure nowcast_draw_0, nowcast_draw_1, nowcast_draw_2, nowcast_draw_3
  end interface
  public :: spherewarp_nowcast_probability
  interface spherewarp_nowcast_probability
    module procedure nowcast_probability_0, nowcast_probability_1, nowcast_probability_2, nowcast_probability_3
  end interface
  public :: spherewarp_register
  interface spherewarp_register
    module procedure register_form1, register_form3
  end interface
  public :: spherewarp_warp_carry
  interface spherewarp_warp_carry
    module procedure warp_carry_0, warp_carry_1, warp_carry_2, warp_carry_3
  end interface
  public :: spherewarp_table_set_numbers
  interface spherewarp_table_set_numbers
    module procedure table_set_numbers_0, table_set_numbers_1, table_set_numbers_2, table_set_numbers_3
  end interface
  public :: spherewarp_table_column
  interface spherewarp_table_column
    module procedure table_column
  end interface
  public :: spherewarp_unit_ratio
  interface spherewarp_unit_ratio
    module procedure unit_ratio
  end interface
  public :: spherewarp_flow_from_curvilinear
  interface spherewarp_flow_from_curvilinear
    module procedure flow_from_curvilinear_form1, flow_from_curvilinear_form2
  end interface
  public :: spherewarp_warp_advect_curvilinear
  interface spherewarp_warp_advect_curvilinear
    module procedure warp_advect_curvilinear_0, warp_advect_curvilinear_1, warp_advect_curvilinear_2, &
        warp_advect_curvilinear_3
  end interface
  public :: spherewarp_boundaries_from_lines
  interface spherewarp_boundaries_from_lines
    module procedure boundaries_from_lines
  end interface
  public :: spherewarp_boundaries_from_mask
  interface spherewarp_boundaries_from_mask
    module procedure boundaries_from_mask
  end interface
  public :: spherewarp_boundaries_from_curvilinear_mask
  interface spherewarp_boundaries_from_curvilinear_mask
    module procedure boundaries_from_curvilinear_mask
  end interface
  public :: spherewarp_boundaries_corners
  interface spherewarp_boundaries_corners
    module procedure boundaries_corners
  end interface
  public :: spherewarp_boundaries_locate
  interface spherewarp_boundaries_locate
    module procedure boundaries_locate_0, boundaries_locate_1, boundaries_locate_2, boundaries_locate_3
  end interface
  public :: spherewarp_model_relative_pole
  interface spherewarp_model_relative_pole
    module procedure model_relative_pole
  end interface
  public :: spherewarp_model_relative_rotation
  interface spherewarp_model_relative_rotation
    module procedure model_relative_rotation
  end interface
  public :: spherewarp_model_test_regions
  interface spherewarp_model_test_regions
    module procedure model_test_regions
  end interface
  public :: spherewarp_model_slip
  interface spherewarp_model_slip
    module procedure model_slip_0, model_slip_1, model_slip_2, model_slip_3
  end interface
  public :: spherewarp_hypersphere_fit_auto
  interface spherewarp_hypersphere_fit_auto
    module procedure hypersphere_fit_auto
  end interface
  public :: spherewarp_hypersphere_fit
  interface spherewarp_hypersphere_fit
    module procedure hypersphere_fit
  end interface
  public :: spherewarp_hypersphere_fit_parametric
  interface spherewarp_hypersphere_fit_parametric
    module procedure hypersphere_fit_parametric
  end interface
  public :: spherewarp_hypersphere_vmf_sample
  interface spherewarp_hypersphere_vmf_sample
    module procedure hypersphere_vmf_sample
  end interface
  public :: spherewarp_hypersphere_vmf_log_density
  interface spherewarp_hypersphere_vmf_log_density
    module procedure hypersphere_vmf_log_density
  end interface
  public :: spherewarp_hypersphere_vmf_concentration
  interface spherewarp_hypersphere_vmf_concentration
    module procedure hypersphere_vmf_concentration
  end interface
  public :: spherewarp_hyperwarp_from_matrix
  interface spherewarp_hyperwarp_from_matrix
    module procedure hyperwarp_from_matrix
  end interface
  public :: spherewarp_hyperwarp_apply
  interface spherewarp_hyperwarp_apply
    module procedure hyperwarp_apply
  end interface
  public :: spherewarp_hyperwarp_roughness
  interface spherewarp_hyperwarp_roughness
    module procedure hyperwarp_roughness
  end interface
  public :: spherewarp_hyperwarp_matrix
  interface spherewarp_hyperwarp_matrix
    module procedure hyperwarp_matrix
  end interface
  public :: spherewarp_hyperwarp_value
  interface spherewarp_hyperwarp_value
    module procedure hyperwarp_value
  end interface
