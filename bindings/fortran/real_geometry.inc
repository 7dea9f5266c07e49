  ! Conversions between places, points, winds and velocities, and random points.

  recursive subroutine xyz_from_lonlat(lon, lat, x, status, message)
    real(wp), intent(in) :: lon(:), lat(:)
    real(wp), intent(inout) :: x(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'lon', lon)
    call put(c, 'lat', lat)
    call expect_table(c, 'x', x, 3)
    if (ok(c)) c%code = c_xyz_from_lonlat(c%at(1), c%at(2), c%rows, c%at(3))
    call take_table(c, x)
    call finish(c, status, message)
  end subroutine

  recursive subroutine lonlat_from_xyz(x, lon, lat, status, message)
    real(wp), intent(in) :: x(:, :)
    real(wp), intent(inout) :: lon(:), lat(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_triples(c, 'x', x)
    call expect(c, 'lon', lon)
    call expect(c, 'lat', lat)
    if (ok(c)) c%code = c_lonlat_from_xyz(c%at(1), c%rows, c%at(2), c%at(3))
    call take_pair(c, lon, lat)
    call finish(c, status, message)
  end subroutine

  recursive subroutine velocity_from_wind(speed, direction, u, v, status, message)
    real(wp), intent(in) :: speed(:), direction(:)
    real(wp), intent(inout) :: u(:), v(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'speed', speed)
    call put(c, 'direction', direction)
    call expect(c, 'u', u)
    call expect(c, 'v', v)
    if (ok(c)) c%code = c_velocity_from_wind(c%at(1), c%at(2), c%rows, c%at(3), c%at(4))
    call take_pair(c, u, v)
    call finish(c, status, message)
  end subroutine

  recursive subroutine wind_from_velocity(u, v, speed, direction, status, message)
    real(wp), intent(in) :: u(:), v(:)
    real(wp), intent(inout) :: speed(:), direction(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'u', u)
    call put(c, 'v', v)
    call expect(c, 'speed', speed)
    call expect(c, 'direction', direction)
    if (ok(c)) c%code = c_wind_from_velocity(c%at(1), c%at(2), c%rows, c%at(3), c%at(4))
    call take_pair(c, speed, direction)
    call finish(c, status, message)
  end subroutine

  recursive subroutine lonlat_from_velocity(lon, lat, u, v, duration, radius, to_lon, to_lat, status, &
      message)
    real(wp), intent(in) :: lon(:), lat(:), u(:), v(:), duration, radius
    real(wp), intent(inout) :: to_lon(:), to_lat(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'lon', lon)
    call put(c, 'lat', lat)
    call put(c, 'u', u)
    call put(c, 'v', v)
    call expect(c, 'to_lon', to_lon)
    call expect(c, 'to_lat', to_lat)
    if (ok(c)) c%code = c_lonlat_from_velocity(c%at(1), c%at(2), c%at(3), c%at(4), c%rows, f64(duration), &
      f64(radius), c%at(5), c%at(6))
    call take_pair(c, to_lon, to_lat)
    call finish(c, status, message)
  end subroutine

  recursive subroutine velocity_from_lonlat(lon, lat, to_lon, to_lat, duration, radius, u, v, status, &
      message)
    real(wp), intent(in) :: lon(:), lat(:), to_lon(:), to_lat(:), duration, radius
    real(wp), intent(inout) :: u(:), v(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put(c, 'lon', lon)
    call put(c, 'lat', lat)
    call put(c, 'to_lon', to_lon)
    call put(c, 'to_lat', to_lat)
    call expect(c, 'u', u)
    call expect(c, 'v', v)
    if (ok(c)) c%code = c_velocity_from_lonlat(c%at(1), c%at(2), c%at(3), c%at(4), c%rows, f64(duration), &
      f64(radius), c%at(5), c%at(6))
    call take_pair(c, u, v)
    call finish(c, status, message)
  end subroutine

  recursive subroutine distance(x, y, out, status, message)
    real(wp), intent(in) :: x(:, :), y(:, :)
    real(wp), intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_triples(c, 'x', x)
    call put_triples(c, 'y', y)
    call expect(c, 'out', out)
    if (ok(c)) c%code = c_distance(c%at(1), c%at(2), c%rows, c%at(3))
    call take(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine ellipse_from_covariance(covariance, level, out, status, message)
    real(wp), intent(in) :: covariance(:, :), level
    real(wp), intent(inout) :: out(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_triples(c, 'covariance', covariance)
    call expect_table(c, 'out', out, 3)
    if (ok(c)) c%code = c_ellipse_from_covariance(c%at(1), c%rows, f64(level), c%at(2))
    call take_table(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine uniform_sample(seed, out, status, message)
    integer, intent(in) :: seed
    real(wp), intent(inout) :: out(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call expect_table(c, 'out', out, 3)
    if (ok(c)) c%code = c_uniform_sample(c%rows, i64(seed), c%at(1))
    call take_table(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine vmf_sample(means, concentration, seed, out, status, message)
    real(wp), intent(in) :: means(:, :), concentration
    integer, intent(in) :: seed
    real(wp), intent(inout) :: out(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_means(c, means)
    call expect_table(c, 'out', out, 3)
    if (ok(c)) c%code = c_vmf_sample(c%at(1), size(means, 2, c_size_t), c%rows, f64(concentration), i64(seed), &
      c%at(2))
    call take_table(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine vmf_log_density(means, x, concentration, out, status, message)
    real(wp), intent(in) :: means(:, :), x(:, :), concentration
    real(wp), intent(inout) :: out(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c

    call put_means(c, means)
    call put_triples(c, 'x', x)
    call expect(c, 'out', out)
    if (ok(c)) c%code = c_vmf_log_density(c%at(1), size(means, 2, c_size_t), c%at(2), c%rows, &
      f64(concentration), c%at(3))
    call take(c, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine vmf_concentration(means, x, out, status, message)
    real(wp), intent(in) :: means(:, :), x(:, :)
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange), target :: c
    real(c_double), target :: given

    call put_means(c, means)
    call put_triples(c, 'x', x)
    if (ok(c)) c%code = c_vmf_concentration(c%at(1), size(means, 2, c_size_t), c%at(2), c%rows, c_loc(given))
    if (ok(c)) call convert(given, out)
    call finish(c, status, message)
  end subroutine
