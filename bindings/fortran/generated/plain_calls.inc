  ! Generated from spherewarp.h and calls.txt by `make bindings`.

  recursive function spherewarp_version() result(text)
    character(len=strlen(c_version())) :: text

    text = text_at(c_version())
  end function

  recursive function spherewarp_warning_message(warning) result(text)
    integer, intent(in) :: warning
    character(len=strlen(c_warning_message(int(warning, c_int32_t)))) :: text

    text = text_at(c_warning_message(int(warning, c_int32_t)))
  end function

  recursive function spherewarp_parameter_name(kind, index) result(text)
    integer, intent(in) :: kind
    integer, intent(in) :: index
    character(len=strlen(c_parameter_name(int(kind, c_int32_t), int(index - 1, c_size_t)))) :: text

    text = text_at(c_parameter_name(int(kind, c_int32_t), int(index - 1, c_size_t)))
  end function

  recursive function spherewarp_analysis_warning_message(warning) result(text)
    integer, intent(in) :: warning
    character(len=strlen(c_analysis_warning_message(int(warning, c_int32_t)))) :: text

    text = text_at(c_analysis_warning_message(int(warning, c_int32_t)))
  end function

  recursive subroutine analysis_free(analysis)
    type(spherewarp_analysis), intent(inout) :: analysis

    call c_analysis_free(analysis%handle)
    analysis%handle = c_null_ptr
  end subroutine

  recursive subroutine boundaries_free(boundaries)
    type(spherewarp_boundaries), intent(inout) :: boundaries

    call c_boundaries_free(boundaries%handle)
    boundaries%handle = c_null_ptr
  end subroutine

  recursive subroutine data_free(data)
    type(spherewarp_data), intent(inout) :: data

    call c_data_free(data%handle)
    data%handle = c_null_ptr
  end subroutine

  recursive subroutine flow_free(flow)
    type(spherewarp_flow), intent(inout) :: flow

    call c_flow_free(flow%handle)
    flow%handle = c_null_ptr
  end subroutine

  recursive subroutine hyperwarp_free(hyperwarp)
    type(spherewarp_hyperwarp), intent(inout) :: hyperwarp

    call c_hyperwarp_free(hyperwarp%handle)
    hyperwarp%handle = c_null_ptr
  end subroutine

  recursive subroutine images_free(images)
    type(spherewarp_images), intent(inout) :: images

    call c_images_free(images%handle)
    images%handle = c_null_ptr
  end subroutine

  recursive subroutine model_free(model)
    type(spherewarp_model), intent(inout) :: model

    call c_model_free(model%handle)
    model%handle = c_null_ptr
  end subroutine

  recursive subroutine observations_free(observations)
    type(spherewarp_observations), intent(inout) :: observations

    call c_observations_free(observations%handle)
    observations%handle = c_null_ptr
  end subroutine

  recursive subroutine options_free(options)
    type(spherewarp_options), intent(inout) :: options

    call c_options_free(options%handle)
    options%handle = c_null_ptr
  end subroutine

  recursive subroutine table_free(table)
    type(spherewarp_table), intent(inout) :: table

    call c_table_free(table%handle)
    table%handle = c_null_ptr
  end subroutine

  recursive subroutine warp_free(warp)
    type(spherewarp_warp), intent(inout) :: warp

    call c_warp_free(warp%handle)
    warp%handle = c_null_ptr
  end subroutine

  recursive subroutine spherewarp_data_rows(data, rows, used, status, message)
    type(spherewarp_data), intent(in) :: data
    integer, intent(inout) :: rows, used
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_size_t), target :: given_rows, given_used
    type(exchange) :: c

    if (ok(c)) c%code = c_data_rows(data%handle, c_loc(given_rows), c_loc(given_used))
    if (ok(c)) rows = int(given_rows)
    if (ok(c)) used = int(given_used)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_threads(options, threads, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: threads
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    call check_count(c, 'threads', threads)
    if (ok(c)) c%code = c_options_set_threads(options%handle, i32(threads))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_max_iterations(options, iterations, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: iterations
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    call check_count(c, 'iterations', iterations)
    if (ok(c)) c%code = c_options_set_max_iterations(options%handle, i32(iterations))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_solver(options, solver, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: solver
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_solver(options%handle, i32(solver))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_penalty(options, penalty, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: penalty
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_penalty(options%handle, i32(penalty))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_folds(options, folds, seed, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: folds, seed
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    call check_count(c, 'folds', folds)
    if (ok(c)) c%code = c_options_set_folds(options%handle, i32(folds), i64(seed))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_max_degree(options, degree, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: degree
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    call check_count(c, 'degree', degree)
    if (ok(c)) c%code = c_options_set_max_degree(options%handle, i32(degree))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_choices_from(options, model, status, message)
    type(spherewarp_options), intent(inout) :: options
    type(spherewarp_model), intent(in) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_choices_from(options%handle, model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_start(options, start, status, message)
    type(spherewarp_options), intent(inout) :: options
    type(spherewarp_warp), intent(in) :: start
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_start(options%handle, start%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_resistant(options, resistant, status, message)
    type(spherewarp_options), intent(inout) :: options
    logical, intent(in) :: resistant
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_resistant(options%handle, i32(merge(1, 0, resistant)))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_reflection(options, reflection, status, message)
    type(spherewarp_options), intent(inout) :: options
    logical, intent(in) :: reflection
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_reflection(options%handle, i32(merge(1, 0, reflection)))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_variance(options, variance, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: variance
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_variance(options%handle, i32(variance))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_ellipsoid(options, ellipsoid, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: ellipsoid
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_ellipsoid(options%handle, i32(ellipsoid))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_settings_from(options, analysis, status, message)
    type(spherewarp_options), intent(inout) :: options
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_settings_from(options%handle, analysis%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_analysis_part(options, part, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: part
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_analysis_part(options%handle, i32(part))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_quality_control(options, enabled, status, message)
    type(spherewarp_options), intent(inout) :: options
    logical, intent(in) :: enabled
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_quality_control(options%handle, i32(merge(1, 0, enabled)))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_calibration(options, enabled, status, message)
    type(spherewarp_options), intent(inout) :: options
    logical, intent(in) :: enabled
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_calibration(options%handle, i32(merge(1, 0, enabled)))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_flow_max_degree(options, degree, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: degree
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    call check_count(c, 'degree', degree)
    if (ok(c)) c%code = c_options_set_flow_max_degree(options%handle, i32(degree))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_flow_part(options, part, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: part
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_flow_part(options%handle, i32(part))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_flow_extrapolation(options, enabled, status, message)
    type(spherewarp_options), intent(inout) :: options
    logical, intent(in) :: enabled
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_flow_extrapolation(options%handle, i32(merge(1, 0, enabled)))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_background(options, background, status, message)
    type(spherewarp_options), intent(inout) :: options
    type(spherewarp_flow), intent(in) :: background
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_background(options%handle, background%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_fit_auto(data, model, options, status, message)
    type(spherewarp_data), intent(in) :: data
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_fit_auto(data%handle, or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine fit_tuned_form2(data, model, degrees, folds, options, status, message)
    type(spherewarp_data), intent(in) :: data
    type(spherewarp_model), intent(inout) :: model
    integer, intent(in), optional :: degrees(:), folds(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (present(degrees)) call check_count(c, 'degrees', minval([0, degrees]))
    if (present(degrees)) call put_integers(c, 1, 'degrees', degrees, 'i')
    if (present(folds)) call put_integers(c, 2, 'folds', folds, 'j')
    if (ok(c)) c%code = c_fit_tuned(data%handle, c_null_ptr, 0_c_size_t, c%at(1), extent(c, 'i'), c%at(2), extent(c, &
        'j'), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_fit_parametric(data, kind, model, options, status, message)
    type(spherewarp_data), intent(in) :: data
    integer, intent(in) :: kind
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_fit_parametric(data%handle, i32(kind), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_fit_harmonic(data, degree, model, options, status, message)
    type(spherewarp_data), intent(in) :: data
    integer, intent(in) :: degree
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'degree', degree)
    if (ok(c)) c%code = c_fit_harmonic(data%handle, i32(degree), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine fit_local_linear_form2(data, model, options, status, message)
    type(spherewarp_data), intent(in) :: data
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_fit_local_linear(data%handle, quiet_nan(), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_minimize_roughness(warp, degree, model, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    integer, intent(in) :: degree
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'degree', degree)
    if (ok(c)) c%code = c_minimize_roughness(warp%handle, i32(degree), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_warp(model, warp, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_model_warp(model%handle, warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_kind(model, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_int32_t), target :: given_out
    type(exchange) :: c

    if (ok(c)) c%code = c_model_kind(model%handle, c_loc(given_out))
    if (ok(c)) out = int(given_out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_stop_reason(model, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_int32_t), target :: given_out
    type(exchange) :: c

    if (ok(c)) c%code = c_model_stop_reason(model%handle, c_loc(given_out))
    if (ok(c)) out = int(given_out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_warnings(model, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_int32_t), target :: given_out
    type(exchange) :: c

    if (ok(c)) c%code = c_model_warnings(model%handle, c_loc(given_out))
    if (ok(c)) out = int(given_out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_draw(model, seed, warp, options, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: seed
    type(spherewarp_warp), intent(inout) :: warp
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_model_draw(model%handle, i64(seed), or_null(options), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_serialize(model, bytes, status, message)
    type(spherewarp_model), intent(in) :: model
    integer(c_int8_t), allocatable, intent(inout) :: bytes(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_model_serialize(model%handle, c%at(1), c%length, c_loc(c%length))
    call stage_bytes(c, 1, c%length)
    if (ok(c)) c%code = c_model_serialize(model%handle, c%at(1), c%length, c_loc(c%length))
    call take_bytes(c, 1, bytes)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_deserialize(bytes, model, status, message)
    integer(c_int8_t), intent(in) :: bytes(:)
    type(spherewarp_model), intent(inout) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put_bytes(c, 1, 'bytes', bytes, 'i')
    if (ok(c)) c%code = c_model_deserialize(c%at(1), extent(c, 'i'), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_save(model, path, status, message)
    type(spherewarp_model), intent(in) :: model
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_model_save(model%handle, trim(path)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_load(path, model, status, message)
    character(len=*), intent(in) :: path
    type(spherewarp_model), intent(inout) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_model_load(trim(path)//c_null_char, model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_inverse(warp, inverse, status, message)
    type(spherewarp_warp), intent(in) :: warp
    type(spherewarp_warp), intent(inout) :: inverse
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_warp_inverse(warp%handle, inverse%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_compose(first, second, warp, status, message)
    type(spherewarp_warp), intent(in) :: first, second
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_warp_compose(first%handle, second%handle, warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_stage_count(warp, out, status, message)
    type(spherewarp_warp), intent(in) :: warp
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_size_t), target :: given_out
    type(exchange) :: c

    if (ok(c)) c%code = c_warp_stage_count(warp%handle, c_loc(given_out))
    if (ok(c)) out = int(given_out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_stage_kind(warp, index, out, status, message)
    type(spherewarp_warp), intent(in) :: warp
    integer, intent(in) :: index
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_int32_t), target :: given_out
    type(exchange) :: c

    call check_stage(c, warp, index)
    if (ok(c)) c%code = c_warp_stage_kind(warp%handle, int(index - 1, c_size_t), c_loc(given_out))
    if (ok(c)) out = int(given_out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_serialize(warp, bytes, status, message)
    type(spherewarp_warp), intent(in) :: warp
    integer(c_int8_t), allocatable, intent(inout) :: bytes(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_warp_serialize(warp%handle, c%at(1), c%length, c_loc(c%length))
    call stage_bytes(c, 1, c%length)
    if (ok(c)) c%code = c_warp_serialize(warp%handle, c%at(1), c%length, c_loc(c%length))
    call take_bytes(c, 1, bytes)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_deserialize(bytes, warp, status, message)
    integer(c_int8_t), intent(in) :: bytes(:)
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put_bytes(c, 1, 'bytes', bytes, 'i')
    if (ok(c)) c%code = c_warp_deserialize(c%at(1), extent(c, 'i'), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_save(warp, path, status, message)
    type(spherewarp_warp), intent(in) :: warp
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_warp_save(warp%handle, trim(path)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_load(path, warp, status, message)
    character(len=*), intent(in) :: path
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_warp_load(trim(path)//c_null_char, warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_observations_join(first, second, observations, status, message)
    type(spherewarp_observations), intent(in) :: first, second
    type(spherewarp_observations), intent(inout) :: observations
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_observations_join(first%handle, second%handle, observations%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_observations_rows(observations, rows, sets, status, message)
    type(spherewarp_observations), intent(in) :: observations
    integer, intent(inout) :: rows, sets
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_size_t), target :: given_rows, given_sets
    type(exchange) :: c

    if (ok(c)) c%code = c_observations_rows(observations%handle, c_loc(given_rows), c_loc(given_sets))
    if (ok(c)) rows = int(given_rows)
    if (ok(c)) sets = int(given_sets)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_analyze(observations, analysis, options, status, message)
    type(spherewarp_observations), intent(in) :: observations
    type(spherewarp_analysis), intent(inout) :: analysis
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_analyze(observations%handle, or_null(options), analysis%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_analysis_warnings(analysis, out, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_int32_t), target :: given_out
    type(exchange) :: c

    if (ok(c)) c%code = c_analysis_warnings(analysis%handle, c_loc(given_out))
    if (ok(c)) out = int(given_out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_analysis_name(analysis, index, name, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(in) :: index
    character(len=:), allocatable, intent(inout) :: name
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call check_count(c, 'index', index)
    if (ok(c)) c%code = c_analysis_name(analysis%handle, int(index, c_size_t), c%at(1), c%length, c_loc(c%length))
    call stage_bytes(c, 1, c%length)
    if (ok(c)) c%code = c_analysis_name(analysis%handle, int(index, c_size_t), c%at(1), c%length, c_loc(c%length))
    call take_text(c, 1, name)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_analysis_row_status(analysis, out, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_analysis_row_status(analysis%handle, c%at(1), c%length, c_loc(c%length))
    call stage_integers(c, 1, c%length)
    if (ok(c)) c%code = c_analysis_row_status(analysis%handle, c%at(1), c%length, c_loc(c%length))
    call take_integers(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_analysis_increment(analysis, increment, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    type(spherewarp_analysis), intent(inout) :: increment
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_analysis_increment(analysis%handle, increment%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_draw_form4(analysis, seed, flow, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(in) :: seed
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_analysis_draw(analysis%handle, quiet_nan(), c_null_ptr, 0_c_size_t, i64(seed), &
        or_null(options), flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_analysis_serialize(analysis, bytes, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer(c_int8_t), allocatable, intent(inout) :: bytes(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_analysis_serialize(analysis%handle, c%at(1), c%length, c_loc(c%length))
    call stage_bytes(c, 1, c%length)
    if (ok(c)) c%code = c_analysis_serialize(analysis%handle, c%at(1), c%length, c_loc(c%length))
    call take_bytes(c, 1, bytes)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_analysis_deserialize(bytes, analysis, status, message)
    integer(c_int8_t), intent(in) :: bytes(:)
    type(spherewarp_analysis), intent(inout) :: analysis
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put_bytes(c, 1, 'bytes', bytes, 'i')
    if (ok(c)) c%code = c_analysis_deserialize(c%at(1), extent(c, 'i'), analysis%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_analysis_save(analysis, path, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_analysis_save(analysis%handle, trim(path)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_analysis_load(path, analysis, status, message)
    character(len=*), intent(in) :: path
    type(spherewarp_analysis), intent(inout) :: analysis
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_analysis_load(trim(path)//c_null_char, analysis%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_from_analysis_form4(analysis, flow, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_flow_from_analysis(analysis%handle, quiet_nan(), c_null_ptr, 0_c_size_t, or_null(options), &
        flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_flow_part(flow, part, out, status, message)
    type(spherewarp_flow), intent(in) :: flow
    integer, intent(in) :: part
    type(spherewarp_flow), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_flow_part(flow%handle, i32(part), out%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_flow_add(first, second, out, status, message)
    type(spherewarp_flow), intent(in) :: first, second
    type(spherewarp_flow), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_flow_add(first%handle, second%handle, out%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_flow_serialize(flow, bytes, status, message)
    type(spherewarp_flow), intent(in) :: flow
    integer(c_int8_t), allocatable, intent(inout) :: bytes(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_flow_serialize(flow%handle, c%at(1), c%length, c_loc(c%length))
    call stage_bytes(c, 1, c%length)
    if (ok(c)) c%code = c_flow_serialize(flow%handle, c%at(1), c%length, c_loc(c%length))
    call take_bytes(c, 1, bytes)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_flow_deserialize(bytes, flow, status, message)
    integer(c_int8_t), intent(in) :: bytes(:)
    type(spherewarp_flow), intent(inout) :: flow
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put_bytes(c, 1, 'bytes', bytes, 'i')
    if (ok(c)) c%code = c_flow_deserialize(c%at(1), extent(c, 'i'), flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_flow_save(flow, path, status, message)
    type(spherewarp_flow), intent(in) :: flow
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_flow_save(flow%handle, trim(path)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_flow_load(path, flow, status, message)
    character(len=*), intent(in) :: path
    type(spherewarp_flow), intent(inout) :: flow
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_flow_load(trim(path)//c_null_char, flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine register_form2(moving, fixed, landmarks, model, options, status, message)
    type(spherewarp_images), intent(in) :: moving, fixed
    type(spherewarp_data), intent(in) :: landmarks
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_register(moving%handle, fixed%handle, landmarks%handle, quiet_nan(), or_null(options), &
        model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine register_form4(moving, fixed, model, options, status, message)
    type(spherewarp_images), intent(in) :: moving, fixed
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_register(moving%handle, fixed%handle, c_null_ptr, quiet_nan(), or_null(options), &
        model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_table_new(purpose, table, status, message)
    integer, intent(in) :: purpose
    type(spherewarp_table), intent(inout) :: table
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_table_new(i32(purpose), table%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_table_add(table, name, axes, status, message)
    type(spherewarp_table), intent(inout) :: table
    character(len=*), intent(in) :: name, axes
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'name', name)
    call check_text(c, 'axes', axes)
    if (ok(c)) c%code = c_table_add(table%handle, trim(name)//c_null_char, trim(axes)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_table_set_text(table, name, cells, status, message)
    type(spherewarp_table), intent(inout) :: table
    character(len=*), intent(in) :: name, cells
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'name', name)
    call check_text(c, 'cells', cells)
    if (ok(c)) c%code = c_table_set_text(table%handle, trim(name)//c_null_char, trim(cells)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_table_set_attribute(table, name, key, value, status, message)
    type(spherewarp_table), intent(inout) :: table
    character(len=*), intent(in) :: name, key, value
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'name', name)
    call check_text(c, 'key', key)
    call check_text(c, 'value', value)
    if (ok(c)) c%code = c_table_set_attribute(table%handle, trim(name)//c_null_char, trim(key)//c_null_char, &
        trim(value)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_table_set_role(table, role, name, status, message)
    type(spherewarp_table), intent(inout) :: table
    integer, intent(in) :: role
    character(len=*), intent(in) :: name
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'name', name)
    if (ok(c)) c%code = c_table_set_role(table%handle, i32(role), trim(name)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_table_read(table, status, message)
    type(spherewarp_table), intent(inout) :: table
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_table_read(table%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_table_text(table, key, role, text, status, message)
    type(spherewarp_table), intent(in) :: table
    integer, intent(in) :: key, role
    character(len=:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_table_text(table%handle, i32(key), i32(role), c%at(1), c%length, c_loc(c%length))
    call stage_bytes(c, 1, c%length)
    if (ok(c)) c%code = c_table_text(table%handle, i32(key), i32(role), c%at(1), c%length, c_loc(c%length))
    call take_text(c, 1, text)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_boundaries_join(first, second, boundaries, status, message)
    type(spherewarp_boundaries), intent(in) :: first, second
    type(spherewarp_boundaries), intent(inout) :: boundaries
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_boundaries_join(first%handle, second%handle, boundaries%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_boundaries_count(boundaries, lines, regions, status, message)
    type(spherewarp_boundaries), intent(in) :: boundaries
    integer, intent(inout) :: lines, regions
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_size_t), target :: given_lines, given_regions
    type(exchange) :: c

    if (ok(c)) c%code = c_boundaries_count(boundaries%handle, c_loc(given_lines), c_loc(given_regions))
    if (ok(c)) lines = int(given_lines)
    if (ok(c)) regions = int(given_regions)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_boundaries_serialize(boundaries, bytes, status, message)
    type(spherewarp_boundaries), intent(in) :: boundaries
    integer(c_int8_t), allocatable, intent(inout) :: bytes(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_boundaries_serialize(boundaries%handle, c%at(1), c%length, c_loc(c%length))
    call stage_bytes(c, 1, c%length)
    if (ok(c)) c%code = c_boundaries_serialize(boundaries%handle, c%at(1), c%length, c_loc(c%length))
    call take_bytes(c, 1, bytes)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_boundaries_deserialize(bytes, boundaries, status, message)
    integer(c_int8_t), intent(in) :: bytes(:)
    type(spherewarp_boundaries), intent(inout) :: boundaries
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put_bytes(c, 1, 'bytes', bytes, 'i')
    if (ok(c)) c%code = c_boundaries_deserialize(c%at(1), extent(c, 'i'), boundaries%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_boundaries_save(boundaries, path, status, message)
    type(spherewarp_boundaries), intent(in) :: boundaries
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_boundaries_save(boundaries%handle, trim(path)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_boundaries_load(path, boundaries, status, message)
    character(len=*), intent(in) :: path
    type(spherewarp_boundaries), intent(inout) :: boundaries
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_boundaries_load(trim(path)//c_null_char, boundaries%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_boundaries(options, boundaries, status, message)
    type(spherewarp_options), intent(inout) :: options
    type(spherewarp_boundaries), intent(in) :: boundaries
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_boundaries(options%handle, boundaries%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_flow_with_boundaries(flow, boundaries, out, status, message)
    type(spherewarp_flow), intent(in) :: flow
    type(spherewarp_boundaries), intent(in) :: boundaries
    type(spherewarp_flow), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_flow_with_boundaries(flow%handle, boundaries%handle, out%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_analysis_boundaries(analysis, boundaries, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    type(spherewarp_boundaries), intent(inout) :: boundaries
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_analysis_boundaries(analysis%handle, boundaries%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_flow_boundaries(flow, boundaries, status, message)
    type(spherewarp_flow), intent(in) :: flow
    type(spherewarp_boundaries), intent(inout) :: boundaries
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_flow_boundaries(flow%handle, boundaries%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_boundaries(model, boundaries, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_boundaries), intent(inout) :: boundaries
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_model_boundaries(model%handle, boundaries%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_region(model, region, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: region
    type(spherewarp_model), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'region', region)
    if (ok(c)) c%code = c_model_region(model%handle, i32(region), out%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_hyperwarp_inverse(warp, inverse, status, message)
    type(spherewarp_hyperwarp), intent(in) :: warp
    type(spherewarp_hyperwarp), intent(inout) :: inverse
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_hyperwarp_inverse(warp%handle, inverse%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_hyperwarp_dimension(warp, out, status, message)
    type(spherewarp_hyperwarp), intent(in) :: warp
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_size_t), target :: given_out
    type(exchange) :: c

    if (ok(c)) c%code = c_hyperwarp_dimension(warp%handle, c_loc(given_out))
    if (ok(c)) out = int(given_out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_hyperwarp_kind(warp, out, status, message)
    type(spherewarp_hyperwarp), intent(in) :: warp
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_int32_t), target :: given_out
    type(exchange) :: c

    if (ok(c)) c%code = c_hyperwarp_kind(warp%handle, c_loc(given_out))
    if (ok(c)) out = int(given_out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_hyperwarp_warnings(warp, out, status, message)
    type(spherewarp_hyperwarp), intent(in) :: warp
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    integer(c_int32_t), target :: given_out
    type(exchange) :: c

    if (ok(c)) c%code = c_hyperwarp_warnings(warp%handle, c_loc(given_out))
    if (ok(c)) out = int(given_out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_hyperwarp_serialize(warp, bytes, status, message)
    type(spherewarp_hyperwarp), intent(in) :: warp
    integer(c_int8_t), allocatable, intent(inout) :: bytes(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_hyperwarp_serialize(warp%handle, c%at(1), c%length, c_loc(c%length))
    call stage_bytes(c, 1, c%length)
    if (ok(c)) c%code = c_hyperwarp_serialize(warp%handle, c%at(1), c%length, c_loc(c%length))
    call take_bytes(c, 1, bytes)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_hyperwarp_deserialize(bytes, warp, status, message)
    integer(c_int8_t), intent(in) :: bytes(:)
    type(spherewarp_hyperwarp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put_bytes(c, 1, 'bytes', bytes, 'i')
    if (ok(c)) c%code = c_hyperwarp_deserialize(c%at(1), extent(c, 'i'), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_hyperwarp_save(warp, path, status, message)
    type(spherewarp_hyperwarp), intent(in) :: warp
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_hyperwarp_save(warp%handle, trim(path)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_hyperwarp_load(path, warp, status, message)
    character(len=*), intent(in) :: path
    type(spherewarp_hyperwarp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'path', path)
    if (ok(c)) c%code = c_hyperwarp_load(trim(path)//c_null_char, warp%handle)
    call finish(c, status, message)
  end subroutine

