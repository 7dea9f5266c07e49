! Each argument of the module reaches the library in the right place, and each result comes back.
program test_module
  use, intrinsic :: iso_c_binding, only: c_associated
  use, intrinsic :: iso_fortran_env, only: int8
  use testing
  implicit none
  type(spherewarp_data) :: data
  type(spherewarp_model) :: model
  type(spherewarp_warp) :: warp, other
  real(dp) :: x(3, 200), probe(3, 1), number, a(1), b(1)
  real(dp), allocatable :: numbers(:)
  integer :: code

  x = uniform(200, 1)
  probe = point(0.6d0, 0d0, 0.8d0)
  data = twisted(x)
  call known_warps()
  call derivatives()
  call conversions()
  call estimators_and_reports()
  call settings()
  call uncertainty()
  call saving()
  call misuse()
  call conclude('module')

contains

  subroutine check_warp(image, r, q, name)
    real(dp), intent(in) :: image(3), r, q
    character(len=*), intent(in) :: name

    call check_near([applied(warp, probe)], image, 1d-11, name//' has its known image')
    call spherewarp_warp_roughness(warp, SPHEREWARP_PENALTY_R, a(1))
    call spherewarp_warp_roughness(warp, SPHEREWARP_PENALTY_Q, b(1))
    call check_near([a/r, b/q], [1d0, 1d0], 1d-8, name//' has its known roughness')
    call spherewarp_warp_inverse(warp, other)
    call check_near([applied(other, applied(warp, x))], [x], 1d-12, name//' is undone by its inverse')
  end subroutine

  subroutine known_warps()
    type(spherewarp_warp) :: both
    real(dp) :: shear(3, 3)

    call spherewarp_warp_from_twist(1d0, warp)
    call check_warp([0.418024025608d0, 0.430413654540d0, 0.8d0], 12.63669186959d0, 18.51046338115d0, 'a twist')
    call spherewarp_warp_from_mobius(cmplx(reshape([2, 0, 0, 1], [2, 2]), kind=dp), warp)
    call check_warp([12, 0, 35]/37d0, 17.08648528282d0, 6*pi, 'a dilation')
    call spherewarp_warp_from_projective(axes*spread([2d0, 1d0, 0.5d0], 1, 3), warp)
    call check_warp([3, 0, 1]/sqrt(10d0), 51.5419979306d0, 127.06480306d0, 'a projective map')

    shear = axes
    shear(1, 3) = 1
    call spherewarp_warp_from_projective(shear, warp)
    call check_near([applied(warp, axes(:, 3:))], [1, 0, 1]/sqrt(2d0), 1d-14, 'matrix(i, j) is row i, column j')
    ! w -> w + i takes the south pole, w = 0, to the y axis.
    call spherewarp_warp_from_mobius(reshape([(1d0, 0d0), (0d0, 0d0), (0d0, 1d0), (1d0, 0d0)], [2, 2]), warp)
    call check_near([applied(warp, -axes(:, 3:))], axes(:, 2), 1d-14, 'a Mobius matrix(1, 2) is b')

    call spherewarp_warp_from_rotation(0d0, 90d0, 90d0, warp)
    call spherewarp_warp_from_rotation(0d0, 0d0, 90d0, other)
    call spherewarp_warp_compose(warp, other, both)
    call check_near([applied(both, axes(:, :1))], axes(:, 3), 1d-14, 'a composition applies its first warp first')
    call spherewarp_warp_apply_velocity(warp, [0d0], [0d0], 2d0, 4d0, a, b)
    call check_near([a, b], [pi, 0d0], 1d-14, 'a velocity is the move times the radius over the duration')

    call spherewarp_warp_from_random(3, 0, 0.05d0, 1, warp)
    call check_near([applied(warp, x)], [x], 1d-15, 'no random steps are the identity')
  end subroutine

  subroutine derivatives()
    real(dp) :: jacobian(2, 2, 1), distortion(5, 1)

    ! On the equator, a twist moves east by its rate for each step north.
    call spherewarp_warp_from_twist(1.5d0, warp)
    call spherewarp_warp_jacobian(warp, axes(:, :1), jacobian)
    call check_near([jacobian], [1d0, 0d0, 1.5d0, 1d0], 1d-14, 'jacobian(i, j, :) is row i, column j')
    call spherewarp_warp_distortion(warp, axes(:, :1), distortion)
    call check_near(distortion(:3, 1), [1d0, 2d0, 0.5d0], 1d-14, 'a shear keeps area')
  end subroutine

  subroutine conversions()
    real(dp) :: ellipse(3, 1), table(4, 3)
    real(dp), allocatable :: draws(:, :)

    call spherewarp_wind_from_velocity([0d0], [5d0], a, b)
    call check_near([a, b], [5d0, 180d0], 1d-13, 'a northward wind is from the south')
    call spherewarp_velocity_from_lonlat([0d0], [0d0], [0d0], [90d0], 2d0, 4d0, a, b)
    call check_near([a, b], [0d0, pi], 1d-14, 'a move north is v')
    call spherewarp_ellipse_from_covariance(point(4d0, 0d0, 1d0), 1 - exp(-0.5d0), ellipse)
    call check_near([ellipse], [2d0, 1d0, 90d0], 1d-12, 'an ellipse has the standard deviations as its axes')

    allocate (draws(3, 4000))
    call spherewarp_vmf_sample(probe, 50d0, 3, draws)
    call spherewarp_vmf_concentration(probe, draws, number)
    call check_near([number], [50d0], 3d0, 'draws have their concentration')

    table = 7
    call spherewarp_lonlat_from_xyz(axes(:, 3:1:-1), table(1, :), table(3, :))
    call check_near([table], [0, 7, 90, 7, 90, 7, 0, 7, 0, 7, 0, 7]*1d0, 1d-13, 'arrays may have strides')
    call spherewarp_lonlat_from_xyz(axes(:, :0), a(:0), b(:0), status)
    call check(status == SPHEREWARP_OK, 'no rows are no error')
  end subroutine

  subroutine estimators_and_reports()
    integer, parameter :: kinds(*) = [SPHEREWARP_MODEL_ROTATION, SPHEREWARP_MODEL_PROJECTIVE, &
      SPHEREWARP_MODEL_MOBIUS, SPHEREWARP_MODEL_LOCAL_LINEAR, spread(SPHEREWARP_MODEL_PENALIZED, 1, 3), &
      SPHEREWARP_MODEL_AUTO]
    real(dp) :: residuals(2, 200), squared, angular
    integer :: e

    do e = 1, size(estimators)
      model = fitted(estimators(e), data)
      call spherewarp_model_kind(model, code)
      call check(code == kinds(e), trim(estimators(e))//' reports its kind')
    end do
    call spherewarp_model_score(model, twisted(uniform(500, 2)), squared, angular)
    call check(squared < 3d-4, 'the automatic fit predicts to near the noise, which is 2e-4')
    call spherewarp_model_residuals(model, data, residuals)
    call spherewarp_model_warp(model, warp)
    call spherewarp_warp_score(warp, data, squared, angular)
    call check_near([angular], [sum(norm2(residuals, 1))/200*180/pi], 1d-10, 'the score is the mean residual')

    call spherewarp_fit_local_linear(data, 23d0, model)
    call check_near([reported(model, SPHEREWARP_VALUE_BANDWIDTH)], [23d0], 0d0, 'a bandwidth is used as given')
    call spherewarp_fit_tuned(data, [0.1d0, 1d-4], model, [1, 2], folds=[(mod(e, 2), e=1, 200)])
    call spherewarp_model_array(model, SPHEREWARP_ARRAY_TUNING_DEGREE, numbers)
    call check_near([numbers, reported(model, SPHEREWARP_VALUE_LAMBDA)], [1d0, 1d0, 2d0, 2d0, 1d-4], 0d0, &
      'tuning tries each lambda with each degree')
    call spherewarp_fit_tuned(data, model, degrees=[1])
    call spherewarp_model_array(model, SPHEREWARP_ARRAY_TUNING_LAMBDA, numbers)
    call check_near(200*[minval(numbers), maxval(numbers)], [1d-3, 20d0], 1d-12, &
      'the default lambdas run from 0.001 / n to 20 / n')

    call spherewarp_warp_from_twist(0.1088d0, warp)
    call spherewarp_minimize_roughness(warp, 3, model)
    call check(reported(model, SPHEREWARP_VALUE_ROUGHNESS) < 0.01, 'minimising takes out a twist')
  end subroutine

  subroutine settings()
    type(spherewarp_options) :: options

    call spherewarp_warp_from_twist(1d0, warp)
    call spherewarp_options_set_start(options, warp)
    call spherewarp_options_set_penalty(options, SPHEREWARP_PENALTY_Q)
    call spherewarp_options_set_max_iterations(options, 0)
    call spherewarp_fit(data, 1d-3, 2, model, options)
    call spherewarp_model_stop_reason(model, code)
    call check(code == SPHEREWARP_STOP_ITERATION_LIMIT, 'a fit stops at its iteration limit')
    call check_near([reported(model, SPHEREWARP_VALUE_ROUGHNESS)], [18.51046d0], 1d-3, 'a fit begins at its start')

    call spherewarp_options_set_tolerance(options, 2d0, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['tolerance'], 'a tolerance is checked')
    call spherewarp_options_set_step_size(options, -1d0, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['step'], 'a step size is checked')
    call spherewarp_options_set_folds(options, 1, 5, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['fold'], 'the folds are checked')
    call spherewarp_options_set_holdout(options, 2d0, 0, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['fraction'], 'a holdout is checked')
    call spherewarp_free(options)
  end subroutine

  subroutine uncertainty()
    type(spherewarp_options) :: options, again
    real(dp) :: mean(3, 1), observation(3, 1)

    call spherewarp_options_set_choice(options, SPHEREWARP_CHOICE_DEGREE, 3d0)
    call spherewarp_options_set_choice(options, SPHEREWARP_CHOICE_NOISE, 0.01d0)
    call spherewarp_fit_auto(data, model, options)
    call spherewarp_model_covariance(model, probe, SPHEREWARP_TARGET_MEAN, mean)
    call spherewarp_model_covariance(model, probe, SPHEREWARP_TARGET_OBSERVATION, observation)
    call check_near([observation - mean], [1d-4, 0d0, 1d-4], 1d-5, 'an observation adds the noise')

    call spherewarp_options_set_choices_from(again, model)
    call spherewarp_fit_auto(twisted(uniform(50, 9)), model, again)
    call spherewarp_model_choice(model, SPHEREWARP_CHOICE_NOISE, number)
    call check_near([number], [0.01d0], 1d-15, 'choices carry over to another fit')
  end subroutine

  subroutine saving()
    type(spherewarp_model) :: copy
    integer(int8), allocatable :: bytes(:)

    call spherewarp_model_serialize(model, bytes)
    call spherewarp_model_deserialize(bytes, copy)
    call check(same_bits(predicted(copy, x), predicted(model, x)), 'a model survives as bytes')
    call spherewarp_model_warp(model, warp)
    call spherewarp_warp_serialize(warp, bytes)
    call spherewarp_warp_deserialize(bytes, other)
    call check(same_bits(applied(other, x), applied(warp, x)), 'a warp survives as bytes')
    call spherewarp_free(other)
    call spherewarp_warp_save(warp, 'warp.sw')
    call spherewarp_warp_load('warp.sw', other)
    call check(same_bits(applied(other, x), applied(warp, x)), 'a warp survives as a file')

    call spherewarp_warp_deserialize(bytes(:0), other, status, message)
    call check_refused(SPHEREWARP_ERROR_BAD_FORMAT, [' '], 'no bytes are no warp')
    call spherewarp_warp_load('absent.sw', other, status, message)
    call check_refused(SPHEREWARP_ERROR_IO, ['absent.sw'], 'a missing file is named')
    call check(same_bits(applied(other, x), applied(warp, x)), 'a failed load leaves the handle as it was')
    call spherewarp_warp_save(warp, 'warp.sw'//achar(0)//'x', status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['NUL'], 'a path is never cut short')
  end subroutine

  subroutine misuse()
    type(spherewarp_options) :: options
    character(len=32) :: version

    a = 7
    call spherewarp_model_predict_lonlat(model, [1d0, 2d0], [1d0, 2d0], a, b, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`to_lon` has 1 rows'], 'a short result is refused')
    call spherewarp_model_predict_lonlat(model, [1d0], [120d0], a, b, status=status)
    call check_near(a, [7d0], 0d0, 'a failure leaves the results as they were')
    call spherewarp_data_from_xyz(x, x, data, [1d0], status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`weights` has 1'], 'short weights are refused')
    call spherewarp_options_set_threads(options, -1, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`threads` is -1'], 'a negative count is refused')
    call spherewarp_warp_from_orthogonal(axes(:, :2), warp, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['(3, 3)'], 'a small matrix is refused')

    call spherewarp_free(model)
    call spherewarp_free(model)
    call check(.not. c_associated(model%handle), 'a handle may be freed twice')
    call spherewarp_model_array(model, SPHEREWARP_ARRAY_TRACE, numbers, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`model`'], 'a freed handle is refused')

    write (version, '(i0, 2(".", i0))') SPHEREWARP_VERSION_MAJOR, SPHEREWARP_VERSION_MINOR, SPHEREWARP_VERSION_PATCH
    call check(spherewarp_version() == version, 'the library has the version of the module')
    call check(spherewarp_warning_message(0)//'.' == 'unknown warning.', 'a string has no padding')
  end subroutine
end program
