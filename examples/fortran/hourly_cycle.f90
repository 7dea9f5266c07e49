! An hourly cycle. Each hour it corrects a background wind with reports, and carries a tracer through
! the winds that it has analysed.
!
!   hourly_cycle FOLDER HOURS
!
! The folder has these CSV files, with headers, in degrees and m/s. An empty cell is a missing value.
!
!   tracer.csv          lon,lat,tracer   at hour 0, on a grid whose axes rise, with lon fastest
!   background_HH.csv   lon,lat,u,v      a forecast on that grid, for each hour from 00
!   reports_HH.csv      lon,lat,u,v      that hour's observations
!
! It writes analysis_HH.csv there, with lon,lat,u,v,u_error,v_error,tracer. Air that flows into the
! grid has no tracer. The errors are empty in an hour that has no reports.
program hourly_cycle
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan, ieee_quiet_nan, ieee_value
  use spherewarp
  use tables
  implicit none

  real, parameter :: earth_radius = 6371e3, hour = 3600
  character(len=*), parameter :: wind_columns(*) = ['lon', 'lat', 'u  ', 'v  ']
  ! The last axis of the winds is the hour before, and this hour.
  real, allocatable :: lon(:, :), lat(:, :), tracer(:, :), u(:, :, :), v(:, :, :), covariance(:, :, :)
  type(spherewarp_options) :: settings
  character(len=1024) :: folder, argument
  integer :: nx, ny, hours, now, iostat

  call get_command_argument(1, folder)
  call get_command_argument(2, argument)
  read (argument, *, iostat=iostat) hours
  if (iostat /= 0) call fail('usage', 'hourly_cycle FOLDER HOURS')

  call read_tracer()
  allocate (u(nx, ny, 2), v(nx, ny, 2), covariance(3, nx, ny))
  do now = 0, hours
    call read_background(u(:, :, 2), v(:, :, 2))
    call analyse(u(:, :, 2), v(:, :, 2))
    if (now > 0) call advect()
    call write_table(path('analysis'), 'lon,lat,u,v,u_error,v_error,tracer', reshape([lon, lat, u(:, :, 2), &
      v(:, :, 2), sqrt(covariance(1, :, :)), sqrt(covariance(3, :, :)), tracer], [nx*ny, 7]))
    u(:, :, 1) = u(:, :, 2)
    v(:, :, 1) = v(:, :, 2)
  end do
  call spherewarp_free(settings)

contains

  ! Adds to a background what this hour's reports say is wrong with it.
  subroutine analyse(u, v)
    real, intent(inout) :: u(:, :), v(:, :)
    type(spherewarp_observations) :: observations
    type(spherewarp_analysis) :: analysis
    real, allocatable :: du(:, :), dv(:, :)
    logical :: any_reports

    call read_reports(u, v, observations, any_reports)
    if (.not. any_reports) then
      print '(a, i0, a)', 'hour ', now, ': no reports, so the background stands'
      covariance = ieee_value(1.0, ieee_quiet_nan)
      return
    end if
    call spherewarp_analyze(observations, analysis, settings)
    call review(analysis)

    allocate (du, dv, mold=u)
    call spherewarp_analysis_velocity(analysis, lon, lat, du, dv)
    call spherewarp_analysis_covariance(analysis, lon, lat, SPHEREWARP_TARGET_MEAN, covariance)
    u = u + du
    v = v + dv
    call spherewarp_free(analysis)
    call spherewarp_free(observations)
  end subroutine

  ! Prints what became of the reports. The settings are kept for the next hour, which starts
  ! its search from them, unless they rest on too few stations.
  subroutine review(analysis)
    type(spherewarp_analysis), intent(in) :: analysis
    integer, parameter :: unsound = SPHEREWARP_ANALYSIS_WARNING_FEW_STATIONS
    integer, allocatable :: rows(:)
    integer :: warnings, bit

    call spherewarp_analysis_row_status(analysis, rows)
    print '(4(a, i0), a)', 'hour ', now, ': ', size(rows), ' reports, ', &
      count(rows == SPHEREWARP_ROW_STATUS_REJECTED), ' rejected, ', &
      count(rows == SPHEREWARP_ROW_STATUS_MISSING), ' missing or off the grid'
    call spherewarp_analysis_warnings(analysis, warnings)
    do bit = 0, bit_size(warnings) - 2
      if (btest(warnings, bit)) print '(2a)', '  ', spherewarp_analysis_warning_message(2**bit)
    end do
    call spherewarp_free(settings)
    if (iand(warnings, unsound) == 0) call spherewarp_options_set_settings_from(settings, analysis)
  end subroutine

  ! Carries the tracer through a wind that runs from the last hour's analysis to this hour's.
  subroutine advect()
    type(spherewarp_flow) :: flow
    type(spherewarp_warp) :: warp
    real, allocatable :: moved(:, :)

    allocate (moved, mold=tracer)
    call make_flow(u, v, flow)
    call spherewarp_flow_warp(flow, 0.0, hour, warp)
    call spherewarp_warp_advect(warp, lon(:, 1), lat(1, :), tracer, SPHEREWARP_ADVECTION_MONOTONE, moved)
    tracer = merge(0.0, moved, ieee_is_nan(moved))
    call spherewarp_free(warp)
    call spherewarp_free(flow)
  end subroutine

  ! The flow of some hourly winds. It may miss them by 5 cm/s, which is quicker than the default.
  subroutine make_flow(u, v, flow)
    real, intent(in) :: u(:, :, :), v(:, :, :)
    type(spherewarp_flow), intent(inout) :: flow
    type(spherewarp_options) :: options
    integer :: k

    call spherewarp_options_set_flow_allowed_error(options, 0.05)
    call spherewarp_flow_from_grid(lon(:, 1), lat(1, :), [(hour*k, k=0, size(u, 3) - 1)], u, v, earth_radius, &
      flow, options)
    call spherewarp_free(options)
  end subroutine

  ! Gives the reports, each with the background at its place.
  subroutine read_reports(u, v, observations, any_reports)
    real, intent(in) :: u(:, :), v(:, :)
    type(spherewarp_observations), intent(inout) :: observations
    logical, intent(out) :: any_reports
    type(spherewarp_flow) :: background
    real, allocatable :: reports(:, :), at_u(:), at_v(:)
    integer :: row

    call read_table(path('reports'), wind_columns, reports)
    do row = 1, size(reports, 1)
      if (.not. on_grid(reports(row, 1), reports(row, 2))) reports(row, :) = ieee_value(1.0, ieee_quiet_nan)
    end do
    any_reports = .not. all(any(ieee_is_nan(reports), dim=2))
    if (.not. any_reports) return

    allocate (at_u(size(reports, 1)), at_v(size(reports, 1)))
    call make_flow(spread(u, 3, 1), spread(v, 3, 1), background)
    call spherewarp_flow_velocity(background, reports(:, 1), reports(:, 2), 0.0, at_u, at_v)
    call spherewarp_free(background)
    call spherewarp_observations_from_velocity(reports(:, 1), reports(:, 2), reports(:, 3), reports(:, 4), &
      earth_radius, observations)
    call spherewarp_observations_set_column(observations, SPHEREWARP_COLUMN_BACKGROUND_U, at_u)
    call spherewarp_observations_set_column(observations, SPHEREWARP_COLUMN_BACKGROUND_V, at_v)
  end subroutine

  ! Beyond the grid there is no background to compare a report with. A global grid has no seam.
  logical function on_grid(x, y)
    real, intent(in) :: x, y
    real :: width

    on_grid = .false.
    if (ieee_is_nan(x) .or. ieee_is_nan(y)) return
    width = lon(nx, 1) - lon(1, 1)
    if (width*nx/(nx - 1) > 359.9) width = 360
    on_grid = modulo(x - lon(1, 1), 360.0) <= width .and. y >= lat(1, 1) .and. y <= lat(1, ny)
  end function

  subroutine read_tracer()
    character(len=:), allocatable :: file
    real, allocatable :: table(:, :)

    file = trim(folder)//'/tracer.csv'
    call read_table(file, ['lon   ', 'lat   ', 'tracer'], table)
    if (size(table) == 0 .or. any(ieee_is_nan(table))) call fail(file, 'every node needs a place and a value')
    nx = count(table(:, 2) <= table(1, 2))
    ny = size(table, 1)/nx
    if (min(nx, ny) < 2) call fail(file, 'the grid needs two rows and two columns, and axes that rise')
    lon = spread(table(:nx, 1), 2, ny)
    lat = spread(table(:nx*ny:nx, 2), 1, nx)
    if (any(lon(2:, 1) <= lon(:nx - 1, 1))) call fail(file, 'the longitudes must rise')
    call check_nodes(file, table)
    tracer = reshape(table(:, 3), [nx, ny])
  end subroutine

  subroutine read_background(u, v)
    real, intent(out) :: u(:, :), v(:, :)
    real, allocatable :: table(:, :)

    call read_table(path('background'), wind_columns, table)
    if (any(ieee_is_nan(table))) call fail(path('background'), 'every node needs a place and a wind')
    call check_nodes(path('background'), table)
    u = reshape(table(:, 3), [nx, ny])
    v = reshape(table(:, 4), [nx, ny])
  end subroutine

  subroutine check_nodes(file, table)
    character(len=*), intent(in) :: file
    real, intent(in) :: table(:, :)

    if (size(table, 1) == nx*ny) then
      if (all(abs([table(:, :2)] - [lon, lat]) < 1e-3)) return
    end if
    call fail(file, 'the rows are not the nodes of the grid, with lon fastest')
  end subroutine

  function path(name)
    character(len=*), intent(in) :: name
    character(len=:), allocatable :: path
    character(len=16) :: digits

    write (digits, '(i0.2)') now
    path = trim(folder)//'/'//name//'_'//trim(digits)//'.csv'
  end function
end program
