! Standard errors, tests and diagnostics, where they are known in closed form.
program test_inference
  use testing
  implicit none
  real(dp), parameter :: sigma = 0.01d0, turn = 0.1d0
  type(spherewarp_data) :: data
  type(spherewarp_model) :: model
  real(dp), allocatable :: numbers(:)
  real(dp) :: a, b

  call stated_errors()
  call comparisons()
  call geodetic_plate()
  call outliers_and_reflections()
  call conclude('inference')

contains

  subroutine geodetic_plate()
    real(dp), parameter :: lon(6) = [120, 150, 135, 118, 146, 130], lat(6) = -[33, 30, 15, 21, 19, 27]
    type(spherewarp_warp) :: plate
    type(spherewarp_options) :: options
    real(dp) :: u(6), v(6), freedom, residual_freedom

    call spherewarp_warp_from_rotation(38d0, 32d0, 1d-6, plate)
    call spherewarp_options_set_ellipsoid(options, SPHEREWARP_ELLIPSOID_WGS84)
    call spherewarp_warp_apply_velocity(plate, lon, lat, 1d0, 6371d6, u, v, options)
    call spherewarp_data_from_geodetic_velocity(lon, lat, u, v, 1d0, 6371d6, SPHEREWARP_ELLIPSOID_WGS84, data)
    model = fitted('rotation', data)
    call spherewarp_model_pole(model, SPHEREWARP_POLE_LATITUDE, 0.95d0, a)
    call check_near([a], [32d0], 1d-5, 'a plate on the ellipsoid gives its pole back')
    call spherewarp_data_test_association(data, a, freedom, residual_freedom, b)
    call check(b < 1d-6, 'its pairs are associated')
    call spherewarp_free(options)
    call spherewarp_free(plate)
  end subroutine

  ! The six ends of the axes fix each part of a rotation to sigma / 2.
  subroutine stated_errors()
    type(spherewarp_data) :: bare
    type(spherewarp_warp) :: warp
    type(spherewarp_options) :: options
    real(dp) :: x(3, 3, 2), y(3, 3, 2), sigmas(3, 2), leverage(3, 2), covariance(3), ellipse(3)
    real(dp), allocatable :: matrix(:, :)
    real, allocatable :: single(:, :)

    x = reshape([axes, -axes], shape(x))
    sigmas = sigma
    call spherewarp_warp_from_rotation(90d0, 0d0, turn*180/pi, warp)
    call spherewarp_warp_apply(warp, x, y)
    call spherewarp_data_from_xyz(x, y, bare)
    call spherewarp_data_with_errors(bare, sigmas, data)
    model = fitted('rotation', data)

    call spherewarp_model_parameters(model, SPHEREWARP_PARAMETER_ESTIMATE, 0.95d0, numbers)
    call check_near(numbers, [0d0, turn, 0d0], 1d-10, 'the parameters are the rotation vector')
    call check(spherewarp_parameter_name(SPHEREWARP_MODEL_ROTATION, 2) == 'rotation_y' .and. &
      len(spherewarp_parameter_name(SPHEREWARP_MODEL_ROTATION, 0)) == 0, 'their names count from 1')
    call spherewarp_model_parameter_covariance(model, matrix)
    call spherewarp_model_parameter_covariance(model, single)
    call check(all([shape(matrix), shape(single)] == 3), 'their covariance is a matrix')
    call check_near([matrix, real(single, dp)]*4/sigma**2, [axes, axes], 2d-3, 'stated errors are taken at face value')
    call spherewarp_model_pole(model, SPHEREWARP_POLE_LONGITUDE, 0.95d0, a)
    call spherewarp_model_pole(model, SPHEREWARP_POLE_RATE_UPPER, 0.95d0, b)
    call check_near([a, b], [90d0, (turn + 1.959964d0*sigma/2)*180/pi], 1d-4, 'the pole has an interval')
    call spherewarp_model_critical_value(model, 2, 0.99d0, a)
    call spherewarp_model_covariance(model, axes(:, 1), SPHEREWARP_TARGET_MEAN, covariance)
    call spherewarp_model_ellipses(model, covariance, 0.99d0, ellipse)
    call check_near([a, ellipse(:2)*2/sigma], spread(sqrt(-2*log(0.01d0)), 1, 3), 1d-6, 'an ellipse reaches chi')
    call spherewarp_model_diagnostic(model, data, SPHEREWARP_DIAGNOSTIC_LEVERAGE, leverage)
    call check_near([leverage], spread(0.5d0, 1, 6), 1d-10, 'six rows share three parameters')

    call spherewarp_options_set_variance(options, SPHEREWARP_VARIANCE_RESCALED)
    call spherewarp_model_parameters(model, SPHEREWARP_PARAMETER_STANDARD_ERROR, 0.95d0, numbers, options)
    call check_near(numbers, [0d0, 0d0, 0d0], 1d-8, 'rescaled to a perfect fit, the errors vanish')
    call spherewarp_free(options)
    call spherewarp_data_with_errors(bare, sigmas, data, correlation=sigmas + 2, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_DATA, ['correlation'], 'a correlation is checked')
  end subroutine

  ! The data are a twist of rate 0.2, which is a harmonic field of degree 2, with noise of 0.01.
  subroutine comparisons()
    type(spherewarp_model) :: rigid, unfitted
    real(dp) :: x(3, 200), y(3, 200), losses(200), baseline(200), statistic, p_value, strain(10), errors(10)
    integer :: row

    x = uniform(200, 1)
    data = twisted(x)
    rigid = fitted('rotation', data)
    call spherewarp_fit_harmonic(data, 2, model)
    call spherewarp_model_test(rigid, model, data, statistic, a, b, p_value)
    call check_near([a, b, p_value], [13d0, 384d0, 0d0], 1d-9, 'a nested test has its degrees of freedom')
    call spherewarp_model_test(rigid, data, statistic, a, b, p_value)
    call check(p_value < 1d-9 .and. statistic > 10, 'a twist is not rigid')
    call spherewarp_model_test(model, rigid, data, statistic, a, b, p_value, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, [' '], 'the smaller model comes first')
    call spherewarp_model_test(rigid, unfitted, data, statistic, a, b, p_value, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`larger` is empty'], 'an empty model is not any deformation')

    call spherewarp_model_cross_validate(model, data, losses)
    call spherewarp_compare_losses(losses, a, b)
    call check_near([a], [2*sigma**2], 3*b, 'the held-out loss is the noise')
    call spherewarp_model_cross_validate(rigid, data, baseline, folds=[-1, (mod(row, 3), row=2, 200)])
    call check(count(ieee_is_nan(baseline)) == 1, 'folds are used as given')
    call spherewarp_compare_losses(losses, a, b, baseline)
    call check(a < -5*b, 'the rotation is worse by many standard errors')
    call spherewarp_model_cross_validate(rigid, data, baseline, [1, 2], status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`folds`'], 'too few folds are refused')

    call spherewarp_model_simulate(model, data, 1, y)
    call check_near([sqrt(sum((y - predicted(model, x))**2)/400)], [sigma], 0.15*sigma, 'a simulation has the noise')
    call spherewarp_model_strain(model, 0d0, 0d0, 2d0, strain, errors)
    associate (cross => SPHEREWARP_STRAIN_CROSS)
      call check(abs(strain(cross) - 0.05d0) < 4*errors(cross) .and. errors(cross) < 0.002d0, &
        'the strain rate is half the shear, over the duration')
    end associate
    call spherewarp_model_strain(model, 0d0, 0d0, 1d0, errors)
    call check_near(errors(:2), 2*strain(:2), 1d-12, 'the errors of a strain are optional')
    call spherewarp_model_strain(model, 0d0, 0d0, 1d0, errors(:9), status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['must be (10)'], 'a short strain is refused')
  end subroutine

  subroutine outliers_and_reflections()
    type(spherewarp_options) :: options
    real(dp) :: x(3, 60), y(3, 60)

    x = uniform(60, 2)
    call spherewarp_vmf_sample(-x, 1/sigma**2, 3, y)
    y(:, 17) = y(:, 18)
    call spherewarp_data_from_xyz(x, y, data)
    call spherewarp_options_set_resistant(options, .true.)
    call spherewarp_options_set_reflection(options, .true.)
    call spherewarp_fit_parametric(data, SPHEREWARP_PARAMETRIC_ROTATION, model, options)
    call spherewarp_model_array(model, SPHEREWARP_ARRAY_DOUBTED_ROWS, numbers)
    call check_near(numbers, [17d0], 0d0, 'a resistant fit names the row that it doubts')
    call check_near([predicted(model, axes)], [-axes], sigma, 'a reflection is fitted on request')
    call spherewarp_free(options)
  end subroutine
end program
