  ! Generated from spherewarp.h and calls.txt by `make bindings`.

  recursive subroutine xyz_from_lonlat_#(lon, lat, x, status, message)
    real(wp), intent(in) :: lon(..), lat(..)
    real(wp), intent(inout) :: x(:, ..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'x', x, '3*')
    if (ok(c)) c%code = c_xyz_from_lonlat(c%at(1), c%at(2), c%rows, c%at(3))
    call take(c, 3, x)
    call finish(c, status, message)
  end subroutine

  recursive subroutine lonlat_from_xyz_#(x, lon, lat, status, message)
    real(wp), intent(in) :: x(:, ..)
    real(wp), intent(inout) :: lon(..), lat(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, '3*')
    call expect(c, 2, 'lon', lon, '*')
    call expect(c, 3, 'lat', lat, '*')
    if (ok(c)) c%code = c_lonlat_from_xyz(c%at(1), c%rows, c%at(2), c%at(3))
    call take(c, 2, lon)
    call take(c, 3, lat)
    call finish(c, status, message)
  end subroutine

  recursive subroutine velocity_from_wind_#(speed, direction, u, v, status, message)
    real(wp), intent(in) :: speed(..), direction(..)
    real(wp), intent(inout) :: u(..), v(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'speed', speed, '*')
    call put(c, 2, 'direction', direction, '*')
    call expect(c, 3, 'u', u, '*')
    call expect(c, 4, 'v', v, '*')
    if (ok(c)) c%code = c_velocity_from_wind(c%at(1), c%at(2), c%rows, c%at(3), c%at(4))
    call take(c, 3, u)
    call take(c, 4, v)
    call finish(c, status, message)
  end subroutine

  recursive subroutine wind_from_velocity_#(u, v, speed, direction, status, message)
    real(wp), intent(in) :: u(..), v(..)
    real(wp), intent(inout) :: speed(..), direction(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'u', u, '*')
    call put(c, 2, 'v', v, '*')
    call expect(c, 3, 'speed', speed, '*')
    call expect(c, 4, 'direction', direction, '*')
    if (ok(c)) c%code = c_wind_from_velocity(c%at(1), c%at(2), c%rows, c%at(3), c%at(4))
    call take(c, 3, speed)
    call take(c, 4, direction)
    call finish(c, status, message)
  end subroutine

  recursive subroutine lonlat_from_velocity_#(lon, lat, u, v, duration, radius, to_lon, to_lat, status, message)
    real(wp), intent(in) :: lon(..), lat(..), u(..), v(..), duration, radius
    real(wp), intent(inout) :: to_lon(..), to_lat(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'u', u, '*')
    call put(c, 4, 'v', v, '*')
    call expect(c, 5, 'to_lon', to_lon, '*')
    call expect(c, 6, 'to_lat', to_lat, '*')
    if (ok(c)) c%code = c_lonlat_from_velocity(c%at(1), c%at(2), c%at(3), c%at(4), c%rows, f64(duration), f64(radius), &
        c%at(5), c%at(6))
    call take(c, 5, to_lon)
    call take(c, 6, to_lat)
    call finish(c, status, message)
  end subroutine

  recursive subroutine velocity_from_lonlat_#(lon, lat, to_lon, to_lat, duration, radius, u, v, status, message)
    real(wp), intent(in) :: lon(..), lat(..), to_lon(..), to_lat(..), duration, radius
    real(wp), intent(inout) :: u(..), v(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'to_lon', to_lon, '*')
    call put(c, 4, 'to_lat', to_lat, '*')
    call expect(c, 5, 'u', u, '*')
    call expect(c, 6, 'v', v, '*')
    if (ok(c)) c%code = c_velocity_from_lonlat(c%at(1), c%at(2), c%at(3), c%at(4), c%rows, f64(duration), f64(radius), &
        c%at(5), c%at(6))
    call take(c, 5, u)
    call take(c, 6, v)
    call finish(c, status, message)
  end subroutine

  recursive subroutine distance_#(x, y, out, status, message)
    real(wp), intent(in) :: x(:, ..), y(:, ..)
    real(wp), intent(inout) :: out(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, '3*')
    call put(c, 2, 'y', y, '3*')
    call expect(c, 3, 'out', out, '*')
    if (ok(c)) c%code = c_distance(c%at(1), c%at(2), c%rows, c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine ellipse_from_covariance_#(covariance, level, out, status, message)
    real(wp), intent(in) :: covariance(:, ..), level
    real(wp), intent(inout) :: out(:, ..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'covariance', covariance, '3*')
    call expect(c, 2, 'out', out, '3*')
    if (ok(c)) c%code = c_ellipse_from_covariance(c%at(1), c%rows, f64(level), c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine uniform_sample_#(seed, out, status, message)
    integer, intent(in) :: seed
    real(wp), intent(inout) :: out(:, ..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '3*')
    if (ok(c)) c%code = c_uniform_sample(c%rows, i64(seed), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine vmf_sample_#(means, concentration, seed, out, status, message)
    real(wp), intent(in) :: means(:, :), concentration
    integer, intent(in) :: seed
    real(wp), intent(inout) :: out(:, ..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'means', means, '3i')
    call expect(c, 2, 'out', out, '3*')
    if (ok(c)) c%code = c_vmf_sample(c%at(1), extent(c, 'i'), c%rows, f64(concentration), i64(seed), c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine vmf_log_density_#(means, x, concentration, out, status, message)
    real(wp), intent(in) :: means(:, :), x(:, ..), concentration
    real(wp), intent(inout) :: out(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'means', means, '3i')
    call put(c, 2, 'x', x, '3*')
    call expect(c, 3, 'out', out, '*')
    if (ok(c)) c%code = c_vmf_log_density(c%at(1), extent(c, 'i'), c%at(2), c%rows, f64(concentration), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine vmf_concentration_#(means, x, out, status, message)
    real(wp), intent(in) :: means(:, :), x(:, ..)
    real(wp), intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'means', means, '3i')
    call put(c, 2, 'x', x, '3*')
    call expect(c, 3, 'out', out, '')
    if (ok(c)) c%code = c_vmf_concentration(c%at(1), extent(c, 'i'), c%at(2), c%rows, c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine data_from_xyz_#(x, y, data, weights, status, message)
    real(wp), intent(in) :: x(:, ..), y(:, ..)
    type(spherewarp_data), intent(inout) :: data
    real(wp), intent(in), optional :: weights(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, '3*')
    call put(c, 2, 'y', y, '3*')
    if (present(weights)) call put(c, 3, 'weights', weights, '*')
    if (ok(c)) c%code = c_data_from_xyz(c%at(1), c%at(2), c%at(3), c%rows, data%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine data_from_lonlat_#(lon, lat, to_lon, to_lat, data, weights, status, message)
    real(wp), intent(in) :: lon(..), lat(..), to_lon(..), to_lat(..)
    type(spherewarp_data), intent(inout) :: data
    real(wp), intent(in), optional :: weights(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'to_lon', to_lon, '*')
    call put(c, 4, 'to_lat', to_lat, '*')
    if (present(weights)) call put(c, 5, 'weights', weights, '*')
    if (ok(c)) c%code = c_data_from_lonlat(c%at(1), c%at(2), c%at(3), c%at(4), c%at(5), c%rows, data%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine data_from_velocity_#(lon, lat, u, v, duration, radius, data, weights, status, message)
    real(wp), intent(in) :: lon(..), lat(..), u(..), v(..), duration, radius
    type(spherewarp_data), intent(inout) :: data
    real(wp), intent(in), optional :: weights(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'u', u, '*')
    call put(c, 4, 'v', v, '*')
    if (present(weights)) call put(c, 5, 'weights', weights, '*')
    if (ok(c)) c%code = c_data_from_velocity(c%at(1), c%at(2), c%at(3), c%at(4), c%at(5), c%rows, f64(duration), &
        f64(radius), data%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine data_from_geodetic_velocity_#(lon, lat, u, v, duration, radius, ellipsoid, data, weights, &
      status, message)
    real(wp), intent(in) :: lon(..), lat(..), u(..), v(..), duration, radius
    integer, intent(in) :: ellipsoid
    type(spherewarp_data), intent(inout) :: data
    real(wp), intent(in), optional :: weights(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'u', u, '*')
    call put(c, 4, 'v', v, '*')
    if (present(weights)) call put(c, 5, 'weights', weights, '*')
    if (ok(c)) c%code = c_data_from_geodetic_velocity(c%at(1), c%at(2), c%at(3), c%at(4), c%at(5), c%rows, &
        f64(duration), f64(radius), i32(ellipsoid), data%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine data_with_errors_#(data, sigma_east, stated, sigma_north, correlation, status, message)
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(in) :: sigma_east(..)
    type(spherewarp_data), intent(inout) :: stated
    real(wp), intent(in), optional :: sigma_north(..), correlation(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'sigma_east', sigma_east, '*')
    if (present(sigma_north)) call put(c, 2, 'sigma_north', sigma_north, '*')
    if (present(correlation)) call put(c, 3, 'correlation', correlation, '*')
    if (ok(c)) c%code = c_data_with_errors(data%handle, c%at(1), c%at(2), c%at(3), c%rows, stated%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_predict_#(model, x, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: x(:, ..)
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, '3*')
    call expect(c, 2, 'out', out, '3*')
    if (ok(c)) c%code = c_model_predict(model%handle, c%at(1), c%rows, or_null(options), c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_predict_lonlat_#(model, lon, lat, to_lon, to_lat, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: lon(..), lat(..)
    real(wp), intent(inout) :: to_lon(..), to_lat(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'to_lon', to_lon, '*')
    call expect(c, 4, 'to_lat', to_lat, '*')
    if (ok(c)) c%code = c_model_predict_lonlat(model%handle, c%at(1), c%at(2), c%rows, or_null(options), c%at(3), &
        c%at(4))
    call take(c, 3, to_lon)
    call take(c, 4, to_lat)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_predict_velocity_#(model, lon, lat, duration, radius, u, v, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: lon(..), lat(..), duration, radius
    real(wp), intent(inout) :: u(..), v(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'u', u, '*')
    call expect(c, 4, 'v', v, '*')
    if (ok(c)) c%code = c_model_predict_velocity(model%handle, c%at(1), c%at(2), c%rows, f64(duration), f64(radius), &
        or_null(options), c%at(3), c%at(4))
    call take(c, 3, u)
    call take(c, 4, v)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_residuals_#(model, data, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '2*')
    if (ok(c)) c%code = c_model_residuals(model%handle, data%handle, c%rows, or_null(options), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_loo_residuals_#(model, data, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_data), intent(in) :: data
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '2*')
    if (ok(c)) c%code = c_model_loo_residuals(model%handle, data%handle, c%rows, or_null(options), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_covariance_#(model, x, target, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: x(:, ..)
    integer, intent(in) :: target
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, '3*')
    call expect(c, 2, 'out', out, '3*')
    if (ok(c)) c%code = c_model_covariance(model%handle, c%at(1), c%rows, i32(target), or_null(options), c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_covariance_velocity_#(model, lon, lat, duration, radius, target, out, options, status, &
      message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: lon(..), lat(..), duration, radius
    integer, intent(in) :: target
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, '3*')
    if (ok(c)) c%code = c_model_covariance_velocity(model%handle, c%at(1), c%at(2), c%rows, f64(duration), &
        f64(radius), i32(target), or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_ellipses_#(model, covariance, level, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: covariance(:, ..), level
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'covariance', covariance, '3*')
    call expect(c, 2, 'out', out, '3*')
    if (ok(c)) c%code = c_model_ellipses(model%handle, c%at(1), c%rows, f64(level), or_null(options), c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_diagnostic_#(model, data, diagnostic, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_data), intent(in) :: data
    integer, intent(in) :: diagnostic
    real(wp), intent(inout) :: out(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '*')
    if (ok(c)) c%code = c_model_diagnostic(model%handle, data%handle, i32(diagnostic), c%rows, or_null(options), &
        c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_simulate_#(model, data, seed, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_data), intent(in) :: data
    integer, intent(in) :: seed
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '3*')
    if (ok(c)) c%code = c_model_simulate(model%handle, data%handle, c%rows, i64(seed), or_null(options), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_strain_#(model, lon, lat, duration, values, standard_errors, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: lon(..), lat(..), duration
    real(wp), intent(inout) :: values(:, ..)
    real(wp), intent(inout), optional :: standard_errors(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'values', values, 'A*')
    if (present(standard_errors)) call expect(c, 4, 'standard_errors', standard_errors, 'A*')
    if (ok(c)) c%code = c_model_strain(model%handle, c%at(1), c%at(2), c%rows, f64(duration), or_null(options), &
        c%at(3), c%at(4))
    call take(c, 3, values)
    if (present(standard_errors)) call take(c, 4, standard_errors)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_apply_#(warp, x, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: x(:, ..)
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, '3*')
    call expect(c, 2, 'out', out, '3*')
    if (ok(c)) c%code = c_warp_apply(warp%handle, c%at(1), c%rows, or_null(options), c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_apply_lonlat_#(warp, lon, lat, to_lon, to_lat, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: lon(..), lat(..)
    real(wp), intent(inout) :: to_lon(..), to_lat(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'to_lon', to_lon, '*')
    call expect(c, 4, 'to_lat', to_lat, '*')
    if (ok(c)) c%code = c_warp_apply_lonlat(warp%handle, c%at(1), c%at(2), c%rows, or_null(options), c%at(3), c%at(4))
    call take(c, 3, to_lon)
    call take(c, 4, to_lat)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_apply_velocity_#(warp, lon, lat, duration, radius, u, v, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: lon(..), lat(..), duration, radius
    real(wp), intent(inout) :: u(..), v(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'u', u, '*')
    call expect(c, 4, 'v', v, '*')
    if (ok(c)) c%code = c_warp_apply_velocity(warp%handle, c%at(1), c%at(2), c%rows, f64(duration), f64(radius), &
        or_null(options), c%at(3), c%at(4))
    call take(c, 3, u)
    call take(c, 4, v)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_simulate_#(warp, x, concentration, seed, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: x(:, ..), concentration
    integer, intent(in) :: seed
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, '3*')
    call expect(c, 2, 'out', out, '3*')
    if (ok(c)) c%code = c_warp_simulate(warp%handle, c%at(1), c%rows, f64(concentration), i64(seed), or_null(options), &
        c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_advect_#(warp, lon, lat, fields, advection, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: lon(:), lat(:), fields(:, :, ..)
    integer, intent(in) :: advection
    real(wp), intent(inout) :: out(:, :, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    call put(c, 3, 'fields', fields, 'ij*')
    call expect(c, 4, 'out', out, 'ij*')
    if (ok(c)) c%code = c_warp_advect(warp%handle, c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), c%at(3), c%rows, &
        i32(advection), or_null(options), c%at(4))
    call take(c, 4, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_jacobian_#(warp, x, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: x(:, ..)
    real(wp), intent(inout) :: out(:, :, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, '3*')
    call expect(c, 2, 'out', out, '22*')
    if (ok(c)) c%code = c_warp_jacobian(warp%handle, c%at(1), c%rows, or_null(options), c%at(2))
    call transpose_each(c, 2, 2)
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_distortion_#(warp, x, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: x(:, ..)
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'x', x, '3*')
    call expect(c, 2, 'out', out, '5*')
    if (ok(c)) c%code = c_warp_distortion(warp%handle, c%at(1), c%rows, or_null(options), c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine observations_from_velocity_#(lon, lat, u, v, radius, observations, status, message)
    real(wp), intent(in) :: lon(..), lat(..), u(..), v(..), radius
    type(spherewarp_observations), intent(inout) :: observations
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'u', u, '*')
    call put(c, 4, 'v', v, '*')
    if (ok(c)) c%code = c_observations_from_velocity(c%at(1), c%at(2), c%at(3), c%at(4), c%rows, f64(radius), &
        observations%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine observations_from_radial_#(lon, lat, bearing, speed, radius, observations, status, message)
    real(wp), intent(in) :: lon(..), lat(..), bearing(..), speed(..), radius
    type(spherewarp_observations), intent(inout) :: observations
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'bearing', bearing, '*')
    call put(c, 4, 'speed', speed, '*')
    if (ok(c)) c%code = c_observations_from_radial(c%at(1), c%at(2), c%at(3), c%at(4), c%rows, f64(radius), &
        observations%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine observations_from_scalar_#(name, lon, lat, values, radius, observations, status, message)
    character(len=*), intent(in) :: name
    real(wp), intent(in) :: lon(..), lat(..), values(..), radius
    type(spherewarp_observations), intent(inout) :: observations
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'name', name)
    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'values', values, '*')
    if (ok(c)) c%code = c_observations_from_scalar(trim(name)//c_null_char, c%at(1), c%at(2), c%at(3), c%rows, &
        f64(radius), observations%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine observations_add_covariate_#(observations, name, values, status, message)
    type(spherewarp_observations), intent(inout) :: observations
    character(len=*), intent(in) :: name
    real(wp), intent(in) :: values(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'name', name)
    call put(c, 1, 'values', values, '*')
    if (ok(c)) c%code = c_observations_add_covariate(observations%handle, trim(name)//c_null_char, c%at(1), c%rows)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_velocity_#(analysis, lon, lat, u, v, level, time, levels, times, options, status, &
      message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: lon(..), lat(..)
    real(wp), intent(inout) :: u(..), v(..)
    real(wp), intent(in), optional :: level, time, levels(..), times(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'u', u, '*')
    call expect(c, 4, 'v', v, '*')
    if (present(levels)) call put(c, 5, 'levels', levels, '*')
    if (present(times)) call put(c, 6, 'times', times, '*')
    if (present(level)) call put_for_all(c, 5, 'level', f64(level))
    if (present(time)) call put_for_all(c, 6, 'time', f64(time))
    if (ok(c)) c%code = c_analysis_velocity(analysis%handle, c%at(1), c%at(2), c%at(5), c%at(6), c%rows, &
        or_null(options), c%at(3), c%at(4))
    call take(c, 3, u)
    call take(c, 4, v)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_covariance_#(analysis, lon, lat, target, out, level, time, levels, times, options, &
      status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: lon(..), lat(..)
    integer, intent(in) :: target
    real(wp), intent(inout) :: out(:, ..)
    real(wp), intent(in), optional :: level, time, levels(..), times(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, '3*')
    if (present(levels)) call put(c, 4, 'levels', levels, '*')
    if (present(times)) call put(c, 5, 'times', times, '*')
    if (present(level)) call put_for_all(c, 4, 'level', f64(level))
    if (present(time)) call put_for_all(c, 5, 'time', f64(time))
    if (ok(c)) c%code = c_analysis_covariance(analysis%handle, c%at(1), c%at(2), c%at(4), c%at(5), c%rows, &
        i32(target), or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_quantity_#(analysis, quantity, lon, lat, out, level, time, levels, times, options, &
      status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(in) :: quantity
    real(wp), intent(in) :: lon(..), lat(..)
    real(wp), intent(inout) :: out(..)
    real(wp), intent(in), optional :: level, time, levels(..), times(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, '*')
    if (present(levels)) call put(c, 4, 'levels', levels, '*')
    if (present(times)) call put(c, 5, 'times', times, '*')
    if (present(level)) call put_for_all(c, 4, 'level', f64(level))
    if (present(time)) call put_for_all(c, 5, 'time', f64(time))
    if (ok(c)) c%code = c_analysis_quantity(analysis%handle, i32(quantity), c%at(1), c%at(2), c%at(4), c%at(5), &
        c%rows, or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_standard_error_#(analysis, quantity, lon, lat, out, level, time, levels, times, &
      options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(in) :: quantity
    real(wp), intent(in) :: lon(..), lat(..)
    real(wp), intent(inout) :: out(..)
    real(wp), intent(in), optional :: level, time, levels(..), times(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, '*')
    if (present(levels)) call put(c, 4, 'levels', levels, '*')
    if (present(times)) call put(c, 5, 'times', times, '*')
    if (present(level)) call put_for_all(c, 4, 'level', f64(level))
    if (present(time)) call put_for_all(c, 5, 'time', f64(time))
    if (ok(c)) c%code = c_analysis_standard_error(analysis%handle, i32(quantity), c%at(1), c%at(2), c%at(4), c%at(5), &
        c%rows, or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_predict_#(analysis, predictand, lon, lat, out, covariates, level, time, levels, times, &
      options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(in) :: predictand
    real(wp), intent(in) :: lon(..), lat(..)
    real(wp), intent(inout) :: out(..)
    real(wp), intent(in), optional :: covariates(.., :), level, time, levels(..), times(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, '*')
    if (present(covariates)) call put(c, 4, 'covariates', covariates, '*i')
    if (present(levels)) call put(c, 5, 'levels', levels, '*')
    if (present(times)) call put(c, 6, 'times', times, '*')
    if (present(level)) call put_for_all(c, 5, 'level', f64(level))
    if (present(time)) call put_for_all(c, 6, 'time', f64(time))
    if (ok(c)) c%code = c_analysis_predict(analysis%handle, i32(predictand), c%at(1), c%at(2), c%at(5), c%at(6), &
        c%rows, c%at(4), extent(c, 'i'), or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_predict_error_#(analysis, predictand, lon, lat, target, out, covariates, level, time, &
      levels, times, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(in) :: predictand
    real(wp), intent(in) :: lon(..), lat(..)
    integer, intent(in) :: target
    real(wp), intent(inout) :: out(..)
    real(wp), intent(in), optional :: covariates(.., :), level, time, levels(..), times(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, '*')
    if (present(covariates)) call put(c, 4, 'covariates', covariates, '*i')
    if (present(levels)) call put(c, 5, 'levels', levels, '*')
    if (present(times)) call put(c, 6, 'times', times, '*')
    if (present(level)) call put_for_all(c, 5, 'level', f64(level))
    if (present(time)) call put_for_all(c, 6, 'time', f64(time))
    if (ok(c)) c%code = c_analysis_predict_error(analysis%handle, i32(predictand), c%at(1), c%at(2), c%at(5), c%at(6), &
        c%rows, c%at(4), extent(c, 'i'), i32(target), or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_predict_draw_#(analysis, predictand, lon, lat, seed, out, covariates, level, time, &
      levels, times, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, intent(in) :: predictand
    real(wp), intent(in) :: lon(..), lat(..)
    integer, intent(in) :: seed
    real(wp), intent(inout) :: out(..)
    real(wp), intent(in), optional :: covariates(.., :), level, time, levels(..), times(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, '*')
    if (present(covariates)) call put(c, 4, 'covariates', covariates, '*i')
    if (present(levels)) call put(c, 5, 'levels', levels, '*')
    if (present(times)) call put(c, 6, 'times', times, '*')
    if (present(level)) call put_for_all(c, 5, 'level', f64(level))
    if (present(time)) call put_for_all(c, 6, 'time', f64(time))
    if (ok(c)) c%code = c_analysis_predict_draw(analysis%handle, i32(predictand), c%at(1), c%at(2), c%at(5), c%at(6), &
        c%rows, c%at(4), extent(c, 'i'), i64(seed), or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_predict_covariance_#(analysis, lon, lat, target, out, covariates, level, time, levels, &
      times, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: lon(..), lat(..)
    integer, intent(in) :: target
    real(wp), intent(inout) :: out(:, ..)
    real(wp), intent(in), optional :: covariates(.., :), level, time, levels(..), times(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, '3*')
    if (present(covariates)) call put(c, 4, 'covariates', covariates, '*i')
    if (present(levels)) call put(c, 5, 'levels', levels, '*')
    if (present(times)) call put(c, 6, 'times', times, '*')
    if (present(level)) call put_for_all(c, 5, 'level', f64(level))
    if (present(time)) call put_for_all(c, 6, 'time', f64(time))
    if (ok(c)) c%code = c_analysis_predict_covariance(analysis%handle, c%at(1), c%at(2), c%at(5), c%at(6), c%rows, &
        c%at(4), extent(c, 'i'), i32(target), or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_observation_covariance_#(analysis, observations, out, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    type(spherewarp_observations), intent(in) :: observations
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call expect(c, 1, 'out', out, '3*')
    if (ok(c)) c%code = c_analysis_observation_covariance(analysis%handle, observations%handle, c%rows, &
        or_null(options), c%at(1))
    call take(c, 1, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine analysis_strain_#(analysis, lon, lat, values, standard_errors, covariates, level, time, levels, &
      times, options, status, message)
    type(spherewarp_analysis), intent(in) :: analysis
    real(wp), intent(in) :: lon(..), lat(..)
    real(wp), intent(inout) :: values(:, ..)
    real(wp), intent(inout), optional :: standard_errors(:, ..)
    real(wp), intent(in), optional :: covariates(.., :), level, time, levels(..), times(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'values', values, 'A*')
    if (present(standard_errors)) call expect(c, 4, 'standard_errors', standard_errors, 'A*')
    if (present(covariates)) call put(c, 5, 'covariates', covariates, '*i')
    if (present(levels)) call put(c, 6, 'levels', levels, '*')
    if (present(times)) call put(c, 7, 'times', times, '*')
    if (present(level)) call put_for_all(c, 6, 'level', f64(level))
    if (present(time)) call put_for_all(c, 7, 'time', f64(time))
    if (ok(c)) c%code = c_analysis_strain(analysis%handle, c%at(1), c%at(2), c%at(6), c%at(7), c%rows, c%at(5), &
        extent(c, 'i'), or_null(options), c%at(3), c%at(4))
    call take(c, 3, values)
    if (present(standard_errors)) call take(c, 4, standard_errors)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_velocity_#(flow, lon, lat, time, u, v, options, status, message)
    type(spherewarp_flow), intent(in) :: flow
    real(wp), intent(in) :: lon(..), lat(..), time
    real(wp), intent(inout) :: u(..), v(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'u', u, '*')
    call expect(c, 4, 'v', v, '*')
    if (ok(c)) c%code = c_flow_velocity(flow%handle, c%at(1), c%at(2), c%rows, f64(time), or_null(options), c%at(3), &
        c%at(4))
    call take(c, 3, u)
    call take(c, 4, v)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_quantity_#(flow, quantity, lon, lat, time, out, options, status, message)
    type(spherewarp_flow), intent(in) :: flow
    integer, intent(in) :: quantity
    real(wp), intent(in) :: lon(..), lat(..), time
    real(wp), intent(inout) :: out(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, '*')
    if (ok(c)) c%code = c_flow_quantity(flow%handle, i32(quantity), c%at(1), c%at(2), c%rows, f64(time), &
        or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_trajectories_#(flow, lon, lat, start, times, to_lon, to_lat, options, status, message)
    type(spherewarp_flow), intent(in) :: flow
    real(wp), intent(in) :: lon(..), lat(..), start, times(:)
    real(wp), intent(inout) :: to_lon(.., :), to_lat(.., :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'times', times, 'i')
    call expect(c, 4, 'to_lon', to_lon, '*i')
    call expect(c, 5, 'to_lat', to_lat, '*i')
    if (ok(c)) c%code = c_flow_trajectories(flow%handle, c%at(1), c%at(2), c%rows, f64(start), c%at(3), extent(c, &
        'i'), or_null(options), c%at(4), c%at(5))
    call take(c, 4, to_lon)
    call take(c, 5, to_lat)
    call finish(c, status, message)
  end subroutine

  recursive subroutine flow_paths_#(flow, lon, lat, start, end, times, to_lon, to_lat, endings, options, status, &
      message)
    type(spherewarp_flow), intent(in) :: flow
    real(wp), intent(in) :: lon(..), lat(..), start(..), end(..), times(:)
    real(wp), intent(inout) :: to_lon(.., :), to_lat(.., :), endings(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'start', start, '*')
    call put(c, 4, 'end', end, '*')
    call put(c, 5, 'times', times, 'i')
    call expect(c, 6, 'to_lon', to_lon, '*i')
    call expect(c, 7, 'to_lat', to_lat, '*i')
    call expect(c, 8, 'endings', endings, '4*')
    if (ok(c)) c%code = c_flow_paths(flow%handle, c%at(1), c%at(2), c%at(3), c%at(4), c%rows, c%at(5), extent(c, 'i'), &
        or_null(options), c%at(6), c%at(7), c%at(8))
    call take(c, 6, to_lon)
    call take(c, 7, to_lat)
    call take(c, 8, endings)
    call finish(c, status, message)
  end subroutine

  recursive subroutine sample_grid_form1_#(lon, lat, field, at_lon, at_lat, out, options, status, message)
    real(wp), intent(in) :: lon(:), lat(:), field(:, :), at_lon(..), at_lat(..)
    real(wp), intent(inout) :: out(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    call put(c, 3, 'field', field, 'ij')
    call put(c, 4, 'at_lon', at_lon, '*')
    call put(c, 5, 'at_lat', at_lat, '*')
    call expect(c, 6, 'out', out, '*')
    if (ok(c)) c%code = c_sample_grid(c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), c_null_ptr, 0_c_size_t, &
        c%at(3), c%at(4), c%at(5), c_null_ptr, c%rows, or_null(options), c%at(6))
    call take(c, 6, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine sample_grid_form2_#(lon, lat, times, field, at_lon, at_lat, at_time, out, options, status, &
      message)
    real(wp), intent(in) :: lon(:), lat(:), times(:), field(:, :, :), at_lon(..), at_lat(..), at_time(..)
    real(wp), intent(inout) :: out(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'i')
    call put(c, 2, 'lat', lat, 'j')
    if (.not. size(times) > 0) call refuse(c, '`times` is empty')
    call put(c, 3, 'times', times, 'k')
    call put(c, 4, 'field', field, 'ijk')
    call put(c, 5, 'at_lon', at_lon, '*')
    call put(c, 6, 'at_lat', at_lat, '*')
    call put(c, 7, 'at_time', at_time, '*')
    call expect(c, 8, 'out', out, '*')
    if (ok(c)) c%code = c_sample_grid(c%at(1), extent(c, 'i'), c%at(2), extent(c, 'j'), c%at(3), extent(c, 'k'), &
        c%at(4), c%at(5), c%at(6), c%at(7), c%rows, or_null(options), c%at(8))
    call take(c, 8, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine sample_curvilinear_form1_#(lon, lat, field, at_lon, at_lat, out, options, status, message)
    real(wp), intent(in) :: lon(:, :), lat(:, :), field(:, :), at_lon(..), at_lat(..)
    real(wp), intent(inout) :: out(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'ij')
    call put(c, 2, 'lat', lat, 'ij')
    call put(c, 3, 'field', field, 'ij')
    call put(c, 4, 'at_lon', at_lon, '*')
    call put(c, 5, 'at_lat', at_lat, '*')
    call expect(c, 6, 'out', out, '*')
    if (ok(c)) c%code = c_sample_curvilinear(c%at(1), c%at(2), extent(c, 'i'), extent(c, 'j'), c_null_ptr, 0_c_size_t, &
        c%at(3), c%at(4), c%at(5), c_null_ptr, c%rows, or_null(options), c%at(6))
    call take(c, 6, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine sample_curvilinear_form2_#(lon, lat, times, field, at_lon, at_lat, at_time, out, options, &
      status, message)
    real(wp), intent(in) :: lon(:, :), lat(:, :), times(:), field(:, :, :), at_lon(..), at_lat(..), at_time(..)
    real(wp), intent(inout) :: out(..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'ij')
    call put(c, 2, 'lat', lat, 'ij')
    if (.not. size(times) > 0) call refuse(c, '`times` is empty')
    call put(c, 3, 'times', times, 'k')
    call put(c, 4, 'field', field, 'ijk')
    call put(c, 5, 'at_lon', at_lon, '*')
    call put(c, 6, 'at_lat', at_lat, '*')
    call put(c, 7, 'at_time', at_time, '*')
    call expect(c, 8, 'out', out, '*')
    if (ok(c)) c%code = c_sample_curvilinear(c%at(1), c%at(2), extent(c, 'i'), extent(c, 'j'), c%at(3), extent(c, &
        'k'), c%at(4), c%at(5), c%at(6), c%at(7), c%rows, or_null(options), c%at(8))
    call take(c, 8, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine velocity_from_tracks_#(lon, lat, time, radius, u, v, sigma, track, position_error, status, &
      message)
    real(wp), intent(in) :: lon(..), lat(..), time(..), radius
    real(wp), intent(inout) :: u(..), v(..), sigma(..)
    real(wp), intent(in), optional :: track(..), position_error(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call put(c, 3, 'time', time, '*')
    call expect(c, 4, 'u', u, '*')
    call expect(c, 5, 'v', v, '*')
    call expect(c, 6, 'sigma', sigma, '*')
    if (present(track)) call put(c, 7, 'track', track, '*')
    if (present(position_error)) call put(c, 8, 'position_error', position_error, '*')
    if (ok(c)) c%code = c_velocity_from_tracks(c%at(1), c%at(2), c%at(3), c%at(7), c%at(8), c%rows, f64(radius), &
        c%at(4), c%at(5), c%at(6))
    call take(c, 4, u)
    call take(c, 5, v)
    call take(c, 6, sigma)
    call finish(c, status, message)
  end subroutine

  recursive subroutine nowcast_#(motion, images, times, out, options, status, message)
    type(spherewarp_analysis), intent(in) :: motion
    type(spherewarp_images), intent(in) :: images
    real(wp), intent(in) :: times(:)
    real(wp), intent(inout) :: out(.., :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'times', times, 'i')
    call expect(c, 2, 'out', out, '*i')
    if (ok(c)) c%code = c_nowcast(motion%handle, images%handle, c%at(1), extent(c, 'i'), c%rows, or_null(options), &
        c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine nowcast_draw_#(motion, images, times, seed, out, options, status, message)
    type(spherewarp_analysis), intent(in) :: motion
    type(spherewarp_images), intent(in) :: images
    real(wp), intent(in) :: times(:)
    integer, intent(in) :: seed
    real(wp), intent(inout) :: out(.., :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'times', times, 'i')
    call expect(c, 2, 'out', out, '*i')
    if (ok(c)) c%code = c_nowcast_draw(motion%handle, images%handle, c%at(1), extent(c, 'i'), c%rows, i64(seed), &
        or_null(options), c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine nowcast_probability_#(motion, images, times, threshold, members, seed, out, options, status, &
      message)
    type(spherewarp_analysis), intent(in) :: motion
    type(spherewarp_images), intent(in) :: images
    real(wp), intent(in) :: times(:), threshold
    integer, intent(in) :: members, seed
    real(wp), intent(inout) :: out(.., :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'times', times, 'i')
    call check_count(c, 'members', members)
    call expect(c, 2, 'out', out, '*i')
    if (ok(c)) c%code = c_nowcast_probability(motion%handle, images%handle, c%at(1), extent(c, 'i'), c%rows, &
        f64(threshold), i32(members), i64(seed), or_null(options), c%at(2))
    call take(c, 2, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_carry_#(warp, images, lon, lat, resampling, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    type(spherewarp_images), intent(in) :: images
    real(wp), intent(in) :: lon(..), lat(..)
    integer, intent(in) :: resampling
    real(wp), intent(inout) :: out(.., :)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, '*i')
    if (ok(c)) c%code = c_warp_carry(warp%handle, images%handle, c%at(1), c%at(2), c%rows, extent(c, 'i'), &
        i32(resampling), or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine table_set_numbers_#(table, name, values, status, message)
    type(spherewarp_table), intent(inout) :: table
    character(len=*), intent(in) :: name
    real(wp), intent(in) :: values(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_text(c, 'name', name)
    call put(c, 1, 'values', values, '*')
    if (ok(c)) c%code = c_table_set_numbers(table%handle, trim(name)//c_null_char, c%at(1), c%rows)
    call finish(c, status, message)
  end subroutine

  recursive subroutine warp_advect_curvilinear_#(warp, lon, lat, fields, advection, out, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    real(wp), intent(in) :: lon(:, :), lat(:, :), fields(:, :, ..)
    integer, intent(in) :: advection
    real(wp), intent(inout) :: out(:, :, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, 'ij')
    call put(c, 2, 'lat', lat, 'ij')
    call put(c, 3, 'fields', fields, 'ij*')
    call expect(c, 4, 'out', out, 'ij*')
    if (ok(c)) c%code = c_warp_advect_curvilinear(warp%handle, c%at(1), c%at(2), extent(c, 'i'), extent(c, 'j'), &
        c%at(3), c%rows, i32(advection), or_null(options), c%at(4))
    call take(c, 4, out)
    call finish(c, status, message)
  end subroutine

  recursive subroutine boundaries_locate_#(boundaries, lon, lat, region, distance, status, message)
    type(spherewarp_boundaries), intent(in) :: boundaries
    real(wp), intent(in) :: lon(..), lat(..)
    real(wp), intent(inout) :: region(..), distance(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'region', region, '*')
    call expect(c, 4, 'distance', distance, '*')
    if (ok(c)) c%code = c_boundaries_locate(boundaries%handle, c%at(1), c%at(2), c%rows, c%at(3), c%at(4))
    call take(c, 3, region)
    call take(c, 4, distance)
    call finish(c, status, message)
  end subroutine

  recursive subroutine model_slip_#(model, lon, lat, out, options, status, message)
    type(spherewarp_model), intent(in) :: model
    real(wp), intent(in) :: lon(..), lat(..)
    real(wp), intent(inout) :: out(:, ..)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'lon', lon, '*')
    call put(c, 2, 'lat', lat, '*')
    call expect(c, 3, 'out', out, 'A*')
    if (ok(c)) c%code = c_model_slip(model%handle, c%at(1), c%at(2), c%rows, or_null(options), c%at(3))
    call take(c, 3, out)
    call finish(c, status, message)
  end subroutine

