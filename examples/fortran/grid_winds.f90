! Grids scattered winds, with standard errors. The levels are fitted side by side, with OpenMP.
!
!   grid_winds < winds.csv > grid.csv
!
! The input's header names the columns level, lon, lat, u and v, which are in hPa, degrees and m/s. A
! missing wind is empty or -9999. The output has a row for each level and each cell of a 5-degree grid.
program grid_winds
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use, intrinsic :: iso_fortran_env, only: error_unit
  use spherewarp
  use tables
  implicit none

  type :: observation
    integer :: level
    real :: lon, lat, u, v
  end type

  real, parameter :: duration = 3600, earth_radius = 6371e3, missing = -9999
  integer, parameter :: cells = 72*36
  type(observation), allocatable :: winds(:)
  integer, allocatable :: levels(:), status(:)
  real, allocatable :: u(:, :), v(:, :), covariance(:, :, :)
  real :: lon(cells), lat(cells)
  integer :: i, j, k

  lon = [((5*i - 182.5, i=1, 72), j=1, 36)]
  lat = [((5*j - 92.5, i=1, 72), j=1, 36)]
  call read_winds()
  allocate (u(cells, size(levels)), v(cells, size(levels)), covariance(3, cells, size(levels)))
  allocate (status(size(levels)))

  !$omp parallel do schedule(dynamic)
  do k = 1, size(levels)
    call analyse(pack(winds, winds%level == levels(k)), u(:, k), v(:, k), covariance(:, :, k), status(k))
  end do

  print '(a)', 'level,lon,lat,u,v,u_error,v_error'
  do k = 1, size(levels)
    if (status(k) /= SPHEREWARP_OK) cycle
    do i = 1, cells
      print '(i0, 6(",", f0.3))', levels(k), lon(i), lat(i), u(i, k), v(i, k), sqrt(covariance([1, 3], i, k))
    end do
  end do
  if (any(status /= SPHEREWARP_OK)) stop 1

contains

  ! A level that fails says why, and leaves the others to finish.
  subroutine analyse(seen, u, v, covariance, status)
    type(observation), intent(in) :: seen(:)
    real, intent(out) :: u(:), v(:), covariance(:, :)
    integer, intent(out) :: status
    type(spherewarp_options) :: options
    type(spherewarp_data) :: data
    type(spherewarp_model) :: model
    character(len=300) :: message

    ! The loop has taken the cores already.
    call spherewarp_options_set_threads(options, 1)
    call spherewarp_data_from_velocity(seen%lon, seen%lat, seen%u, seen%v, duration, earth_radius, data, &
      weights=merge(1.0, 0.0, min(seen%u, seen%v) > missing), status=status, message=message)
    if (status == 0) call spherewarp_fit_auto(data, model, options, status, message)
    if (status == 0) call spherewarp_model_predict_velocity(model, lon, lat, duration, earth_radius, &
      u, v, options, status, message)
    if (status == 0) call spherewarp_model_covariance_velocity(model, lon, lat, duration, earth_radius, &
      SPHEREWARP_TARGET_MEAN, covariance, options, status, message)
    if (status /= 0) write (error_unit, '(i0, 2a)') seen(1)%level, ' hPa: ', trim(message)

    call spherewarp_free(model)
    call spherewarp_free(data)
    call spherewarp_free(options)
  end subroutine

  subroutine read_winds()
    real, allocatable :: table(:, :)
    character(len=32) :: place
    integer :: row

    call read_table(standard_input, ['level', 'lon  ', 'lat  ', 'u    ', 'v    '], table)
    if (size(table) == 0) call fail(standard_input, 'the header has no rows')
    where (ieee_is_nan(table)) table = missing
    allocate (winds(size(table, 1)), levels(0))
    do row = 1, size(winds)
      write (place, '(2a, i0)') standard_input, ', row ', row
      associate (level => table(row, 1), wind => table(row, 4:))
        if (level < 1 .or. level > 2000 .or. level > aint(level)) &
          call fail(trim(place), 'the level must be a whole number of hPa')
        ! No jet stream reaches 250 m/s.
        if (any(abs(wind) > 250 .and. abs(wind - missing) > 0)) &
          call fail(trim(place), 'the wind is over 250 m/s; leave a missing one empty')
        winds(row) = observation(nint(level), table(row, 2), table(row, 3), wind(1), wind(2))
      end associate
      if (all(levels /= winds(row)%level)) levels = [levels, winds(row)%level]
    end do
  end subroutine
end program
