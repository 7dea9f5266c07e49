! Scalars and grids of rank 2 and 3, wherever a list of places is taken.
program test_ranks
  use testing
  implicit none
  integer, parameter :: nx = 4, ny = 3, nz = 2
  type(spherewarp_warp) :: twist
  real(dp) :: lon(nx, ny, nz), lat(nx, ny, nz), turned(nx, ny, nz)
  integer :: i

  lon = reshape([(5*i, i=1, size(lon))], shape(lon))
  lat = reshape([(70 - 6*i, i=1, size(lat))], shape(lat))
  ! A twist of rate 0.5 turns each circle of latitude by half its height.
  call spherewarp_warp_from_twist(0.5d0, twist)
  turned = lon + 0.5d0*sin(lat*pi/180)*180/pi

  call places()
  call single_precision_places()
  call points_and_matrices()
  call gridded_data()
  call mismatches()
  call conclude('ranks')

contains

  subroutine places()
    real(dp) :: to_lon(nx, ny, nz), to_lat(nx, ny, nz)

    to_lon = 0
    call spherewarp_warp_apply_lonlat(twist, lon(2, 3, 1), lat(2, 3, 1), to_lon(2, 3, 1), to_lat(2, 3, 1))
    call check_near([to_lon(2, 3, 1)], [turned(2, 3, 1)], 1d-12, 'a scalar is one place')
    call spherewarp_warp_apply_lonlat(twist, lon(:, :, 2), lat(:, :, 2), to_lon(:, :, 2), to_lat(:, :, 2))
    call check_near([to_lon(:, :, 2)], [turned(:, :, 2)], 1d-12, 'a grid of rank 2 keeps its order')
    call spherewarp_warp_apply_lonlat(twist, lon, lat, to_lon, to_lat)
    call check_near([to_lon, to_lat], [turned, lat], 1d-12, 'a grid of rank 3 keeps its order')

    to_lon = 7
    call spherewarp_warp_apply_lonlat(twist, lon(2:3, ::2, :), lat(2:3, ::2, :), to_lon(2:3, ::2, :), &
      to_lat(2:3, ::2, :))
    call check_near([to_lon(2:3, ::2, :)], [turned(2:3, ::2, :)], 1d-12, 'the inside of a grid with halos is a grid')
    call check_near([to_lon(1::3, :, :), to_lon(2:3, 2, :)], spread(7d0, 1, 16), 0d0, 'the halos are left alone')
    call spherewarp_warp_apply_lonlat(twist, lon(:, :0, 1), lat(:, :0, 1), to_lon(:, :0, 1), to_lat(:, :0, 1), &
      status=status)
    call check(status == SPHEREWARP_OK, 'an empty grid is no error')
  end subroutine

  subroutine single_precision_places()
    real :: to_lon(nx, ny, nz), to_lat(nx, ny, nz), u, v

    call spherewarp_warp_apply_lonlat(twist, real(lon), real(lat), to_lon, to_lat)
    call check_near(real([to_lon], dp), [turned], 1d-5, 'real32 has grids of rank 3')
    call spherewarp_warp_apply_lonlat(twist, real(lon(:, :, 2)), real(lat(:, :, 2)), to_lon(:, :, 1), to_lat(:, :, 1))
    call check_near(real([to_lon(:, :, 1)], dp), [turned(:, :, 2)], 1d-5, 'real32 has grids of rank 2')
    call spherewarp_velocity_from_wind(10.0, 270.0, u, v)
    call check_near(real([u, v], dp), [10d0, 0d0], 1d-6, 'real32 has scalars')
  end subroutine

  subroutine points_and_matrices()
    real(dp) :: x(3, nx, ny, nz), angle(nx, ny, nz), jacobian(2, 2, nx, ny, nz), image(3), matrix(2, 2)

    call spherewarp_xyz_from_lonlat(lon, lat, x)
    call check_near([x(3, :, :, :)], [sin(lat*pi/180)], 1d-15, 'the points of a grid are (3, nx, ny, nz)')
    call spherewarp_distance(x, -x, angle)
    call check_near([angle], spread(180d0, 1, size(angle)), 1d-6, 'a grid of points gives a grid of numbers')
    call spherewarp_warp_jacobian(twist, x, jacobian)
    call check_near([jacobian(1, 2, :, :, :), jacobian(2, 1, :, :, :)], [0.5d0*cos(lat*pi/180)**2, 0*lat], 1d-13, &
      'each Jacobian of a grid is in rows and columns')

    call spherewarp_warp_apply(twist, [0.6d0, 0d0, 0.8d0], image)
    call check_near(image, [0.6d0*cos(0.4d0), 0.6d0*sin(0.4d0), 0.8d0], 1d-15, 'one point is x(3)')
    call spherewarp_warp_jacobian(twist, axes(:, 1), matrix)
    call check_near([matrix], [1d0, 0d0, 0.5d0, 1d0], 1d-14, 'one Jacobian is (2, 2)')
  end subroutine

  subroutine gridded_data()
    type(spherewarp_data) :: data
    type(spherewarp_model) :: model
    real(dp) :: weights(nx, ny, nz), residuals(2, nx, ny, nz)

    weights = 1
    weights(3, 2, 2) = 0
    call spherewarp_data_from_lonlat(lon, lat, lon + 10, lat, data, weights)
    model = fitted('rotation', data)
    call check_near([reported(model, SPHEREWARP_VALUE_ROTATION_ANGLE)], [10d0], 1d-10, 'a grid is data')
    call spherewarp_model_residuals(model, data, residuals)
    call check(count(ieee_is_nan(residuals)) == 2 .and. ieee_is_nan(residuals(1, 3, 2, 2)), &
      'weights and residuals have the shape of the grid')
  end subroutine

  subroutine mismatches()
    real(dp) :: a(nx, ny), b(nx, ny), across(ny, nx), x(nx, ny, 3), pair(2)

    call spherewarp_warp_apply_lonlat(twist, lon(:, :, 1), lat(:, :, 1), a, across, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`to_lat` has shape (3, 4), but must be (4, 3) to match `lon`'], &
      'a grid of the same size and another shape is refused')
    x = 0
    call spherewarp_lonlat_from_xyz(x, a, b, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`x` has shape (4, 3, 3), but must be (3, n, n)'], &
      'x(nx, ny, 3) is refused')
    call spherewarp_warp_apply(twist, axes(:, 1), pair, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`out` has shape (2), but must be (3)'], &
      'a short point is refused')
  end subroutine
end program
