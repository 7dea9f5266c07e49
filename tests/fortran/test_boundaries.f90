! Two plates that part along the prime meridian, and the coast of a mask.
program test_boundaries
  use testing
  implicit none
  integer, parameter :: n = 48
  integer :: i
  real(dp) :: lon(n), lat(n), u(n), v(n)
  type(spherewarp_boundaries) :: lines
  type(spherewarp_options) :: options

  lon = [(2*mod(i, 6) - 5, i=0, n - 1)]
  lat = [(floor(i/6.0) - 3.5_dp, i=0, n - 1)]
  v = [(0.02_dp*cos(real(i*i, dp)), i=1, n)]
  u = sign(4.0_dp, lon)*cos(lat*pi/180) + v(n:1:-1)
  call spherewarp_boundaries_from_lines([0d0, 30d0, 30d0, 0d0, 0d0], [-30d0, -30d0, 30d0, 30d0, -30d0], &
    SPHEREWARP_BOUNDARY_FAULT, lines)
  call spherewarp_options_set_boundaries(options, lines)
  call a_plate_model()
  call an_analysis()
  call a_mask()
  call spherewarp_free(options)
  call spherewarp_free(lines)
  call conclude('boundaries')

contains

  subroutine a_plate_model()
    type(spherewarp_data) :: data
    type(spherewarp_model) :: plates
    real(dp) :: latitude, slip(10, 2)

    call spherewarp_data_from_velocity(lon, lat, u, v, 1.0_dp, earth, data)
    call spherewarp_fit_parametric(data, SPHEREWARP_MODEL_ROTATION, plates, options=options)
    call spherewarp_model_relative_pole(plates, 1, 2, SPHEREWARP_POLE_LATITUDE, 0.95_dp, latitude)
    call check(latitude > 88, 'the eastern plate turns about the north pole')
    call spherewarp_model_slip(plates, [1d0, -1d0], [0d0, 2d0], slip)
    call check_near(slip(SPHEREWARP_SLIP_OPENING, :), [8d0, 8d0], 0.03_dp, 'the plates part')
    call spherewarp_free(plates)
    call spherewarp_free(data)
  end subroutine

  subroutine an_analysis()
    type(spherewarp_observations) :: observations
    type(spherewarp_analysis) :: analysis
    real(dp) :: east(2), north(2)

    call spherewarp_observations_from_velocity(lon, lat, u, v, earth, observations)
    call spherewarp_analyze(observations, analysis, options=options)
    call spherewarp_analysis_velocity(analysis, [1d-3, -1d-3], [0d0, 0d0], east, north)
    call check_near(east, [4d0, -4d0], 0.1_dp, 'an analysis jumps at a fault')
    call spherewarp_free(analysis)
    call spherewarp_free(observations)
  end subroutine

  subroutine a_mask()
    real(dp) :: land(4, 3), region(2), distance(2)

    land = 0
    land(3, 2) = 1
    call spherewarp_boundaries_from_mask([0d0, 1d0, 2d0, 3d0], [-1d0, 0d0, 1d0], land, lines)
    call spherewarp_boundaries_locate(lines, [2d0, 0d0], [0d0, 0d0], region, distance)
    call check_near([region, distance(2)], [1d0, 2d0, 1.5d0], 1d-6, 'a mask is (lon, lat)')
  end subroutine
end program
