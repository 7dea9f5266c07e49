! A weather model as the host: floating-point traps on, single precision, NaN rows and OpenMP.
! A trap ends this program, and misuse.f90 shows that the traps are live.
module host_callback
  use, intrinsic :: iso_c_binding
  implicit none
contains
  ! Cancels once its allowance of calls is spent.
  integer(c_int32_t) function countdown(fraction, context) bind(c)
    real(c_double), value :: fraction
    type(c_ptr), value :: context
    integer, pointer :: allowance

    call c_f_pointer(context, allowance)
    allowance = allowance - 1
    countdown = merge(1, 0, allowance < 0 .or. fraction > 1)
  end function
end module

program test_host
  use, intrinsic :: ieee_arithmetic
  use, intrinsic :: iso_fortran_env, only: int32
  use host_callback
  use testing
  implicit none
  type(spherewarp_data) :: data
  logical :: trapping(3), still_trapping(3), raised(3)
  integer :: e

  call ieee_get_halting_mode(ieee_usual, trapping)
  data = twisted(uniform(3000, 1))
  do e = 1, size(estimators)
    if (estimators(e) == 'local linear') then
      call threads_agree(trim(estimators(e)), twisted(uniform(300, 1)))
    else
      call threads_agree(trim(estimators(e)), data)
    end if
  end do
  call every_estimator_at_once()
  call single_precision()
  call cancellation()
  call ieee_get_halting_mode(ieee_usual, still_trapping)
  call ieee_get_flag(ieee_usual, raised)
  call check(all(trapping .eqv. still_trapping) .and. .not. any(raised), 'the traps and flags are as they were')
  call conclude('host')

contains

  ! The library's own threads, on enough rows to start them, with every seventh row missing.
  subroutine threads_agree(estimator, data)
    character(len=*), intent(in) :: estimator
    type(spherewarp_data), intent(in) :: data
    type(spherewarp_options) :: options
    real(dp), allocatable :: x(:, :), y(:, :, :)
    integer :: threads, row

    allocate (x(3, 20000), y(3, 20000, 2))
    call spherewarp_uniform_sample(2, x)
    x(1, 7::7) = nan
    do threads = 1, 2
      call spherewarp_options_set_threads(options, threads**2)
      call spherewarp_model_predict(fitted(estimator, data, threads**2), x, y(:, :, threads), options)
    end do
    call check(same_bits(y(:, :, 1), y(:, :, 2)), estimator//': one thread and four give the same bits')
    call check(all(ieee_is_nan(y(3, :, 2)) .eqv. [(mod(row, 7) == 0, row=1, 20000)]), estimator//': NaN rows pass')
  end subroutine

  subroutine every_estimator_at_once()
    type(spherewarp_data) :: shared
    real(dp) :: together(3, 3, size(estimators)), unused(3, 20)
    character(len=200) :: messages(size(estimators))
    character(len=16) :: row
    integer :: k, code

    shared = twisted(uniform(100, 3))
    !$omp parallel do num_threads(4) private(code, unused)
    do k = 1, size(estimators)
      together(:, :, k) = predicted(fitted(estimators(k), shared, threads=2), axes)
      call spherewarp_xyz_from_lonlat(spread(0d0, 1, 20), cshift([120d0, spread(0d0, 1, 19)], 1 - k), unused, &
        code, messages(k))
    end do
    do k = 1, size(estimators)
      call check(same_bits(together(:, :, k), predicted(fitted(estimators(k), shared), axes)), &
        trim(estimators(k))//': an OpenMP loop gives the serial result')
      write (row, '(a, i0)') 'row ', k
      call check(index(messages(k), trim(row)) > 0, 'each thread gets its own message')
    end do
  end subroutine

  subroutine single_precision()
    type(spherewarp_data) :: winds
    type(spherewarp_model) :: model
    type(spherewarp_warp) :: warp
    real :: lon(50), lat(50), u(50), v(50), x(3, 50), covariance(3, 50), residuals(2, 50), weights(50)
    integer(int32), volatile :: signalling_nan
    integer :: row

    call spherewarp_lonlat_from_xyz(real(uniform(50, 4)), lon, lat)
    u = 20*cos(lat*real(pi)/180) + [(0.1*sin(real(row**2)), row=1, 50)]
    v = [(0.1*cos(real(row**2)), row=1, 50)]
    weights = 1
    ! Debug builds fill unset reals with these, and so much as converting one traps.
    signalling_nan = int(z'7FA00000', int32)
    u(9) = transfer(signalling_nan, 1.0)
    weights(9) = 0
    call spherewarp_data_from_velocity(lon, lat, u, v, 600.0, 6371e3, winds, weights)
    model = fitted('auto', winds)
    call spherewarp_model_loo_residuals(model, winds, residuals)
    call check(count(ieee_is_nan(residuals)) == 2 .and. ieee_is_nan(residuals(1, 9)), 'a masked row may hold anything')

    lon(2) = transfer(signalling_nan, 1.0)
    call spherewarp_model_predict_velocity(model, lon, lat, 600.0, 6371e3, u, v)
    call check(count(ieee_is_nan(u)) == 1 .and. ieee_is_nan(v(2)), 'a signalling NaN is a missing row')
    call check(all(abs(u(3:) - 20*cos(lat(3:)*real(pi)/180)) < 0.3), 'single precision recovers the wind')

    call spherewarp_model_covariance_velocity(model, lon, lat, 1.0, 1e30, SPHEREWARP_TARGET_MEAN, covariance)
    call check(covariance(1, 1) > huge(1.0), 'a result too large for its kind is infinite')

    call spherewarp_xyz_from_lonlat(lon, lat, x)
    call spherewarp_model_covariance(model, x, SPHEREWARP_TARGET_OBSERVATION, covariance)
    call check(count(ieee_is_nan(covariance)) == 3, 'only a NaN row has no covariance')
    call spherewarp_model_draw(model, 1, warp)
    call spherewarp_warp_apply(warp, (x), x)
    call check(count(ieee_is_nan(x)) == 3, 'only a NaN row has no image')
  end subroutine

  subroutine cancellation()
    type(spherewarp_options) :: options
    type(spherewarp_model) :: model
    integer, target :: allowance

    allowance = 1
    call spherewarp_options_set_progress(options, countdown, c_loc(allowance))
    call spherewarp_fit(data, 1d-4, 4, model, options, status, message)
    call check_refused(SPHEREWARP_ERROR_CANCELLED, ['cancel'], 'a callback cancels a fit')
    call check(.not. c_associated(model%handle), 'a cancelled fit gives no model')
    allowance = 100000
    call spherewarp_fit(data, 1d-4, 4, model, options)
    call check(c_associated(model%handle) .and. allowance < 100000, 'the next fit works')
  end subroutine
end program
