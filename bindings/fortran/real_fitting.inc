  ! Data, and the settings and estimators that take a real number.

  recursive subroutine data_from_xyz(x, y, data, weights, status, message)
    real(wp), intent(in) :: x(:, :), y(:, :)
    type(spherewarp_data), intent(inout) :: data
    real(wp), intent(in), optional :: weights(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_triples(c, 'x', x)
    call put_triples(c, 'y', y)
    call put(c, 'weights', weights)
    if (ok(c)) c%code = c_data_from_xyz(c%at(1), c%at(2), c%at(3), c%rows, data%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine data_from_lonlat(lon, lat, to_lon, to_lat, data, weights, status, message)
    real(wp), intent(in) :: lon(:), lat(:), to_lon(:), to_lat(:)
    type(spherewarp_data), intent(inout) :: data
    real(wp), intent(in), optional :: weights(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'lon', lon)
    call put(c, 'lat', lat)
    call put(c, 'to_lon', to_lon)
    call put(c, 'to_lat', to_lat)
    call put(c, 'weights', weights)
    if (ok(c)) c%code = c_data_from_lonlat(c%at(1), c%at(2), c%at(3), c%at(4), c%at(5), c%rows, data%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine data_from_velocity(lon, lat, u, v, duration, radius, data, weights, status, message)
    real(wp), intent(in) :: lon(:), lat(:), u(:), v(:), duration, radius
    type(spherewarp_data), intent(inout) :: data
    real(wp), intent(in), optional :: weights(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'lon', lon)
    call put(c, 'lat', lat)
    call put(c, 'u', u)
    call put(c, 'v', v)
    call put(c, 'weights', weights)
    if (ok(c)) c%code = c_data_from_velocity(c%at(1), c%at(2), c%at(3), c%at(4), c%at(5), c%rows, &
      f64(duration), f64(radius), data%handle)
    call finish(c, status, message)
  end subroutine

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

  recursive subroutine fit_tuned(data, lambdas, model, degrees, folds, options, status, message)
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(in) :: lambdas(:)
    type(spherewarp_model), intent(inout) :: model
    integer, intent(in), optional :: degrees(:), folds(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'lambdas', lambdas)
    call tune(c, data, model, degrees, folds, options)
    call finish(c, status, message)
  end subroutine

  recursive subroutine fit_local_linear(data, bandwidth, model, options, status, message)
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(in) :: bandwidth
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_fit_local_linear(data%handle, f64(bandwidth), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine
