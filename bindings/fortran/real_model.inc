  ! A model's predictions, uncertainty and report.

  recursive subroutine model_predict(model, x, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: x(:, :)
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_triples(c, 'x', x)
    call expect_table(c, 'out', out, 3)
    if (ok(c)) c%code = c_model_predict(model%handle, c%at(1), c%rows, or_null(options), c%at(2))
    call take_table(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_predict_lonlat(model, lon, lat, to_lon, to_lat, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: lon(:), lat(:)
    real(wp), intent(inout) :: to_lon(:), to_lat(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'lon', lon)
    call put(c, 'lat', lat)
    call expect(c, 'to_lon', to_lon)
    call expect(c, 'to_lat', to_lat)
    if (ok(c)) c%code = c_model_predict_lonlat(model%handle, c%at(1), c%at(2), c%rows, or_null(options), &
      c%at(3), c%at(4))
    call take_pair(c, to_lon, to_lat)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_predict_velocity(model, lon, lat, duration, radius, u, v, options, status, &
      message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: lon(:), lat(:), duration, radius
    real(wp), intent(inout) :: u(:), v(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'lon', lon)
    call put(c, 'lat', lat)
    call expect(c, 'u', u)
    call expect(c, 'v', v)
    if (ok(c)) c%code = c_model_predict_velocity(model%handle, c%at(1), c%at(2), c%rows, f64(duration), &
      f64(radius), or_null(options), c%at(3), c%at(4))
    call take_pair(c, u, v)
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
    real(c_double), target :: given(2)

    c%code = c_model_score(model%handle, data%handle, or_null(options), c_loc(given(1)), c_loc(given(2)))
    if (ok(c)) call convert(given(1), squared_error)
    if (ok(c)) call convert(given(2), angular_error)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_covariance(model, x, target, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: x(:, :)
    integer, intent(in) :: target
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_triples(c, 'x', x)
    call expect_table(c, 'out', out, 3)
    if (ok(c)) c%code = c_model_covariance(model%handle, c%at(1), c%rows, i32(target), or_null(options), &
      c%at(2))
    call take_table(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_covariance_velocity(model, lon, lat, duration, radius, target, out, options, &
      status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: lon(:), lat(:), duration, radius
    integer, intent(in) :: target
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'lon', lon)
    call put(c, 'lat', lat)
    call expect_table(c, 'out', out, 3)
    if (ok(c)) c%code = c_model_covariance_velocity(model%handle, c%at(1), c%at(2), c%rows, f64(duration), &
      f64(radius), i32(target), or_null(options), c%at(3))
    call take_table(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_residuals(model, data, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call expect_table(c, 'out', out, 2)
    if (ok(c)) c%code = c_model_residuals(model%handle, data%handle, c%rows, or_null(options), c%at(1))
    call take_table(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_loo_residuals(model, data, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call expect_table(c, 'out', out, 2)
    if (ok(c)) c%code = c_model_loo_residuals(model%handle, data%handle, c%rows, or_null(options), c%at(1))
    call take_table(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_value(model, key, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: key
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c
    real(c_double), target :: given

    c%code = c_model_value(model%handle, i32(key), c_loc(given))
    if (ok(c)) call convert(given, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_choice(model, choice, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: choice
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c
    real(c_double), target :: given

    c%code = c_model_choice(model%handle, i32(choice), c_loc(given))
    if (ok(c)) call convert(given, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_array(model, key, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: key
    real(wp), allocatable, intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c
    integer(c_size_t), target :: length
    real(wp), allocatable :: fresh(:)
    integer :: stat

    length = 0
    c%code = c_model_array(model%handle, i32(key), c_null_ptr, 0_c_size_t, c_loc(length))
    call stage_rows(c, 'out', [length], [integer ::])
    if (ok(c)) c%code = c_model_array(model%handle, i32(key), c%at(1), c%rows, c_loc(length))
    allocate (fresh(length), stat=stat)
    call check_allocation(c, stat)
    call take(c, fresh)
    if (ok(c)) call move_alloc(fresh, out)
    call finish(c, status, message)
  end subroutine
