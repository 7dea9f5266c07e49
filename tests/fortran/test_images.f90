! Tracking, nowcasts and registration, of a pattern that drifts east at a known speed.
program test_images
  use testing
  implicit none
  integer, parameter :: side = 48, middle = side/2
  real(dp), parameter :: degrees_a_step = 0.1_dp, step = 600
  real(dp) :: axis(side), lon(side, side), lat(side, side), later(side, side, 1), truth(side, side)
  integer :: i

  axis = [(0.05_dp*i - 1.2_dp, i=1, side)]
  lon = spread(axis, 2, side)
  lat = spread(axis, 1, side)
  truth = frame(3)
  call tracking()
  call registration()
  call conclude('images')

contains

  function frame(steps)
    integer, intent(in) :: steps
    real(dp) :: frame(side, side), x(side, side)

    x = lon - degrees_a_step*steps
    frame = sin(9*x + 3*lat**2) + cos(8*lat + 2*x**2)
  end function

  subroutine tracking()
    type(spherewarp_images) :: images
    type(spherewarp_analysis) :: motion
    type(spherewarp_observations) :: vectors
    real(dp), allocatable :: columns(:)
    real(dp) :: u, v
    integer :: rows, sets, status

    call spherewarp_images_from_curvilinear(lon, lat, [0*step, step], reshape([frame(0), frame(1)], [side, side, 2]), images)
    call spherewarp_track(images, earth, motion, vectors)
    call spherewarp_analysis_velocity(motion, 0.0_dp, 0.0_dp, u, v)
    call check(hypot(u - 18.53_dp, v) < 0.2_dp, 'the drift is found')
    call spherewarp_observations_rows(vectors, rows, sets)
    call spherewarp_observations_vectors(vectors, columns)
    call check(size(columns) == 8*rows, 'the vectors have eight columns')

    call spherewarp_nowcast(motion, images, [3*step], later)
    call check(abs(later(middle, middle, 1) - truth(middle, middle)) < 0.05_dp, 'a nowcast carries the pattern')
    call spherewarp_nowcast_draw(motion, images, [3*step], 1, later)
    call check(abs(later(middle, middle, 1) - truth(middle, middle)) < 0.1_dp, 'so does a member')
    call spherewarp_nowcast_probability(motion, images, [3*step], truth(middle, middle) - 0.3_dp, 2, 1, later)
    call check(later(middle, middle, 1) > 0.99_dp, 'every member exceeds a low threshold')
    call spherewarp_nowcast(motion, images, [3*step], later(2:, :, :), status=status)
    call check(status == SPHEREWARP_ERROR_INVALID_ARGUMENT, 'a result of another size is refused')
    call spherewarp_free(vectors)
    call spherewarp_free(motion)
    call spherewarp_free(images)
  end subroutine

  subroutine registration()
    type(spherewarp_images) :: moving, fixed
    type(spherewarp_model) :: model
    type(spherewarp_warp) :: warp

    truth = frame(1)
    call spherewarp_images_from_grid(axis, axis, frame(0), moving)
    call spherewarp_images_from_points([lon], [lat], [truth], fixed)
    call spherewarp_register(moving, fixed, model)
    call spherewarp_model_warp(model, warp)
    call spherewarp_warp_carry(warp, moving, lon, lat, SPHEREWARP_RESAMPLING_LINEAR, later)
    call check(abs(later(middle, middle, 1) - truth(middle, middle)) < 0.05_dp, 'the maps are aligned')
    call spherewarp_free(warp)
    call spherewarp_free(model)
    call spherewarp_free(fixed)
    call spherewarp_free(moving)
  end subroutine
end program
