! Analyses with covariates, of a temperature and a wind that are known.
program test_scalars
  use testing
  implicit none
  integer, parameter :: n = 150, value = SPHEREWARP_PREDICTAND_VALUE
  real(dp), parameter :: lapse_rate = 0.0065_dp, land_warmth = 4
  real(dp) :: lon(n), lat(n), elevation(n), land(n), noise(n)
  type(spherewarp_observations) :: observations
  type(spherewarp_analysis) :: analysis
  character(len=:), allocatable :: name

  call spherewarp_lonlat_from_xyz(uniform(n, 1), lon, lat)
  elevation = 1500*(1 + between_ones(2))
  land = (1 + between_ones(3))/2
  noise = between_ones(4)/4

  call spherewarp_observations_from_scalar('temperature   ', lon, lat, true_temperature(lat, elevation, land) + noise, &
    earth, observations)
  call spherewarp_observations_add_covariate(observations, 'elevation', elevation)
  call spherewarp_observations_add_covariate(observations, 'land', land)
  call spherewarp_analyze(observations, analysis)
  call queries()
  call names()
  call mistakes()
  call spherewarp_free(analysis)
  call spherewarp_free(observations)
  call a_wind()
  call conclude('scalars')

contains

  ! Each coordinate of a uniform point is uniform between -1 and 1.
  function between_ones(seed) result(numbers)
    integer, intent(in) :: seed
    real(dp) :: numbers(n), x(3, n)

    x = uniform(n, seed)
    numbers = x(1, :)
  end function

  elemental real(dp) function true_temperature(latitude, metres, share)
    real(dp), intent(in) :: latitude, metres, share

    true_temperature = 30*cos(latitude*pi/90) - lapse_rate*metres + land_warmth*share
  end function

  subroutine queries()
    real(dp) :: x(3, 2), y(3, 2), covariates(3, 2, 2), field(3, 2), error(3, 2), member(3, 2), one
    real :: single

    x = spread([10, 40, 70], 2, 2)
    y = spread([-10, 45], 1, 3)
    covariates(:, :, 1) = reshape([0, 500, 1000, 1500, 2000, 2500], [3, 2])
    covariates(:, :, 2) = reshape([0, 1, 1, 1, 0, 0], [3, 2])
    call spherewarp_analysis_predict(analysis, value, x, y, field, covariates)
    call check_near([field], [true_temperature(y, covariates(:, :, 1), covariates(:, :, 2))], 0.5d0, &
      'the last axis of the covariates of a grid runs over them')
    call spherewarp_analysis_predict(analysis, value, 10.0, 45.0, single, [1500.0, 1.0])
    call check_near([real(single, dp)], [field(1, 2)], 1d-5, 'one place takes a list of covariates, in either kind')
    call spherewarp_analysis_predict(analysis, SPHEREWARP_PREDICTAND_NORTH_GRADIENT, 10d0, 45d0, one, [0d0, 1d0])
    call check_near([one*earth], [-60d0], 3d0, 'a scalar has a gradient')

    call spherewarp_analysis_predict_error(analysis, value, x, y, SPHEREWARP_TARGET_MEAN, error, covariates)
    call spherewarp_analysis_predict_draw(analysis, value, x, y, 7, member, covariates)
    call check(all(error < 0.5 .and. abs(member - field) < 4*error) .and. .not. same_bits(member, field), &
      'a draw is within its standard errors')
  end subroutine

  subroutine names()
    call spherewarp_analysis_name(analysis, 0, name)
    call check(name == 'temperature' .and. len(name) == 11, 'a name loses its trailing blanks')
    call spherewarp_analysis_name(analysis, 2, name)
    call check(name == 'land' .and. len(name) == 4, 'covariates count from 1')
    call spherewarp_analysis_name(analysis, 3, name, status, message)
    call check_refused(SPHEREWARP_ERROR_UNAVAILABLE, ['covariate 3'], 'there is no name past the last')
    call check(name == 'land', 'a failure leaves the name as it was')
  end subroutine

  subroutine mistakes()
    real(dp) :: out(3), transposed(2, 3)

    transposed = 0
    call spherewarp_analysis_predict(analysis, value, lon(:3), lat(:3), out, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['elevation'], 'a query needs the covariates')
    call spherewarp_analysis_predict(analysis, value, lon(:3), lat(:3), out, transposed, status=status, message=message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['`covariates` has shape (2, 3)'], 'their shape is checked')
    call spherewarp_observations_add_covariate(observations, 'a'//achar(0), land, status, message)
    call check_refused(SPHEREWARP_ERROR_INVALID_ARGUMENT, ['name holds a NUL'], 'a name has no NUL')
  end subroutine

  subroutine a_wind()
    real(dp) :: u(2), covariance(3), error

    call spherewarp_observations_from_velocity(lon, lat, (10 + elevation/300)*cos(lat*pi/180) + noise, &
      between_ones(5)/4, earth, observations)
    call spherewarp_observations_add_covariate(observations, 'elevation', elevation)
    call spherewarp_analyze(observations, analysis)
    call spherewarp_analysis_name(analysis, 0, name)
    call check(len(name) == 0, 'a wind has an empty name')
    call spherewarp_analysis_predict(analysis, SPHEREWARP_PREDICTAND_U, [5d0, 5d0], [0d0, 0d0], u, &
      reshape([600d0, 2400d0], [2, 1]))
    call check_near(u, [12d0, 18d0], 1d0, 'a wind follows its covariate')
    call spherewarp_analysis_predict_covariance(analysis, 5d0, 0d0, SPHEREWARP_TARGET_MEAN, covariance, [600d0])
    call spherewarp_analysis_predict_error(analysis, SPHEREWARP_PREDICTAND_V, 5d0, 0d0, SPHEREWARP_TARGET_MEAN, &
      error, [600d0])
    call check_near([error**2], covariance(3:), 1d-12, 'its covariance agrees with its standard error')
    call spherewarp_free(analysis)
    call spherewarp_free(observations)
  end subroutine
end program
