  ! Making, applying and measuring warps.

  recursive subroutine warp_from_rotation(pole_lon, pole_lat, angle, warp, status, message)
    real(wp), intent(in) :: pole_lon, pole_lat, angle
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_warp_from_rotation(f64(pole_lon), f64(pole_lat), f64(angle), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_orthogonal(matrix, warp, status, message)
    real(wp), intent(in) :: matrix(:, :)
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_matrix(c, matrix)
    if (ok(c)) c%code = c_warp_from_orthogonal(c%at(1), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_projective(matrix, warp, status, message)
    real(wp), intent(in) :: matrix(:, :)
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_matrix(c, matrix)
    if (ok(c)) c%code = c_warp_from_projective(c%at(1), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_mobius(matrix, warp, status, message)
    complex(wp), intent(in) :: matrix(:, :)
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c
    integer :: i, j

    if (any(shape(matrix) /= 2)) call refuse(c, '`matrix` must have shape (2, 2)')
    if (ok(c)) call put(c, 'matrix', [((real(matrix(i, j)), aimag(matrix(i, j)), j=1, 2), i=1, 2)])
    if (ok(c)) c%code = c_warp_from_mobius(c%at(1), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_twist(rate, warp, status, message)
    real(wp), intent(in) :: rate
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_warp_from_twist(f64(rate), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_field(degree, coefficients, warp, status, message)
    integer, intent(in) :: degree
    real(wp), intent(in) :: coefficients(:)
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call check_count(c, 'degree', degree)
    call put(c, 'coefficients', coefficients)
    if (ok(c)) c%code = c_warp_from_field(i32(degree), c%at(1), c%rows, warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_from_random(degree, steps, deviation, seed, warp, status, message)
    integer, intent(in) :: degree, steps, seed
    real(wp), intent(in) :: deviation
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'degree', degree)
    call check_count(c, 'steps', steps)
    if (ok(c)) c%code = c_warp_from_random(i32(degree), i32(steps), f64(deviation), i64(seed), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_apply(warp, x, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: x(:, :)
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_triples(c, 'x', x)
    call expect_table(c, 'out', out, 3)
    if (ok(c)) c%code = c_warp_apply(warp%handle, c%at(1), c%rows, or_null(options), c%at(2))
    call take_table(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_apply_lonlat(warp, lon, lat, to_lon, to_lat, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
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
    if (ok(c)) c%code = c_warp_apply_lonlat(warp%handle, c%at(1), c%at(2), c%rows, or_null(options), c%at(3), &
      c%at(4))
    call take_pair(c, to_lon, to_lat)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_apply_velocity(warp, lon, lat, duration, radius, u, v, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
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
    if (ok(c)) c%code = c_warp_apply_velocity(warp%handle, c%at(1), c%at(2), c%rows, f64(duration), &
      f64(radius), or_null(options), c%at(3), c%at(4))
    call take_pair(c, u, v)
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
    real(c_double), target :: given(2)

    c%code = c_warp_score(warp%handle, data%handle, or_null(options), c_loc(given(1)), c_loc(given(2)))
    if (ok(c)) call convert(given(1), squared_error)
    if (ok(c)) call convert(given(2), angular_error)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_simulate(warp, x, concentration, seed, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: x(:, :), concentration
    integer, intent(in) :: seed
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_triples(c, 'x', x)
    call expect_table(c, 'out', out, 3)
    if (ok(c)) c%code = c_warp_simulate(warp%handle, c%at(1), c%rows, f64(concentration), i64(seed), &
      or_null(options), c%at(2))
    call take_table(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_jacobian(warp, x, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: x(:, :)
    real(wp), intent(inout) :: out(:, :, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_triples(c, 'x', x)
    call stage_rows(c, 'out', shape(out, c_size_t), [2, 2])
    if (ok(c)) c%code = c_warp_jacobian(warp%handle, c%at(1), c%rows, or_null(options), c%at(2))
    if (ok(c)) call convert(c%staged(2)%values(1:2, :c%rows), out(1, :, :))
    if (ok(c)) call convert(c%staged(2)%values(3:4, :c%rows), out(2, :, :))
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_distortion(warp, x, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: x(:, :)
    real(wp), intent(inout) :: out(:, :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_triples(c, 'x', x)
    call expect_table(c, 'out', out, 5)
    if (ok(c)) c%code = c_warp_distortion(warp%handle, c%at(1), c%rows, or_null(options), c%at(2))
    call take_table(c, out)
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
    real(c_double), target :: given

    c%code = c_warp_roughness(warp%handle, i32(penalty), or_null(options), c_loc(given))
    if (ok(c)) call convert(given, out)
    call finish(c, status, message)
  end subroutine
