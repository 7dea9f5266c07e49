  ! Generated from spherewarp.h and calls.txt by `make bindings`.

  public :: spherewarp_analysis
  public :: spherewarp_boundaries
  public :: spherewarp_data
  public :: spherewarp_flow
  public :: spherewarp_hyperwarp
  public :: spherewarp_images
  public :: spherewarp_model
  public :: spherewarp_observations
  public :: spherewarp_options
  public :: spherewarp_table
  public :: spherewarp_warp
  public :: spherewarp_version
  public :: spherewarp_warning_message
  public :: spherewarp_parameter_name
  public :: spherewarp_analysis_warning_message
  public :: spherewarp_free
  interface spherewarp_free
    module procedure analysis_free, boundaries_free, data_free, flow_free, hyperwarp_free, images_free, model_free, &
        observations_free, options_free, table_free, warp_free
  end interface
  public :: spherewarp_data_rows
  public :: spherewarp_options_set_threads
  public :: spherewarp_options_set_max_iterations
  public :: spherewarp_options_set_solver
  public :: spherewarp_options_set_penalty
  public :: spherewarp_options_set_folds
  public :: spherewarp_options_set_max_degree
  public :: spherewarp_options_set_choices_from
  public :: spherewarp_options_set_start
  public :: spherewarp_options_set_resistant
  public :: spherewarp_options_set_reflection
  public :: spherewarp_options_set_variance
  public :: spherewarp_options_set_ellipsoid
  public :: spherewarp_options_set_settings_from
  public :: spherewarp_options_set_analysis_part
  public :: spherewarp_options_set_quality_control
  public :: spherewarp_options_set_calibration
  public :: spherewarp_options_set_flow_max_degree
  public :: spherewarp_options_set_flow_part
  public :: spherewarp_options_set_flow_extrapolation
  public :: spherewarp_options_set_background
  public :: spherewarp_fit_auto
  public :: spherewarp_fit_tuned
  interface spherewarp_fit_tuned
    module procedure fit_tuned_form2
  end interface
  public :: spherewarp_fit_parametric
  public :: spherewarp_fit_harmonic
  public :: spherewarp_fit_local_linear
  interface spherewarp_fit_local_linear
    module procedure fit_local_linear_form2
  end interface
  public :: spherewarp_minimize_roughness
  public :: spherewarp_model_warp
  public :: spherewarp_model_kind
  public :: spherewarp_model_stop_reason
  public :: spherewarp_model_warnings
  public :: spherewarp_model_draw
  public :: spherewarp_model_serialize
  public :: spherewarp_model_deserialize
  public :: spherewarp_model_save
  public :: spherewarp_model_load
  public :: spherewarp_warp_inverse
  public :: spherewarp_warp_compose
  public :: spherewarp_warp_stage_count
  public :: spherewarp_warp_stage_kind
  public :: spherewarp_warp_serialize
  public :: spherewarp_warp_deserialize
  public :: spherewarp_warp_save
  public :: spherewarp_warp_load
  public :: spherewarp_observations_join
  public :: spherewarp_observations_rows
  public :: spherewarp_analyze
  public :: spherewarp_analysis_warnings
  public :: spherewarp_analysis_name
  public :: spherewarp_analysis_row_status
  public :: spherewarp_analysis_increment
  public :: spherewarp_analysis_draw
  interface spherewarp_analysis_draw
    module procedure analysis_draw_form4
  end interface
  public :: spherewarp_analysis_serialize
  public :: spherewarp_analysis_deserialize
  public :: spherewarp_analysis_save
  public :: spherewarp_analysis_load
  public :: spherewarp_flow_from_analysis
  interface spherewarp_flow_from_analysis
    module procedure flow_from_analysis_form4
  end interface
  public :: spherewarp_flow_part
  public :: spherewarp_flow_add
  public :: spherewarp_flow_serialize
  public :: spherewarp_flow_deserialize
  public :: spherewarp_flow_save
  public :: spherewarp_flow_load
  public :: spherewarp_register
  interface spherewarp_register
    module procedure register_form2, register_form4
  end interface
  public :: spherewarp_table_new
  public :: spherewarp_table_add
  public :: spherewarp_table_set_text
  public :: spherewarp_table_set_attribute
  public :: spherewarp_table_set_role
  public :: spherewarp_table_read
  public :: spherewarp_table_text
  public :: spherewarp_boundaries_join
  public :: spherewarp_boundaries_count
  public :: spherewarp_boundaries_serialize
  public :: spherewarp_boundaries_deserialize
  public :: spherewarp_boundaries_save
  public :: spherewarp_boundaries_load
  public :: spherewarp_options_set_boundaries
  public :: spherewarp_flow_with_boundaries
  public :: spherewarp_analysis_boundaries
  public :: spherewarp_flow_boundaries
  public :: spherewarp_model_boundaries
  public :: spherewarp_model_region
  public :: spherewarp_hyperwarp_inverse
  public :: spherewarp_hyperwarp_dimension
  public :: spherewarp_hyperwarp_kind
  public :: spherewarp_hyperwarp_warnings
  public :: spherewarp_hyperwarp_serialize
  public :: spherewarp_hyperwarp_deserialize
  public :: spherewarp_hyperwarp_save
  public :: spherewarp_hyperwarp_load
