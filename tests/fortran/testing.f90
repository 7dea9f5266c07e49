! Checks and fixtures for the Fortran tests.
module testing
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  use spherewarp
  implicit none

  real(dp), parameter :: pi = acos(-1.0_dp), earth = 6371e3_dp, hour = 3600
  real(dp), parameter :: nan = transfer(int(z'7FF8000000000000', int64), 1.0_dp)
  real(dp), parameter :: axes(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
  character(len=*), parameter :: estimators(*) = [character(len=12) :: 'rotation', 'projective', 'mobius', &
    'local linear', 'penalized', 'ascent', 'tuned', 'auto']

  ! Where a call that is expected to fail reports.
  integer :: status = 0
  character(len=400) :: message = ''
  integer, private :: passes = 0, failures = 0

contains

  subroutine check(holds, behaviour)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: behaviour

    if (holds) then
      passes = passes + 1
    else
      failures = failures + 1
      print '(2a)', 'FAILED: ', behaviour
    end if
  end subroutine

  subroutine check_near(found, expected, tolerance, behaviour)
    real(dp), intent(in) :: found(:), expected(:), tolerance
    character(len=*), intent(in) :: behaviour
    logical :: holds

    holds = size(found) == size(expected) .and. .not. any(ieee_is_nan(found))
    if (holds) holds = all(abs(found - expected) <= tolerance)
    call check(holds, behaviour)
    if (.not. holds) print *, 'found', found(:min(6, size(found))), 'expected', expected(:min(6, size(expected)))
  end subroutine

  ! The last call failed with this code, and its message has each of these words.
  subroutine check_refused(code, words, behaviour)
    integer, intent(in) :: code
    character(len=*), intent(in) :: words(:), behaviour
    integer :: i

    call check(status == code .and. all([(index(message, trim(words(i))) > 0, i=1, size(words))]), &
      behaviour//' ('//trim(message)//')')
    status = 0
    message = ''
  end subroutine

  subroutine conclude(name)
    character(len=*), intent(in) :: name

    print '(2a, i0, a, i0, a)', name, ': ', passes, ' passed, ', failures, ' failed'
    if (failures > 0 .or. passes == 0) error stop 1
  end subroutine

  logical function same_bits(a, b)
    real(dp), intent(in) :: a(:, :), b(:, :)

    same_bits = all(transfer(a, [0_int64]) == transfer(b, [0_int64]))
  end function

  function point(x, y, z)
    real(dp), intent(in) :: x, y, z
    real(dp) :: point(3, 1)

    point(:, 1) = [x, y, z]
  end function

  function uniform(rows, seed) result(x)
    integer, intent(in) :: rows, seed
    real(dp) :: x(3, rows)

    call spherewarp_uniform_sample(seed, x)
  end function

  function predicted(model, x) result(y)
    type(spherewarp_model), intent(in) :: model
    real(dp), intent(in) :: x(:, :)
    real(dp) :: y(3, size(x, 2))

    call spherewarp_model_predict(model, x, y)
  end function

  function applied(warp, x) result(y)
    type(spherewarp_warp), intent(in) :: warp
    real(dp), intent(in) :: x(:, :)
    real(dp) :: y(3, size(x, 2))

    call spherewarp_warp_apply(warp, x, y)
  end function

  real(dp) function reported(model, key)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: key

    call spherewarp_model_value(model, key, reported)
  end function

  logical function warns(model, warning)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: warning
    integer :: mask

    call spherewarp_model_warnings(model, mask)
    warns = iand(mask, warning) /= 0
  end function

  ! The images of x under a twist of rate 0.2, with noise of 0.01 radians.
  function twisted(x) result(data)
    real(dp), intent(in) :: x(:, :)
    type(spherewarp_data) :: data
    type(spherewarp_warp) :: twist
    real(dp) :: y(3, size(x, 2))

    call spherewarp_warp_from_twist(0.2_dp, twist)
    call spherewarp_warp_simulate(twist, x, 1e4_dp, 7, y)
    call spherewarp_data_from_xyz(x, y, data)
    call spherewarp_free(twist)
  end function

  function fitted(estimator, data, threads) result(model)
    character(len=*), intent(in) :: estimator
    type(spherewarp_data), intent(in) :: data
    integer, intent(in), optional :: threads
    type(spherewarp_model) :: model
    type(spherewarp_options) :: options

    if (present(threads)) call spherewarp_options_set_threads(options, threads)
    select case (estimator)
    case ('rotation')
      call spherewarp_fit_parametric(data, SPHEREWARP_PARAMETRIC_ROTATION, model, options)
    case ('projective')
      call spherewarp_fit_parametric(data, SPHEREWARP_PARAMETRIC_PROJECTIVE, model, options)
    case ('mobius')
      call spherewarp_fit_parametric(data, SPHEREWARP_PARAMETRIC_MOBIUS, model, options)
    case ('local linear')
      call spherewarp_fit_local_linear(data, model, options)
    case ('penalized')
      call spherewarp_fit(data, 1e-3_dp, 3, model, options)
    case ('ascent')
      call spherewarp_options_set_solver(options, SPHEREWARP_SOLVER_GRADIENT_ASCENT)
      call spherewarp_options_set_max_iterations(options, 20)
      call spherewarp_fit(data, 1e-3_dp, 3, model, options)
    case ('tuned')
      call spherewarp_fit_tuned(data, [1e-2_dp, 1e-3_dp], model, degrees=[2], options=options)
    case default
      call spherewarp_options_set_max_degree(options, 8)
      call spherewarp_fit_auto(data, model, options)
    end select
    call spherewarp_free(options)
  end function
end module
