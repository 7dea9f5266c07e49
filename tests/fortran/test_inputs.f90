! Inputs that have broken similar libraries.
program test_inputs
  use, intrinsic :: iso_c_binding, only: c_int
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use testing
  implicit none
  type(spherewarp_data) :: data
  type(spherewarp_model) :: model
  type(spherewarp_warp) :: warp
  ! The coefficient that makes a field of degree 1 the surface gradient of a coordinate.
  real(dp), parameter :: gradient = sqrt(8*pi/3)
  real(dp) :: a(1), b(1), y(3, 1)
  integer :: e

  call geometry()
  call winds()
  call rounded_and_wrong_vectors()
  call mirrored_axes()
  do e = 1, size(estimators)
    call predictions(trim(estimators(e)))
    call degenerate_data(trim(estimators(e)))
    call regional_data(trim(estimators(e)))
  end do
  call magsat()
  call fork_after_threads()
  call conclude('inputs')

contains

  subroutine geometry()
    real(dp) :: x(3, 2), lon(2), lat(2)

    call spherewarp_velocity_from_lonlat([30d0], [10d0], [-150d0], [-10d0], 1d0, 1d0, a, b, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_DATA, ['180 degrees'], 'an antipode has no logarithm')
    call spherewarp_xyz_from_lonlat([30d0, -150d0], [10d0, -10d0], x)
    call spherewarp_distance(x(:, 1:1), x(:, 2:2), a)
    call check_near(a, [180d0], 1d-12, 'antipodes are 180 degrees apart')

    call spherewarp_vmf_log_density(axes(:, 3:), axes(:, 3:), 1d6, a)
    call spherewarp_vmf_log_density(axes(:, 3:), axes(:, 3:), 0d0, b)
    call check_near([a, b], [11.977633d0, -2.531024d0], 1d-6, 'the density holds at extreme concentrations')

    call spherewarp_warp_from_field(1, 0.1d0*gradient*[0, 0, 1, 0, 0, 0], warp)
    call spherewarp_warp_apply_lonlat(warp, [0d0, 77d0], [90d0, 90d0], lon, lat)
    call check_near([lon, lat], [0d0, 0d0, 90 - 18/pi, 90 - 18/pi], 1d-10, 'a gradient at the pole ignores longitude')
    call spherewarp_warp_from_field(1, 1.5d0*gradient*[0, 1, 0, 0, 0, 0], warp, status, message)
    call check_refused(SPHEREWARP_ERROR_NOT_INVERTIBLE, ['fold'], 'a folding step is refused')

    call spherewarp_data_from_lonlat([0d0, 30d0], [0d0, 120d0], [0d0, 0d0], [0d0, 0d0], data, &
      status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_DATA, ['row 2', 'swap '], 'latitude 120 suggests a swap')
  end subroutine

  subroutine winds()
    real(dp), parameter :: start(3) = [0.5d0, 0d0, sqrt(0.75d0)], turn = sqrt(200d0)/100
    real(dp) :: u(1), v(1), lon(2), lat(2)
    integer :: rows, used

    call spherewarp_lonlat_from_velocity([0d0], [60d0], [10d0], [10d0], 1d0, 100d0, a, b)
    call spherewarp_xyz_from_lonlat(a, b, y)
    call check_near((y(:, 1) - cos(turn)*start)*sqrt(200d0)/sin(turn), [-8.660254d0, 10d0, 5d0], 1d-6, &
      'u and v are east and north')

    call spherewarp_velocity_from_wind([10d0], [270d0], u, v)
    call spherewarp_lonlat_from_velocity([0d0], [0d0], u, v, hour, earth, a, b)
    call check_near([u, v, a, b], [10d0, 0d0, 0.323756d0, 0d0], 1d-6, 'a wind from 270 blows eastwards')

    call spherewarp_lonlat_from_velocity([5d0, 5d0], [6d0, 6d0], [0d0, -0d0], [0d0, -0d0], hour, earth, lon, lat)
    call check_near([lon, lat], [5d0, 5d0, 6d0, 6d0], 1d-13, 'a calm goes nowhere')

    call spherewarp_data_from_velocity(lon, lat, [1d0, -9999d0], [0d0, 0d0], hour, earth, data, &
      status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_DATA, ['row 2  ', 'missing'], '-9999 suggests a missing value')
    call spherewarp_data_from_velocity(lon, lat, [1d0, -9999d0], [0d0, 0d0], hour, earth, data, [1d0, 0d0])
    call spherewarp_data_rows(data, rows, used)
    call check(rows == 2 .and. used == 1, 'a row of weight 0 is left out and counted')
  end subroutine

  subroutine rounded_and_wrong_vectors()
    real :: single(3, 1)
    real(dp) :: x(3, 5), images(3, 3)

    call spherewarp_warp_from_rotation(0d0, 90d0, 0d0, warp)
    call spherewarp_warp_apply(warp, reshape([0.6, 0.8, 0.0], [3, 1]), single)
    call check_near(real(single(:, 1), dp), [0.6d0, 0.8d0, 0d0], 1d-7, 'a single-precision vector is accepted')
    call spherewarp_xyz_from_lonlat([0d0], [90.000003d0], y)
    call check_near(y(:, 1), axes(:, 3), 1d-15, 'a latitude just past the pole is the pole')
    call check_near([norm2(applied(warp, point(0.5774d0, 0.5774d0, 0.5774d0)))], [1d0], 1d-15, &
      'a vector typed to four decimals is made exact')
    call spherewarp_warp_from_orthogonal(reshape([0.866d0, 0.5d0, 0d0, -0.5d0, 0.866d0, 0d0, 0d0, 0d0, 1d0], &
      [3, 3]), warp)
    images = applied(warp, axes)
    call check_near([matmul(transpose(images), images)], [axes], 1d-14, 'a typed rotation is made exact')

    call spherewarp_warp_apply(warp, point(0d0, 0d0, 0d0), y, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_DATA, ['row 1 ', 'length'], 'a vector of length 0 is refused')
    call spherewarp_warp_apply(warp, point(35d0, 45d0, 0d0), y, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_DATA, ['row 1 ', 'length'], 'a vector of length 57 is refused')
    x = uniform(5, 1)
    call spherewarp_data_from_xyz(transpose(x), x, data, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['(5, 3)    ', 'transposed'], 'x(n, 3) is refused')
    call spherewarp_data_from_xyz(transpose(x(:, :3)), axes, data, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_DATA, ['row 1   ', 'transpos'], 'a transposed square is refused')
    call spherewarp_data_from_xyz(axes, axes(:, :2), data, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`y` has 2 rows, but `x` has 3'], &
      'three predictors and two responses are refused')
  end subroutine

  subroutine mirrored_axes()
    call spherewarp_data_from_xyz(axes, axes*spread([1, 1, -1], 1, 3), data, [3d0, 2d0, 1d0])
    call check_near([predicted(fitted('rotation', data), axes)], [axes], 1d-12, 'a rotation is never a reflection')
  end subroutine

  subroutine predictions(estimator)
    character(len=*), intent(in) :: estimator
    type(spherewarp_model) :: loaded
    real(dp) :: lon(3), lat(3), x(3, 40)

    x = uniform(40, 1)
    model = fitted(estimator, twisted(x))
    call spherewarp_model_predict_lonlat(model, [350d0, -10d0], [20d0, 20d0], lon(:2), lat(:2))
    call check_near([lon(1), lat(1)], [lon(2), lat(2)], 1d-12, estimator//': longitudes 350 and -10 agree')
    call check(abs(lon(1)) <= 180, estimator//': longitudes come back from -180 to 180')

    call spherewarp_model_predict_lonlat(model, [5d0, nan, 6d0], [5d0, 5d0, 6d0], lon, lat)
    call check(all(ieee_is_nan([lon, lat]) .eqv. [0, 1, 0, 0, 1, 0] == 1), estimator//': only a NaN row is missing')

    call spherewarp_model_save(model, 'a modèl.sw   ')
    call spherewarp_model_load('a modèl.sw', loaded)
    call check(same_bits(predicted(model, x), predicted(loaded, x)), estimator//': a loaded model is the same')
  end subroutine

  subroutine degenerate_data(estimator)
    character(len=*), intent(in) :: estimator
    real(dp) :: x(3, 20), exact(3, 20)
    integer :: rows

    x = uniform(20, 2)
    ! Tuning has nothing to hold out from one pair.
    do rows = merge(6, 1, estimator == 'tuned'), 6, 5
      model = fitted(estimator, twisted(spread(x(:, 1), 2, rows)))
      call check(all(ieee_is_finite(predicted(model, x))), estimator//': pairs with one x give a finite fit')
      call check(warns(model, SPHEREWARP_WARNING_NOT_UNIQUE), estimator//': pairs with one x are not unique')
    end do

    ! What the smoother fits perfectly is a constant, and not the identity.
    exact = merge(spread(axes(:, 3), 2, 20), x, estimator == 'local linear')
    call spherewarp_data_from_xyz(x, exact, data)
    model = fitted(estimator, data)
    call check_near([predicted(model, x)], [exact], 1d-6, estimator//': a perfect fit has no NaN')
    call check(reported(model, SPHEREWARP_VALUE_CONCENTRATION) > huge(1d0), estimator//': a perfect kappa is infinite')
  end subroutine

  subroutine regional_data(estimator)
    character(len=*), intent(in) :: estimator
    ! The centre and the half-widths of the tropics and of the Alps.
    real(dp), parameter :: regions(4, 2) = reshape([0, 0, 180, 20, 10, 46, 5, 2], [4, 2])
    real(dp) :: lon(60), lat(60), x(3, 60), everywhere(3, 500), distortion(5, 500)
    integer :: region

    everywhere = uniform(500, 3)
    do region = 1, 2
      call spherewarp_lonlat_from_xyz(uniform(60, 4), lon, lat)
      call spherewarp_xyz_from_lonlat(regions(1, region) + regions(3, region)*lon/180, &
        regions(2, region) + regions(4, region)*lat/90, x)
      model = fitted(estimator, twisted(x))
      call check(all(ieee_is_finite(predicted(model, everywhere))), estimator//': a regional fit is finite')
      if (estimator == 'local linear') cycle
      call spherewarp_model_warp(model, warp)
      call spherewarp_warp_distortion(warp, everywhere, distortion)
      call check(all(distortion(2, :) < 10 .and. distortion(3, :) > 0.1), estimator//': a regional fit is tame')
    end do
  end subroutine

  subroutine magsat()
    character(len=4096) :: directory
    type(spherewarp_warp) :: inverse
    real(dp), allocatable :: pairs(:)
    real(dp) :: row(6), x(3, 200)
    integer :: unit, required, iostat

    call get_environment_variable('SPHEREWARP_DATA', directory)
    if (directory == '') then
      print '(a)', 'skipped Magsat: SPHEREWARP_DATA is not set'
      call get_environment_variable('SPHEREWARP_REQUIRE_ALL', length=required)
      if (required > 0) error stop 1
      return
    end if
    open (newunit=unit, file=trim(directory)//'/magsat.csv', status='old', action='read')
    read (unit, *)
    allocate (pairs(0))
    do
      read (unit, *, iostat=iostat) row
      if (iostat /= 0) exit
      pairs = [pairs, row]
    end do
    close (unit)
    associate (table => reshape(pairs, [6, size(pairs)/6]))
      call spherewarp_data_from_xyz(table(:3, :), table(4:, :), data)
    end associate

    x = uniform(200, 5)
    do e = 1, size(estimators)
      if (estimators(e) == 'local linear') cycle
      model = fitted(estimators(e), data)
      call check(warns(model, SPHEREWARP_WARNING_POOR_FIT), trim(estimators(e))//': a double cover fits poorly')
      call spherewarp_model_warp(model, warp)
      call spherewarp_warp_inverse(warp, inverse)
      call check_near([applied(inverse, applied(warp, x))], [x], 1d-6, trim(estimators(e))//': its warp inverts')
    end do
  end subroutine

  subroutine fork_after_threads()
    interface
      integer(c_int) function fork() bind(c)
        import
      end function
      integer(c_int) function waitpid(pid, outcome, options) bind(c)
        import
        integer(c_int), value :: pid, options
        integer(c_int), intent(out) :: outcome
      end function
      integer(c_int) function alarm(seconds) bind(c)
        import
        integer(c_int), value :: seconds
      end function
      subroutine leave(code) bind(c, name='_exit')
        import
        integer(c_int), value :: code
      end subroutine
    end interface
    real(dp) :: before(3, 3)
    integer(c_int) :: child, outcome

    data = twisted(uniform(5000, 6))
    before = predicted(fitted('tuned', data, threads=2), axes)
    child = fork()
    if (child == 0) then
      outcome = alarm(120)
      call leave(merge(0, 1, same_bits(before, predicted(fitted('tuned', data, threads=2), axes))))
    end if
    call check(waitpid(child, outcome, 0) == child, 'the child of a fork is there to wait for')
    call check(outcome == 0, 'the child of a fork fits the same model')
  end subroutine
end program
