  ! Generated from spherewarp.h and calls.txt by `make bindings`.

  recursive subroutine options_set_tolerance(options, tolerance, status, message)
    type(spherewarp_options), intent(inout) :: options
    real(wp), intent(in) :: tolerance
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_tolerance(options%handle, f64(tolerance))
    call finish(c, status, message)
  end subroutine

  recursive subroutine options_set_step_size(options, step_size, status, message)
    type(spherewarp_options), intent(inout) :: options
    real(wp), intent(in) :: step_size
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_step_size(options%handle, f64(step_size))
    call finish(c, status, message)
  end subroutine

  recursive subroutine options_set_second_order(options, lambdas, status, message)
    type(spherewarp_options), intent(inout) :: options
    real(wp), intent(in) :: lambdas(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    call put(c, 1, 'lambdas', lambdas, 'i')
    if (ok(c)) c%code = c_options_set_second_order(options%handle, c%at(1), extent(c, 'i'))
    call finish(c, status, message)
  end subroutine

  recursive subroutine options_set_holdout(options, fraction, seed, status, message)
    type(spherewarp_options), intent(inout) :: options
    real(wp), intent(in) :: fraction
    integer, intent(in) :: seed
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_holdout(options%handle, f64(fraction), i64(seed))
    call finish(c, status, message)
  end subroutine

  recursive subroutine options_set_choice(options, choice, value, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: choice
    real(wp), intent(in) :: value
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_choice(options%handle, i32(choice), f64(value))
    call finish(c, status, message)
  end subroutine

  recursive subroutine options_set_setting(options, setting, values, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: setting
    real(wp), intent(in) :: values(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    call put(c, 1, 'values', values, 'i')
    if (ok(c)) c%code = c_options_set_setting(options%handle, i32(setting), c%at(1), extent(c, 'i'))
    call finish(c, status, message)
  end subroutine

  recursive subroutine options_set_flow_region(options, centre_lon, centre_lat, angle, status, message)
    type(spherewarp_options), intent(inout) :: options
    real(wp), intent(in) :: centre_lon, centre_lat, angle
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_flow_region(options%handle, f64(centre_lon), f64(centre_lat), f64(angle))
    call finish(c, status, message)
  end subroutine

  recursive subroutine options_set_flow_allowed_error(options, error, status, message)
    type(spherewarp_options), intent(inout) :: options
    real(wp), intent(in) :: error
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_flow_allowed_error(options%handle, f64(error))
    call finish(c, status, message)
  end subroutine

  recursive subroutine options_set_flow_tolerance(options, tolerance, status, message)
    type(spherewarp_options), intent(inout) :: options
    real(wp), intent(in) :: tolerance
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_flow_tolerance(options%handle, f64(tolerance))
    call finish(c, status, message)
  end subroutine

  recursive subroutine fit(data, lambda, degree, model, options, status, message)
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(in) :: lambda
    integer, intent(in) :: degree
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'degree', degree)
    if (ok(c)) c%code = c_fit(data%handle, f64(lambda), i32(degree), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine fit_tuned_form1(data, lambdas, model, degrees, folds, options, status, message)
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(in) :: lambdas(:)
    type(spherewarp_model), intent(inout) :: model
    integer, intent(in), optional :: degrees(:), folds(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lambdas', lambdas, 'i')
    if (present(degrees)) call check_count(c, 'degrees', minval([0, degrees]))
    if (present(degrees)) call put_integers(c, 2, 'degrees', degrees, 'j')
    if (present(folds)) call put_integers(c, 3, 'folds', folds, 'k')
    if (ok(c)) c%code = c_fit_tuned(data%handle, c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), c%at(3), extent(c, &
        'k'), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine fit_local_linear_form1(data, bandwidth, model, options, status, message)
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(in) :: bandwidth
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_fit_local_linear(data%handle, f64(bandwidth), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_value(model, key, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: key
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_model_value(model%handle, i32(key), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_array(model, key, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: key
    real(wp), allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_model_array(model%handle, i32(key), c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_model_array(model%handle, i32(key), c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_choice(model, choice, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: choice
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_model_choice(model%handle, i32(choice), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_score(model, data, squared_error, angular_error, options, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(inout) :: squared_error, angular_error
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'squared_error', squared_error, '')
    call expect(c, 2, 'angular_error', angular_error, '')
    if (ok(c)) c%code = c_model_score(model%handle, data%handle, or_null(options), c%at(1), c%at(2))
    call take(c, 1, squared_error)
    call take(c, 2, angular_error)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_parameters(model, column, level, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: column
    real(wp), intent(in) :: level
    real(wp), allocatable, intent(inout) :: out(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_model_parameters(model%handle, i32(column), f64(level), or_null(options), c%at(1), c%length, &
        c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_model_parameters(model%handle, i32(column), f64(level), or_null(options), c%at(1), c%length, &
        c_loc(c%length))
    call take_reals(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_parameter_covariance(model, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), allocatable, intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_model_parameter_covariance(model%handle, or_null(options), c%at(1), c%length, &
        c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_model_parameter_covariance(model%handle, or_null(options), c%at(1), c%length, &
        c_loc(c%length))
    call take_square(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_pole(model, key, level, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: key
    real(wp), intent(in) :: level
    real(wp), intent(inout) :: out
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_model_pole(model%handle, i32(key), f64(level), or_null(options), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_critical_value(model, dimensions, level, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: dimensions
    real(wp), intent(in) :: level
    real(wp), intent(inout) :: out
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'dimensions', dimensions)
    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_model_critical_value(model%handle, i32(dimensions), f64(level), or_null(options), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine data_test_association(data, statistic, freedom, residual_freedom, p_value, status, message)
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(inout) :: statistic, freedom, residual_freedom, p_value
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'statistic', statistic, '')
    call expect(c, 2, 'freedom', freedom, '')
    call expect(c, 3, 'residual_freedom', residual_freedom, '')
    call expect(c, 4, 'p_value', p_value, '')
    if (ok(c)) c%code = c_data_test_association(data%handle, c%at(1), c%at(2), c%at(3), c%at(4))
    call take(c, 1, statistic)
    call take(c, 2, freedom)
    call take(c, 3, residual_freedom)
    call take(c, 4, p_value)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_test_form1(model, larger, data, statistic, freedom, residual_freedom, p_value, options, &
      status, message)
    type(spherewarp_model), intent(in) :: model, larger
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(inout) :: statistic, freedom, residual_freedom, p_value
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (.not. c_associated(larger%handle)) call refuse(c, '`larger` is empty')
    call expect(c, 1, 'statistic', statistic, '')
    call expect(c, 2, 'freedom', freedom, '')
    call expect(c, 3, 'residual_freedom', residual_freedom, '')
    call expect(c, 4, 'p_value', p_value, '')
    if (ok(c)) c%code = c_model_test(model%handle, larger%handle, data%handle, or_null(options), c%at(1), c%at(2), &
        c%at(3), c%at(4))
    call take(c, 1, statistic)
    call take(c, 2, freedom)
    call take(c, 3, residual_freedom)
    call take(c, 4, p_value)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_test_form2(model, data, statistic, freedom, residual_freedom, p_value, options, status, &
      message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(inout) :: statistic, freedom, residual_freedom, p_value
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'statistic', statistic, '')
    call expect(c, 2, 'freedom', freedom, '')
    call expect(c, 3, 'residual_freedom', residual_freedom, '')
    call expect(c, 4, 'p_value', p_value, '')
    if (ok(c)) c%code = c_model_test(model%handle, c_null_ptr, data%handle, or_null(options), c%at(1), c%at(2), &
        c%at(3), c%at(4))
    call take(c, 1, statistic)
    call take(c, 2, freedom)
    call take(c, 3, residual_freedom)
    call take(c, 4, p_value)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_cross_validate(model, data, out, folds, options, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(inout) :: out(:)
    integer, intent(in), optional :: folds(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, 'i')
    if (present(folds)) call put_integers(c, 2, 'folds', folds, 'i')
    if (ok(c)) c%code = c_model_cross_validate(model%handle, data%handle, c%at(2), extent(c, 'i'), or_null(options), &
        c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine compare_losses(losses, mean, standard_error, baseline, status, message)
    real(wp), intent(in) :: losses(:)
    real(wp), intent(inout) :: mean, standard_error
    real(wp), intent(in), optional :: baseline(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'losses', losses, 'i')
    call expect(c, 2, 'mean', mean, '')
    call expect(c, 3, 'standard_error', standard_error, '')
    if (present(baseline)) call put(c, 4, 'baseline', baseline, 'i')
    if (ok(c)) c%code = c_compare_losses(c%at(1), c%at(4), extent(c, 'i'), c%at(2), c%at(3))
    call take(c, 2, mean)
    call take(c, 3, standard_error)
    call finish(c, status, message)
  end subroutine

  recursive subroutine compare_grouped_losses(losses, groups, mean, standard_error, baseline, status, message)
    real(wp), intent(in) :: losses(:), groups(:)
    real(wp), intent(inout) :: mean, standard_error
    real(wp), intent(in), optional :: baseline(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'losses', losses, 'i')
    call put(c, 2, 'groups', groups, 'i')
    call expect(c, 3, 'mean', mean, '')
    call expect(c, 4, 'standard_error', standard_error, '')
    if (present(baseline)) call put(c, 5, 'baseline', baseline, 'i')
    if (ok(c)) c%code = c_compare_grouped_losses(c%at(1), c%at(5), c%at(2), extent(c, 'i'), c%at(3), c%at(4))
    call take(c, 3, mean)
    call take(c, 4, standard_error)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_rotation(pole_lon, pole_lat, angle, warp, status, message)
    real(wp), intent(in) :: pole_lon, pole_lat, angle
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_warp_from_rotation(f64(pole_lon), f64(pole_lat), f64(angle), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_orthogonal(matrix, warp, status, message)
    real(wp), intent(in) :: matrix(:, :)
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'matrix', matrix, '33')
    call transpose_each(c, 1, 3)
    if (ok(c)) c%code = c_warp_from_orthogonal(c%at(1), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_projective(matrix, warp, status, message)
    real(wp), intent(in) :: matrix(:, :)
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'matrix', matrix, '33')
    call transpose_each(c, 1, 3)
    if (ok(c)) c%code = c_warp_from_projective(c%at(1), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_twist(rate, warp, status, message)
    real(wp), intent(in) :: rate
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_warp_from_twist(f64(rate), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_field(degree, coefficients, warp, status, message)
    integer, intent(in) :: degree
    real(wp), intent(in) :: coefficients(:)
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'degree', degree)
    call put(c, 1, 'coefficients', coefficients, 'i')
    if (ok(c)) c%code = c_warp_from_field(i32(degree), c%at(1), extent(c, 'i'), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_random(degree, steps, deviation, seed, warp, status, message)
    integer, intent(in) :: degree, steps
    real(wp), intent(in) :: deviation
    integer, intent(in) :: seed
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'degree', degree)
    call check_count(c, 'steps', steps)
    if (ok(c)) c%code = c_warp_from_random(i32(degree), i32(steps), f64(deviation), i64(seed), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_roughness(warp, penalty, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    integer, intent(in) :: penalty
    real(wp), intent(inout) :: out
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_warp_roughness(warp%handle, i32(penalty), or_null(options), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_score(warp, data, squared_error, angular_error, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(inout) :: squared_error, angular_error
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'squared_error', squared_error, '')
    call expect(c, 2, 'angular_error', angular_error, '')
    if (ok(c)) c%code = c_warp_score(warp%handle, data%handle, or_null(options), c%at(1), c%at(2))
    call take(c, 1, squared_error)
    call take(c, 2, angular_error)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_stage_parameters(warp, index, out, status, message)
    type(spherewarp_warp), intent(in) :: warp
    integer, intent(in) :: index
    real(wp), allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call check_stage(c, warp, index)
    if (ok(c)) c%code = c_warp_stage_parameters(warp%handle, int(index - 1, c_size_t), c%at(1), c%length, &
        c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_warp_stage_parameters(warp%handle, int(index - 1, c_size_t), c%at(1), c%length, &
        c_loc(c%length))
    call take_reals(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine observations_vectors(observations, out, status, message)
    type(spherewarp_observations), intent(in) :: observations
    real(wp), allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_observations_vectors(observations%handle, c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_observations_vectors(observations%handle, c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_score(analysis, observations, measure, out, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    type(spherewarp_observations), intent(in) :: observations
    integer, intent(in) :: measure
    real(wp), intent(inout) :: out
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_analysis_score(analysis%handle, observations%handle, i32(measure), or_null(options), &
        c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine observations_cross_validate(observations, held_out, stations, folds, options, status, message)
    type(spherewarp_observations), intent(in) :: observations
    real(wp), intent(inout) :: held_out(:), stations(:)
    integer, intent(in), optional :: folds(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'held_out', held_out, 'i')
    call expect(c, 2, 'stations', stations, 'i')
    if (present(folds)) call put_integers(c, 3, 'folds', folds, 'i')
    if (ok(c)) c%code = c_observations_cross_validate(observations%handle, c%at(3), extent(c, 'i'), or_null(options), &
        c%at(1), c%at(2))
    call take(c, 1, held_out)
    call take(c, 2, stations)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_value(analysis, key, out, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(in) :: key
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_analysis_value(analysis%handle, i32(key), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_array(analysis, key, out, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(in) :: key
    real(wp), allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_analysis_array(analysis%handle, i32(key), c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_analysis_array(analysis%handle, i32(key), c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_setting(analysis, setting, out, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(in) :: setting
    real(wp), allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_analysis_setting(analysis%handle, i32(setting), c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_analysis_setting(analysis%handle, i32(setting), c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_flow_times_form1(analysis, level, times, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: level
    real(wp), allocatable, intent(inout) :: times(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_analysis_flow_times(analysis%handle, f64(level), quiet_nan(), quiet_nan(), or_null(options), &
        c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_analysis_flow_times(analysis%handle, f64(level), quiet_nan(), quiet_nan(), or_null(options), &
        c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, times)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_flow_times_form2(analysis, times, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), allocatable, intent(inout) :: times(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_analysis_flow_times(analysis%handle, quiet_nan(), quiet_nan(), quiet_nan(), &
        or_null(options), c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_analysis_flow_times(analysis%handle, quiet_nan(), quiet_nan(), quiet_nan(), &
        or_null(options), c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, times)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_flow_times_form3(analysis, level, first, last, times, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: level, first, last
    real(wp), allocatable, intent(inout) :: times(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_analysis_flow_times(analysis%handle, f64(level), f64(first), f64(last), or_null(options), &
        c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_analysis_flow_times(analysis%handle, f64(level), f64(first), f64(last), or_null(options), &
        c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, times)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_flow_times_form4(analysis, first, last, times, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: first, last
    real(wp), allocatable, intent(inout) :: times(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_analysis_flow_times(analysis%handle, quiet_nan(), f64(first), f64(last), or_null(options), &
        c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_analysis_flow_times(analysis%handle, quiet_nan(), f64(first), f64(last), or_null(options), &
        c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, times)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_draw_form1(analysis, level, times, seed, flow, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: level, times(:)
    integer, intent(in) :: seed
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'times', times, 'i')
    if (ok(c)) c%code = c_analysis_draw(analysis%handle, f64(level), c%at(1), extent(c, 'i'), i64(seed), &
        or_null(options), flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_draw_form2(analysis, level, seed, flow, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: level
    integer, intent(in) :: seed
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_analysis_draw(analysis%handle, f64(level), c_null_ptr, 0_c_size_t, i64(seed), &
        or_null(options), flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_draw_form3(analysis, times, seed, flow, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: times(:)
    integer, intent(in) :: seed
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'times', times, 'i')
    if (ok(c)) c%code = c_analysis_draw(analysis%handle, quiet_nan(), c%at(1), extent(c, 'i'), i64(seed), &
        or_null(options), flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_from_analysis_form1(analysis, level, times, flow, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: level, times(:)
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'times', times, 'i')
    if (ok(c)) c%code = c_flow_from_analysis(analysis%handle, f64(level), c%at(1), extent(c, 'i'), or_null(options), &
        flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_from_analysis_form2(analysis, level, flow, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: level
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_flow_from_analysis(analysis%handle, f64(level), c_null_ptr, 0_c_size_t, or_null(options), &
        flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_from_analysis_form3(analysis, times, flow, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: times(:)
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'times', times, 'i')
    if (ok(c)) c%code = c_flow_from_analysis(analysis%handle, quiet_nan(), c%at(1), extent(c, 'i'), or_null(options), &
        flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_from_grid_form1(lon, lat, u, v, radius, flow, options, status, message)
    real(wp), intent(in) :: lon(:), lat(:), u(:, :), v(:, :), radius
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    call put(c, 3, 'u', u, 'ij')
    call put(c, 4, 'v', v, 'ij')
    if (ok(c)) c%code = c_flow_from_grid(c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), c_null_ptr, 0_c_size_t, &
        c%at(3), c%at(4), f64(radius), or_null(options), flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_from_grid_form2(lon, lat, times, u, v, radius, flow, options, status, message)
    real(wp), intent(in) :: lon(:), lat(:), times(:), u(:, :, :), v(:, :, :), radius
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    if (.not. size(times) > 0) call refuse(c, '`times` is empty')
    call put(c, 3, 'times', times, 'k')
    call put(c, 4, 'u', u, 'ijk')
    call put(c, 5, 'v', v, 'ijk')
    if (ok(c)) c%code = c_flow_from_grid(c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), c%at(3), extent(c, 'k'), &
        c%at(4), c%at(5), f64(radius), or_null(options), flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_scale(flow, factor, out, status, message)
    type(spherewarp_flow), intent(in) :: flow
    real(wp), intent(in) :: factor
    type(spherewarp_flow), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_flow_scale(flow%handle, f64(factor), out%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_value(flow, key, out, status, message)
    type(spherewarp_flow), intent(in) :: flow
    integer, intent(in) :: key
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_flow_value(flow%handle, i32(key), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_times(flow, out, status, message)
    type(spherewarp_flow), intent(in) :: flow
    real(wp), allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_flow_times(flow%handle, c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_flow_times(flow%handle, c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_velocity_on_grid(flow, lon, lat, time, u, v, options, status, message)
    type(spherewarp_flow), intent(in) :: flow
    real(wp), intent(in) :: lon(:), lat(:), time
    real(wp), intent(inout) :: u(:, :), v(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    call expect(c, 3, 'u', u, 'ij')
    call expect(c, 4, 'v', v, 'ij')
    if (ok(c)) c%code = c_flow_velocity_on_grid(flow%handle, c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), &
        f64(time), or_null(options), c%at(3), c%at(4))
    call take(c, 3, u)
    call take(c, 4, v)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_quantity_on_grid(flow, quantity, lon, lat, time, out, options, status, message)
    type(spherewarp_flow), intent(in) :: flow
    integer, intent(in) :: quantity
    real(wp), intent(in) :: lon(:), lat(:), time
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    call expect(c, 3, 'out', out, 'ij')
    if (ok(c)) c%code = c_flow_quantity_on_grid(flow%handle, i32(quantity), c%at(1), extent(c, 'i'), c%at(2), &
        extent(c, 'j'), f64(time), or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_spectrum(flow, time, rotational, divergent, options, status, message)
    type(spherewarp_flow), intent(in) :: flow
    real(wp), intent(in) :: time
    real(wp), intent(inout) :: rotational(:), divergent(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'rotational', rotational, 'i')
    call expect(c, 2, 'divergent', divergent, 'i')
    if (ok(c)) c%code = c_flow_spectrum(flow%handle, f64(time), int(extent(c, 'i'), c_int32_t), or_null(options), &
        c%at(1), c%at(2))
    call take(c, 1, rotational)
    call take(c, 2, divergent)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_warp(flow, start, end, warp, options, status, message)
    type(spherewarp_flow), intent(in) :: flow
    real(wp), intent(in) :: start, end
    type(spherewarp_warp), intent(inout) :: warp
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_flow_warp(flow%handle, f64(start), f64(end), or_null(options), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_lyapunov_on_grid(warp, lon, lat, duration, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: lon(:), lat(:), duration
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    call expect(c, 3, 'out', out, 'ij')
    if (ok(c)) c%code = c_warp_lyapunov_on_grid(warp%handle, c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), &
        f64(duration), or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine images_from_grid_form1(lon, lat, frames, images, status, message)
    real(wp), intent(in) :: lon(:), lat(:), frames(:, :)
    type(spherewarp_images), intent(inout) :: images
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    call put(c, 3, 'frames', frames, 'ij')
    if (ok(c)) c%code = c_images_from_grid(c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), c_null_ptr, 0_c_size_t, &
        c%at(3), images%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine images_from_grid_form2(lon, lat, times, frames, images, status, message)
    real(wp), intent(in) :: lon(:), lat(:), times(:), frames(:, :, :)
    type(spherewarp_images), intent(inout) :: images
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    if (.not. size(times) > 0) call refuse(c, '`times` is empty')
    call put(c, 3, 'times', times, 'k')
    call put(c, 4, 'frames', frames, 'ijk')
    if (ok(c)) c%code = c_images_from_grid(c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), c%at(3), extent(c, 'k'), &
        c%at(4), images%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine images_from_curvilinear_form1(lon, lat, frames, images, status, message)
    real(wp), intent(in) :: lon(:, :), lat(:, :), frames(:, :)
    type(spherewarp_images), intent(inout) :: images
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'ij')
    call put(c, 2, 'lat', lat, 'ij')
    call put(c, 3, 'frames', frames, 'ij')
    if (ok(c)) c%code = c_images_from_curvilinear(c%at(1), c%at(2), extent(c, 'i'), extent(c, 'j'), c_null_ptr, &
        0_c_size_t, c%at(3), images%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine images_from_curvilinear_form2(lon, lat, times, frames, images, status, message)
    real(wp), intent(in) :: lon(:, :), lat(:, :), times(:), frames(:, :, :)
    type(spherewarp_images), intent(inout) :: images
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'ij')
    call put(c, 2, 'lat', lat, 'ij')
    if (.not. size(times) > 0) call refuse(c, '`times` is empty')
    call put(c, 3, 'times', times, 'k')
    call put(c, 4, 'frames', frames, 'ijk')
    if (ok(c)) c%code = c_images_from_curvilinear(c%at(1), c%at(2), extent(c, 'i'), extent(c, 'j'), c%at(3), extent(c, &
        'k'), c%at(4), images%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine images_from_points_form1(lon, lat, frames, images, options, status, message)
    real(wp), intent(in) :: lon(:), lat(:), frames(:)
    type(spherewarp_images), intent(inout) :: images
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'i')
    call put(c, 3, 'frames', frames, 'i')
    if (ok(c)) c%code = c_images_from_points(c%at(1), c%at(2), extent(c, 'i'), c_null_ptr, 0_c_size_t, c%at(3), &
        or_null(options), images%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine images_from_points_form2(lon, lat, times, frames, images, options, status, message)
    real(wp), intent(in) :: lon(:), lat(:), times(:), frames(:, :)
    type(spherewarp_images), intent(inout) :: images
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'i')
    if (.not. size(times) > 0) call refuse(c, '`times` is empty')
    call put(c, 3, 'times', times, 'j')
    call put(c, 4, 'frames', frames, 'ij')
    if (ok(c)) c%code = c_images_from_points(c%at(1), c%at(2), extent(c, 'i'), c%at(3), extent(c, 'j'), c%at(4), &
        or_null(options), images%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine track(images, radius, motion, vectors, options, status, message)
    type(spherewarp_images), intent(in) :: images
    real(wp), intent(in) :: radius
    type(spherewarp_analysis), intent(inout) :: motion
    type(spherewarp_observations), intent(inout) :: vectors
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_track(images%handle, f64(radius), or_null(options), motion%handle, vectors%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine register_form1(moving, fixed, landmarks, lambda, model, options, status, message)
    type(spherewarp_images), intent(in) :: moving, fixed
    type(spherewarp_data), intent(in) :: landmarks
    real(wp), intent(in) :: lambda
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_register(moving%handle, fixed%handle, landmarks%handle, f64(lambda), or_null(options), &
        model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine register_form3(moving, fixed, lambda, model, options, status, message)
    type(spherewarp_images), intent(in) :: moving, fixed
    real(wp), intent(in) :: lambda
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    if (ok(c)) c%code = c_register(moving%handle, fixed%handle, c_null_ptr, f64(lambda), or_null(options), &
        model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine table_column(table, role, out, status, message)
    type(spherewarp_table), intent(in) :: table
    integer, intent(in) :: role
    real(wp), allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_table_column(table%handle, i32(role), c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_table_column(table%handle, i32(role), c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine unit_ratio(units, target, out, status, message)
    character(len=*), intent(in) :: units, target
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'units', units)
    call check_text(c, 'target', target)
    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_unit_ratio(trim(units)//c_null_char, trim(target)//c_null_char, c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_from_curvilinear_form1(lon, lat, u, v, radius, flow, options, status, message)
    real(wp), intent(in) :: lon(:, :), lat(:, :), u(:, :), v(:, :), radius
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'ij')
    call put(c, 2, 'lat', lat, 'ij')
    call put(c, 3, 'u', u, 'ij')
    call put(c, 4, 'v', v, 'ij')
    if (ok(c)) c%code = c_flow_from_curvilinear(c%at(1), c%at(2), extent(c, 'i'), extent(c, 'j'), c_null_ptr, &
        0_c_size_t, c%at(3), c%at(4), f64(radius), or_null(options), flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_from_curvilinear_form2(lon, lat, times, u, v, radius, flow, options, status, message)
    real(wp), intent(in) :: lon(:, :), lat(:, :), times(:), u(:, :, :), v(:, :, :), radius
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'ij')
    call put(c, 2, 'lat', lat, 'ij')
    if (.not. size(times) > 0) call refuse(c, '`times` is empty')
    call put(c, 3, 'times', times, 'k')
    call put(c, 4, 'u', u, 'ijk')
    call put(c, 5, 'v', v, 'ijk')
    if (ok(c)) c%code = c_flow_from_curvilinear(c%at(1), c%at(2), extent(c, 'i'), extent(c, 'j'), c%at(3), extent(c, &
        'k'), c%at(4), c%at(5), f64(radius), or_null(options), flow%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine boundaries_from_lines(lon, lat, kind, boundaries, status, message)
    real(wp), intent(in) :: lon(:), lat(:)
    integer, intent(in) :: kind
    type(spherewarp_boundaries), intent(inout) :: boundaries
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'i')
    if (ok(c)) c%code = c_boundaries_from_lines(c%at(1), c%at(2), extent(c, 'i'), i32(kind), boundaries%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine boundaries_from_mask(lon, lat, land, boundaries, status, message)
    real(wp), intent(in) :: lon(:), lat(:), land(:, :)
    type(spherewarp_boundaries), intent(inout) :: boundaries
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    call put(c, 3, 'land', land, 'ij')
    if (ok(c)) c%code = c_boundaries_from_mask(c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), c%at(3), &
        boundaries%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine boundaries_from_curvilinear_mask(lon, lat, land, boundaries, status, message)
    real(wp), intent(in) :: lon(:, :), lat(:, :), land(:, :)
    type(spherewarp_boundaries), intent(inout) :: boundaries
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'ij')
    call put(c, 2, 'lat', lat, 'ij')
    call put(c, 3, 'land', land, 'ij')
    if (ok(c)) c%code = c_boundaries_from_curvilinear_mask(c%at(1), c%at(2), extent(c, 'i'), extent(c, 'j'), c%at(3), &
        boundaries%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine boundaries_corners(boundaries, out, status, message)
    type(spherewarp_boundaries), intent(in) :: boundaries
    real(wp), allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_boundaries_corners(boundaries%handle, c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_boundaries_corners(boundaries%handle, c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_relative_pole(model, moving, fixed, key, level, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: moving, fixed, key
    real(wp), intent(in) :: level
    real(wp), intent(inout) :: out
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'moving', moving)
    call check_count(c, 'fixed', fixed)
    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_model_relative_pole(model%handle, i32(moving), i32(fixed), i32(key), f64(level), &
        or_null(options), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_relative_rotation(model, moving, fixed, vector, covariance, options, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: moving, fixed
    real(wp), intent(inout) :: vector(:), covariance(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'moving', moving)
    call check_count(c, 'fixed', fixed)
    call expect(c, 1, 'vector', vector, '3')
    call expect(c, 2, 'covariance', covariance, '33')
    if (ok(c)) c%code = c_model_relative_rotation(model%handle, i32(moving), i32(fixed), or_null(options), c%at(1), &
        c%at(2))
    call take(c, 1, vector)
    call take(c, 2, covariance)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_test_regions(model, first, second, statistic, freedom, residual_freedom, p_value, &
      options, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: first, second
    real(wp), intent(inout) :: statistic, freedom, residual_freedom, p_value
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'first', first)
    call check_count(c, 'second', second)
    call expect(c, 1, 'statistic', statistic, '')
    call expect(c, 2, 'freedom', freedom, '')
    call expect(c, 3, 'residual_freedom', residual_freedom, '')
    call expect(c, 4, 'p_value', p_value, '')
    if (ok(c)) c%code = c_model_test_regions(model%handle, i32(first), i32(second), or_null(options), c%at(1), &
        c%at(2), c%at(3), c%at(4))
    call take(c, 1, statistic)
    call take(c, 2, freedom)
    call take(c, 3, residual_freedom)
    call take(c, 4, p_value)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hypersphere_fit_auto(x, y, warp, weights, options, status, message)
    real(wp), intent(in) :: x(:, :), y(:, :)
    type(spherewarp_hyperwarp), intent(inout) :: warp
    real(wp), intent(in), optional :: weights(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, 'ij')
    call put(c, 2, 'y', y, 'ij')
    if (present(weights)) call put(c, 3, 'weights', weights, 'j')
    if (ok(c)) c%code = c_hypersphere_fit_auto(c%at(1), c%at(2), c%at(3), extent(c, 'i'), extent(c, 'j'), &
        or_null(options), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hypersphere_fit(x, y, lambda, degree, warp, weights, options, status, message)
    real(wp), intent(in) :: x(:, :), y(:, :), lambda
    integer, intent(in) :: degree
    type(spherewarp_hyperwarp), intent(inout) :: warp
    real(wp), intent(in), optional :: weights(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, 'ij')
    call put(c, 2, 'y', y, 'ij')
    call check_count(c, 'degree', degree)
    if (present(weights)) call put(c, 3, 'weights', weights, 'j')
    if (ok(c)) c%code = c_hypersphere_fit(c%at(1), c%at(2), c%at(3), extent(c, 'i'), extent(c, 'j'), f64(lambda), &
        i32(degree), or_null(options), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hypersphere_fit_parametric(x, y, kind, warp, weights, options, status, message)
    real(wp), intent(in) :: x(:, :), y(:, :)
    integer, intent(in) :: kind
    type(spherewarp_hyperwarp), intent(inout) :: warp
    real(wp), intent(in), optional :: weights(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, 'ij')
    call put(c, 2, 'y', y, 'ij')
    if (present(weights)) call put(c, 3, 'weights', weights, 'j')
    if (ok(c)) c%code = c_hypersphere_fit_parametric(c%at(1), c%at(2), c%at(3), extent(c, 'i'), extent(c, 'j'), &
        i32(kind), or_null(options), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hypersphere_vmf_sample(means, concentration, seed, out, status, message)
    real(wp), intent(in) :: means(:, :), concentration
    integer, intent(in) :: seed
    real(wp), intent(inout) :: out(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'means', means, 'ij')
    call expect(c, 2, 'out', out, 'ik')
    if (ok(c)) c%code = c_hypersphere_vmf_sample(c%at(1), extent(c, 'j'), extent(c, 'i'), extent(c, 'k'), &
        f64(concentration), i64(seed), c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hypersphere_vmf_log_density(means, x, concentration, out, status, message)
    real(wp), intent(in) :: means(:, :), x(:, :), concentration
    real(wp), intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'means', means, 'ij')
    call put(c, 2, 'x', x, 'ik')
    call expect(c, 3, 'out', out, 'k')
    if (ok(c)) c%code = c_hypersphere_vmf_log_density(c%at(1), extent(c, 'j'), c%at(2), extent(c, 'i'), extent(c, &
        'k'), f64(concentration), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hypersphere_vmf_concentration(means, x, out, status, message)
    real(wp), intent(in) :: means(:, :), x(:, :)
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'means', means, 'ij')
    call put(c, 2, 'x', x, 'ik')
    call expect(c, 3, 'out', out, '')
    if (ok(c)) c%code = c_hypersphere_vmf_concentration(c%at(1), extent(c, 'j'), c%at(2), extent(c, 'i'), extent(c, &
        'k'), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hyperwarp_from_matrix(matrix, warp, status, message)
    real(wp), intent(in) :: matrix(:, :)
    type(spherewarp_hyperwarp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'matrix', matrix, 'ii')
    call transpose_each(c, 1, size(matrix, 1))
    if (ok(c)) c%code = c_hyperwarp_from_matrix(c%at(1), extent(c, 'i'), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hyperwarp_apply(warp, x, out, options, status, message)
    type(spherewarp_hyperwarp), intent(in) :: warp
    real(wp), intent(in) :: x(:, :)
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, 'ij')
    call expect(c, 2, 'out', out, 'ij')
    if (ok(c)) c%code = c_hyperwarp_apply(warp%handle, c%at(1), extent(c, 'i'), extent(c, 'j'), or_null(options), &
        c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hyperwarp_roughness(warp, penalty, roughness, standard_error, options, status, message)
    type(spherewarp_hyperwarp), intent(in) :: warp
    integer, intent(in) :: penalty
    real(wp), intent(inout) :: roughness, standard_error
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'roughness', roughness, '')
    call expect(c, 2, 'standard_error', standard_error, '')
    if (ok(c)) c%code = c_hyperwarp_roughness(warp%handle, i32(penalty), or_null(options), c%at(1), c%at(2))
    call take(c, 1, roughness)
    call take(c, 2, standard_error)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hyperwarp_matrix(warp, out, status, message)
    type(spherewarp_hyperwarp), intent(in) :: warp
    real(wp), allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    if (ok(c)) c%code = c_hyperwarp_matrix(warp%handle, c%at(1), c%length, c_loc(c%length))
    call stage_reals(c, 1, c%length)
    if (ok(c)) c%code = c_hyperwarp_matrix(warp%handle, c%at(1), c%length, c_loc(c%length))
    call take_reals(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine hyperwarp_value(warp, key, out, status, message)
    type(spherewarp_hyperwarp), intent(in) :: warp
    integer, intent(in) :: key
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '')
    if (ok(c)) c%code = c_hyperwarp_value(warp%handle, i32(key), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

