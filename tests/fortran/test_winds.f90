! Flows and analyses of a wind that is known: the air turns eastwards as a solid body.
program test_winds
  use, intrinsic :: iso_fortran_env, only: int8
  use testing
  implicit none
  integer, parameter :: nx = 36, ny = 19, reports = 120
  ! The wind at the equator, and the degrees that it turns the air in an hour.
  real(dp), parameter :: speed = 20, turn = speed*hour/earth*180/pi
  real(dp) :: lon(nx), lat(ny), lons(nx, ny), lats(nx, ny), wind(nx, ny)
  real(dp) :: at_lon(reports), at_lat(reports), noise(3, reports), a, b
  real(dp), allocatable :: numbers(:)
  integer(int8), allocatable :: bytes(:)
  type(spherewarp_flow) :: flow
  type(spherewarp_observations) :: observations
  type(spherewarp_analysis) :: analysis
  integer :: i

  lon = [(10*i, i=0, nx - 1)]
  lat = [(10*i, i=-9, 9)]
  lons = spread(lon, 2, ny)
  lats = spread(lat, 1, nx)
  wind = true_u(lats)
  call spherewarp_lonlat_from_xyz(uniform(reports, 1), at_lon, at_lat)
  ! Each coordinate of a uniform point is uniform, so this has a standard deviation of 0.29.
  noise = uniform(reports, 2)/2

  call reading_a_flow()
  call moving_with_a_flow()
  call flow_options_and_mistakes()
  call analysing()
  call settings()
  call levels_and_times()
  call radials_and_backgrounds()
  call sums_paths_and_tracks()
  call conclude('winds')

contains

  elemental real(dp) function true_u(latitude)
    real(dp), intent(in) :: latitude

    true_u = speed*cos(latitude*pi/180)
  end function

  subroutine reading_a_flow()
    type(spherewarp_flow) :: other
    real(dp) :: u(nx, ny), v(nx, ny), rotational(3), divergent(3)

    call spherewarp_flow_from_grid(lon, lat, wind, 0*wind, earth, flow)
    call spherewarp_flow_velocity(flow, lons + 3, lats/2, 0d0, u, v)
    call check_near([u, v], [true_u(lats/2), 0*wind], 1d-10, 'a flow has the wind between its nodes')
    call spherewarp_flow_velocity_on_grid(flow, lon, lat/2, 0d0, u, v)
    call check_near([u], [true_u(lats/2)], 1d-10, 'a grid is (lon, lat)')
    call spherewarp_flow_quantity(flow, SPHEREWARP_QUANTITY_VORTICITY, 5d0, 30d0, 0d0, a)
    call spherewarp_flow_quantity_on_grid(flow, SPHEREWARP_QUANTITY_VORTICITY, lon, lat, 0d0, u)
    call check_near([a, u]*earth/speed, [1d0, 2*sin(lats*pi/180)], 1d-10, 'the vorticity is twice the spin')
    call spherewarp_flow_spectrum(flow, 0d0, rotational, divergent)
    call check_near([rotational, divergent], [2*speed**2/3, spread(0d0, 1, 5)], 1d-9, 'a rotation is of degree 1')
    call spherewarp_flow_part(flow, SPHEREWARP_PART_DIVERGENT, other)
    call spherewarp_flow_velocity(other, 5d0, 30d0, 0d0, a, b)
    call check_near([a, b], [0d0, 0d0], 1d-10, 'a rotation has no divergent part')
    call spherewarp_free(other)

    call spherewarp_flow_save(flow, 'flow.sw')
    call spherewarp_flow_load('flow.sw', other)
    call spherewarp_flow_serialize(other, bytes)
    call spherewarp_free(other)
    call spherewarp_flow_deserialize(bytes, other)
    call spherewarp_flow_velocity(other, 5d0, 60d0, 0d0, a, b)
    call spherewarp_flow_times(other, numbers)
    call check_near([a, numbers], [speed/2], 1d-10, 'a steady flow survives as a file and as bytes, and has no times')
  end subroutine

  subroutine moving_with_a_flow()
    type(spherewarp_warp) :: warp
    real(dp) :: to_lon(2, 3, 2), to_lat(2, 3, 2), path_lon(2), path_lat(2), fields(nx, ny, 2), moved(nx, ny, 2)
    real :: single(nx, ny)
    integer :: stages, stage

    ! The wind trebles in two hours, so the air turns by 1.5 times `turn` in one, and 4 in two.
    call spherewarp_flow_from_grid(lon, lat, [0d0, 2*hour], reshape([wind, 3*wind], [nx, ny, 2]), &
      spread(0*wind, 3, 2), earth, flow)
    call spherewarp_flow_times(flow, numbers)
    call check_near(numbers, [0d0, 2*hour], 0d0, 'a flow has its times')
    call spherewarp_flow_trajectories(flow, lons(:2, 5:7), lats(:2, 5:7), 0d0, [hour, 2*hour], to_lon, to_lat)
    call check_near([to_lon, to_lat(:, :, 2)], [lons(:2, 5:7) + 1.5d0*turn, lons(:2, 5:7) + 4*turn, lats(:2, 5:7)], &
      1d-3, 'trajectories have the shape of their starts, and then the times')
    call spherewarp_flow_trajectories(flow, 10d0, 40d0, 2*hour, [hour, 0d0], path_lon, path_lat)
    call check_near(path_lon, 10 - [2.5d0, 4d0]*turn, 1d-3, 'one parcel goes back in time')

    call spherewarp_flow_warp(flow, 0d0, 2*hour, warp)
    fields = reshape([wind*sin(lons*pi/180), lats], shape(fields))
    call spherewarp_warp_advect(warp, lon, lat, fields, SPHEREWARP_ADVECTION_CUBIC, moved)
    call check_near([moved], [wind*sin((lons - 4*turn)*pi/180), lats], 2d-3, 'fields move with the air')
    call spherewarp_warp_advect(warp, real(lon), real(lat), real(fields(:, :, 1)), SPHEREWARP_ADVECTION_CUBIC, single)
    call check_near(real([single], dp), [moved(:, :, 1)], 1d-5, 'so does one field, in single precision')
    call spherewarp_warp_advect(warp, lon, lat, fields, SPHEREWARP_ADVECTION_CUBIC, moved(:, :, :1), &
      status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['(36, 19, 2) to match `fields`'], 'too few results are refused')

    call spherewarp_warp_stage_count(warp, stages)
    call spherewarp_warp_stage_kind(warp, stages, stage)
    call spherewarp_warp_stage_parameters(warp, 1, numbers)
    call check(stages == 1 .and. stage == SPHEREWARP_STAGE_FLOW, 'stages count from 1')
    call check_near(numbers(3:4), [0d0, 1d0], 0d0, 'a stage has its parameters')
    do i = 0, 2, 2
      call spherewarp_warp_stage_kind(warp, i, stage, status, message)
      call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['the stages are 1 to 1'], 'another stage is refused')
    end do
  end subroutine

  subroutine flow_options_and_mistakes()
    type(spherewarp_options) :: options

    call spherewarp_options_set_flow_part(options, SPHEREWARP_PART_DIVERGENT)
    call spherewarp_options_set_flow_max_degree(options, 2)
    call spherewarp_options_set_flow_allowed_error(options, 0.5d0)
    call spherewarp_flow_from_grid(lon, lat, wind, 0*wind, earth, flow, options)
    call spherewarp_flow_value(flow, SPHEREWARP_FLOW_VALUE_ERROR, a)
    call spherewarp_flow_value(flow, SPHEREWARP_FLOW_VALUE_ALLOWED_ERROR, b)
    call check_near([a, b], [speed*sqrt(2/3d0), 0.5d0], 0.1d0, 'options reach a flow, which reports what it lost')
    call spherewarp_options_set_flow_tolerance(options, -1.0, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['tolerance'], 'a tolerance is checked')
    call spherewarp_free(options)

    call spherewarp_flow_from_grid(lon, lat, lon(:0), spread(wind, 3, 0), spread(wind, 3, 0), earth, flow, &
      status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`times` is empty'], 'no layers are not one steady layer')
    call spherewarp_flow_from_grid(lon, lat, transpose(wind), wind, earth, flow, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`u` has shape (19, 36), but must be (36, 19)'], &
      'u(lat, lon) is refused')
  end subroutine

  subroutine analysing()
    type(spherewarp_analysis) :: copy
    real(dp) :: reported_u(reports), u(nx, ny), v(nx, ny), again(nx, ny)
    integer, allocatable :: rows(:)
    integer :: warnings

    reported_u = true_u(at_lat) + noise(1, :)
    reported_u(7:8) = [-999d0, nan]
    call spherewarp_observations_from_velocity(at_lon, at_lat, reported_u, noise(2, :), earth, observations)
    call spherewarp_observations_set_column(observations, SPHEREWARP_COLUMN_STATION, [(20000000 + i, i=1, reports)])
    call spherewarp_analyze(observations, analysis)

    call spherewarp_analysis_row_status(analysis, rows)
    call check(size(rows) == reports .and. all(rows(7:8) == [SPHEREWARP_ROW_STATUS_REJECTED, &
      SPHEREWARP_ROW_STATUS_MISSING]), 'a code is rejected, and a NaN is missing')
    call spherewarp_analysis_warnings(analysis, warnings)
    call check(warnings == SPHEREWARP_ANALYSIS_WARNING_ROWS_REJECTED .and. &
      index(spherewarp_analysis_warning_message(warnings), 'reject') > 0, 'a warning says so')
    call spherewarp_analysis_value(analysis, SPHEREWARP_ANALYSIS_VALUE_STATIONS, a)
    call check(a > reports - 3, 'large station numbers stay apart')
    call spherewarp_analysis_array(analysis, SPHEREWARP_ANALYSIS_ARRAY_RESIDUAL_U, numbers)
    call check_near(numbers(7:7), [-999 - true_u(at_lat(7))], 1d0, 'each row has its residual')

    call spherewarp_analysis_velocity(analysis, lons, lats, u, v)
    call check_near([u, v], [wind, 0*wind], 0.4d0, 'the analysis is the true wind')
    call spherewarp_analysis_quantity(analysis, SPHEREWARP_QUANTITY_VORTICITY, 5d0, 30d0, a)
    call check_near([a*earth/speed], [1d0], 0.2d0, 'the vorticity is twice the spin')
    block
      real(dp) :: strain(10), errors(10), losses(reports), stations(reports), mean, error
      call spherewarp_analysis_strain(analysis, 5d0, 30d0, strain, errors)
      call check_near([2*strain(4)/a], [1d0], 1d-6, 'the strain turns at half the vorticity')
      call spherewarp_observations_cross_validate(observations, losses, stations)
      call spherewarp_compare_grouped_losses(losses, stations, mean, error)
      call check(mean < 1 .and. error < mean, 'cross-validation does not score the gross error')
    end block
    call spherewarp_analysis_score(analysis, observations, SPHEREWARP_MEASURE_RMS_ERROR, a)
    call check_near([a], [(999 + true_u(at_lat(7)))/sqrt(reports - 1d0)], 0.1d0, 'a score counts gross errors')

    call spherewarp_analysis_save(analysis, 'analysis.sw')
    call spherewarp_analysis_load('analysis.sw', copy)
    call spherewarp_analysis_serialize(copy, bytes)
    call spherewarp_free(copy)
    call spherewarp_analysis_deserialize(bytes, copy)
    call spherewarp_analysis_velocity(copy, lons, lats, again, v)
    call check(same_bits(u, again), 'an analysis survives as a file and as bytes')

    call spherewarp_flow_from_analysis(analysis, flow)
    call spherewarp_flow_velocity(flow, 5d0, 60d0, 0d0, a, b)
    call check_near([a, b], [speed/2, 0d0], 0.4d0, 'its flow is the true wind')
  end subroutine

  subroutine settings()
    type(spherewarp_options) :: options
    type(spherewarp_analysis) :: again
    real(dp), allocatable :: lengths(:)
    integer :: warnings

    call spherewarp_options_set_settings_from(options, analysis)
    call spherewarp_options_set_setting(options, SPHEREWARP_SETTING_NOISE, [2.0])
    call spherewarp_options_set_quality_control(options, .false.)
    call spherewarp_analyze(observations, again, options)
    call spherewarp_analysis_setting(analysis, SPHEREWARP_SETTING_LENGTH, lengths)
    call spherewarp_analysis_setting(again, SPHEREWARP_SETTING_LENGTH, numbers)
    call check_near(numbers, lengths, 1d-6, 'settings carry over to another analysis')
    call spherewarp_analysis_setting(again, SPHEREWARP_SETTING_NOISE, numbers)
    call check_near(numbers, [2d0], 1d-12, 'a setting is used as given')
    call spherewarp_analysis_warnings(again, warnings)
    call check(iand(warnings, SPHEREWARP_ANALYSIS_WARNING_ROWS_SUSPECT) /= 0, 'quality control can be turned off')
    call spherewarp_options_set_analysis_part(options, 9, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['PART'], 'a part is checked')
    call spherewarp_free(options)
  end subroutine

  ! The wind gains half its speed for each kilometre up, and a tenth for each hour.
  subroutine levels_and_times()
    type(spherewarp_options) :: options
    real(dp) :: height(reports), time(reports), u(2, 2), v(2, 2), members(2)
    real(dp), parameter :: x(2, 2) = 0, y(2, 2) = 0, heights(2, 2) = reshape([0, 1000, 1000, 0], [2, 2])

    height = [(1000*mod(i, 2), i=1, reports)]
    time = [(hour*mod(i, 3), i=1, reports)]
    call spherewarp_observations_from_velocity(at_lon, at_lat, &
      true_u(at_lat)*(1 + height/2000 + time/hour/10) + noise(1, :), noise(2, :), earth, observations)
    call spherewarp_observations_set_column(observations, SPHEREWARP_COLUMN_HEIGHT, height)
    call spherewarp_observations_set_column(observations, SPHEREWARP_COLUMN_TIME, reshape(time, [10, 12]))
    call spherewarp_analyze(observations, analysis)

    call spherewarp_analysis_velocity(analysis, x, y, u, v, level=1000d0, time=2*hour)
    call check_near([u], spread(1.7d0*speed, 1, 4), 1d0, 'one level and one time serve every place')
    call spherewarp_analysis_velocity(analysis, x, y, u, v, levels=heights, time=0d0)
    call check_near([u], [speed*(1 + heights/2000)], 1d0, 'each place may have its own level')
    call spherewarp_analysis_velocity(analysis, x, y, u, v, 0d0, 0d0, heights, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`level` or `levels`'], 'two kinds of level are refused')
    call spherewarp_analysis_velocity(analysis, x, y, u, v, level=0d0, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['time'], 'a query needs the time that the reports had')

    call spherewarp_options_set_flow_region(options, 0d0, 0d0, 180d0)
    call spherewarp_options_set_flow_max_degree(options, 4)
    call spherewarp_flow_from_analysis(analysis, 1000d0, [0d0, 2*hour], flow, options)
    call spherewarp_flow_velocity(flow, 0d0, 0d0, hour, a, b)
    call check_near([a], [1.6d0*speed], 1d0, 'a flow is at one level, through some times')
    do i = 1, 2
      call spherewarp_analysis_draw(analysis, 0d0, [hour], i, flow, options)
      call spherewarp_flow_velocity(flow, 0d0, 0d0, hour, members(i), b)
    end do
    call check(all(abs(members - 1.1d0*speed) < 2) .and. abs(members(1) - members(2)) > 0, 'each seed draws another wind')
    call spherewarp_free(options)
  end subroutine

  ! One report gains a share of sigma_b^2 / (sigma_b^2 + sigma_o^2), here 9 / 10, of its innovation.
  subroutine radials_and_backgrounds()
    type(spherewarp_observations) :: east, north, both
    type(spherewarp_options) :: options
    real(dp) :: covariance(3), of_reports(3, 2)
    integer :: rows, sets

    call spherewarp_observations_from_radial(5d0, 45d0, 90d0, 14d0, earth, east)
    call spherewarp_observations_from_radial(5.0, 45.0, 0.0, -5.0, 6371e3, north)
    call spherewarp_observations_join(east, north, both)
    call spherewarp_observations_rows(both, rows, sets)
    call check(rows == 2 .and. sets == 2, 'joined observations keep their sets')
    call spherewarp_observations_set_column(both, SPHEREWARP_COLUMN_BACKGROUND_U, 4d0)
    call spherewarp_observations_set_column(both, SPHEREWARP_COLUMN_BACKGROUND_V, 0.0)

    call spherewarp_options_set_setting(options, SPHEREWARP_SETTING_LENGTH, [3d5])
    call spherewarp_options_set_setting(options, SPHEREWARP_SETTING_ROTATIONAL_VARIANCE, [9d0])
    call spherewarp_options_set_setting(options, SPHEREWARP_SETTING_DIVERGENT_VARIANCE, [0d0])
    call spherewarp_options_set_setting(options, SPHEREWARP_SETTING_NOISE, [1d0, 1d0])
    call spherewarp_options_set_quality_control(options, .false.)
    call spherewarp_options_set_calibration(options, .false.)
    call spherewarp_analyze(both, analysis, options)
    call spherewarp_analysis_velocity(analysis, 5d0, 45d0, a, b)
    call check_near([a, b], [9d0, -4.5d0], 1d-6, 'a scalar fills a column, and the gain is that of optimal interpolation')
    call spherewarp_analysis_covariance(analysis, 5d0, 45d0, SPHEREWARP_TARGET_MEAN, covariance)
    call spherewarp_analysis_observation_covariance(analysis, both, of_reports)
    call check_near([covariance, of_reports(1, 1), of_reports(3, 2)], [0.9d0, 0d0, 0.9d0, 1.9d0, 1.9d0], 1d-6, &
      'a tenth of the variance is left, to which a new report adds its noise')
    call spherewarp_analysis_standard_error(analysis, SPHEREWARP_QUANTITY_VORTICITY, 5d0, 45d0, a)
    call check_near([a*3d5], [sqrt(8*9d0)], 0.1d0, 'a wind at one place says nothing of the vorticity there')

    call spherewarp_observations_set_column(both, SPHEREWARP_COLUMN_TIME, [1d0], status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['rows'], 'a short column is refused')
    call spherewarp_free(both)
    call spherewarp_observations_set_column(both, SPHEREWARP_COLUMN_TIME, 1d0, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`observations`'], 'freed observations are refused')
  end subroutine

  subroutine sums_paths_and_tracks()
    type(spherewarp_flow) :: steady, twice, thrice
    type(spherewarp_options) :: options
    type(spherewarp_analysis) :: increment
    type(spherewarp_warp) :: warp
    real(dp), parameter :: times(3) = [1, 2, 3]*hour
    real(dp) :: to_lon(2, 3), to_lat(2, 3), endings(4, 2), u(3), v(3), sigma(3), exponents(nx, ny)

    call spherewarp_flow_from_grid(lon(:4), lat, wind(:4, :), 0*wind(:4, :), earth, steady)
    call spherewarp_flow_paths(steady, [5d0, 29d0], [0d0, 0d0], [hour, 0d0], [3*hour, 3*hour], times, to_lon, &
      to_lat, endings)
    call check(all(nint(endings(1, :)) == [SPHEREWARP_FATE_ARRIVED, SPHEREWARP_FATE_LEFT_GRID]), 'parcels have fates')
    call check_near(endings(3, :), [5 + 2*turn, 30d0], 0.11d0, 'each parcel has its own start and end')
    call spherewarp_velocity_from_tracks(to_lon(1, :), to_lat(1, :), times, earth, u, v, sigma)
    call spherewarp_sample_grid(lon, lat, wind, to_lon(1, :), to_lat(1, :), v)
    call check_near([u, v], spread(speed, 1, 6), 1d-2, 'a track gives the wind that is read along it')

    call spherewarp_flow_from_grid(lon, lat, wind, 0*wind, earth, steady)
    call spherewarp_flow_scale(steady, 2d0, twice)
    call spherewarp_flow_add(steady, twice, thrice)
    call spherewarp_flow_warp(thrice, 0d0, hour, warp)
    call spherewarp_warp_lyapunov_on_grid(warp, lon, lat, hour, exponents)
    call check(all(abs(exponents) < 1d-9), 'a rotation pulls no parcels apart')
    call spherewarp_options_set_background(options, thrice)
    call spherewarp_observations_from_velocity(at_lon, at_lat, true_u(at_lat) + noise(1, :), noise(2, :), earth, &
      observations)
    call spherewarp_analyze(observations, analysis, options)
    call spherewarp_analysis_increment(analysis, increment)
    call spherewarp_analysis_velocity(analysis, 5d0, 0d0, u(1), v(1))
    call spherewarp_analysis_velocity(increment, 5d0, 0d0, u(2), v(2))
    call check_near(u(:2), [speed, -2*speed], 1d0, 'an analysis on a flow gives the whole wind, or the increment')
  end subroutine
end program
