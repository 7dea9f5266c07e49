  ! The generic name of each procedure. Those of the two kinds merge in the module `spherewarp`.

  public :: spherewarp_xyz_from_lonlat, spherewarp_lonlat_from_xyz, spherewarp_velocity_from_wind, &
      spherewarp_wind_from_velocity, spherewarp_lonlat_from_velocity, spherewarp_velocity_from_lonlat, &
      spherewarp_distance, spherewarp_ellipse_from_covariance, spherewarp_uniform_sample, &
      spherewarp_vmf_sample, spherewarp_vmf_log_density, spherewarp_vmf_concentration
  interface spherewarp_xyz_from_lonlat; module procedure xyz_from_lonlat; end interface
  interface spherewarp_lonlat_from_xyz; module procedure lonlat_from_xyz; end interface
  interface spherewarp_velocity_from_wind; module procedure velocity_from_wind; end interface
  interface spherewarp_wind_from_velocity; module procedure wind_from_velocity; end interface
  interface spherewarp_lonlat_from_velocity; module procedure lonlat_from_velocity; end interface
  interface spherewarp_velocity_from_lonlat; module procedure velocity_from_lonlat; end interface
  interface spherewarp_distance; module procedure distance; end interface
  interface spherewarp_ellipse_from_covariance; module procedure ellipse_from_covariance; end interface
  interface spherewarp_uniform_sample; module procedure uniform_sample; end interface
  interface spherewarp_vmf_sample; module procedure vmf_sample; end interface
  interface spherewarp_vmf_log_density; module procedure vmf_log_density; end interface
  interface spherewarp_vmf_concentration; module procedure vmf_concentration; end interface

  public :: spherewarp_data_from_xyz, spherewarp_data_from_lonlat, spherewarp_data_from_velocity, &
      spherewarp_options_set_tolerance, spherewarp_options_set_step_size, spherewarp_options_set_holdout, &
      spherewarp_options_set_choice, spherewarp_fit, spherewarp_fit_tuned, spherewarp_fit_local_linear
  interface spherewarp_data_from_xyz; module procedure data_from_xyz; end interface
  interface spherewarp_data_from_lonlat; module procedure data_from_lonlat; end interface
  interface spherewarp_data_from_velocity; module procedure data_from_velocity; end interface
  interface spherewarp_options_set_tolerance; module procedure options_set_tolerance; end interface
  interface spherewarp_options_set_step_size; module procedure options_set_step_size; end interface
  interface spherewarp_options_set_holdout; module procedure options_set_holdout; end interface
  interface spherewarp_options_set_choice; module procedure options_set_choice; end interface
  interface spherewarp_fit; module procedure fit; end interface
  interface spherewarp_fit_tuned; module procedure fit_tuned; end interface
  interface spherewarp_fit_local_linear; module procedure fit_local_linear; end interface

  public :: spherewarp_model_predict, spherewarp_model_predict_lonlat, spherewarp_model_predict_velocity, &
      spherewarp_model_score, spherewarp_model_covariance, spherewarp_model_covariance_velocity, &
      spherewarp_model_residuals, spherewarp_model_loo_residuals, spherewarp_model_value, &
      spherewarp_model_choice, spherewarp_model_array
  interface spherewarp_model_predict; module procedure model_predict; end interface
  interface spherewarp_model_predict_lonlat; module procedure model_predict_lonlat; end interface
  interface spherewarp_model_predict_velocity; module procedure model_predict_velocity; end interface
  interface spherewarp_model_score; module procedure model_score; end interface
  interface spherewarp_model_covariance; module procedure model_covariance; end interface
  interface spherewarp_model_covariance_velocity; module procedure model_covariance_velocity; end interface
  interface spherewarp_model_residuals; module procedure model_residuals; end interface
  interface spherewarp_model_loo_residuals; module procedure model_loo_residuals; end interface
  interface spherewarp_model_value; module procedure model_value; end interface
  interface spherewarp_model_choice; module procedure model_choice; end interface
  interface spherewarp_model_array; module procedure model_array; end interface

  public :: spherewarp_warp_from_rotation, spherewarp_warp_from_orthogonal, spherewarp_warp_from_projective, &
      spherewarp_warp_from_mobius, spherewarp_warp_from_twist, spherewarp_warp_from_field, &
      spherewarp_warp_from_random, spherewarp_warp_apply, spherewarp_warp_apply_lonlat, &
      spherewarp_warp_apply_velocity, spherewarp_warp_score, spherewarp_warp_simulate, &
      spherewarp_warp_jacobian, spherewarp_warp_distortion, spherewarp_warp_roughness
  interface spherewarp_warp_from_rotation; module procedure warp_from_rotation; end interface
  interface spherewarp_warp_from_orthogonal; module procedure warp_from_orthogonal; end interface
  interface spherewarp_warp_from_projective; module procedure warp_from_projective; end interface
  interface spherewarp_warp_from_mobius; module procedure warp_from_mobius; end interface
  interface spherewarp_warp_from_twist; module procedure warp_from_twist; end interface
  interface spherewarp_warp_from_field; module procedure warp_from_field; end interface
  interface spherewarp_warp_from_random; module procedure warp_from_random; end interface
  interface spherewarp_warp_apply; module procedure warp_apply; end interface
  interface spherewarp_warp_apply_lonlat; module procedure warp_apply_lonlat; end interface
  interface spherewarp_warp_apply_velocity; module procedure warp_apply_velocity; end interface
  interface spherewarp_warp_score; module procedure warp_score; end interface
  interface spherewarp_warp_simulate; module procedure warp_simulate; end interface
  interface spherewarp_warp_jacobian; module procedure warp_jacobian; end interface
  interface spherewarp_warp_distortion; module procedure warp_distortion; end interface
  interface spherewarp_warp_roughness; module procedure warp_roughness; end interface
