! Fits on spheres of other dimensions, and the second-order roughness.
program test_hypersphere
  use testing
  implicit none
  integer, parameter :: n = 60
  real(dp) :: pole(4, 1), x(4, n), truth(4, n), y(4, n), images(4, n), back(4, n), matrix(4, 4), densities(n)
  real(dp) :: roughness, error, kappa
  real(dp), allocatable :: entries(:)
  type(spherewarp_hyperwarp) :: map, warp, inverse
  type(spherewarp_warp) :: twist
  integer :: i, number

  pole(:, 1) = [0, 0, 0, 1]
  matrix = 0
  do i = 1, 4
    matrix(i, i) = 1
  end do
  matrix(1, 2) = 0.5_dp
  call spherewarp_hypersphere_vmf_sample(pole, 0.0_dp, 1, x)
  call spherewarp_hypersphere_vmf_log_density(pole, x, 0.0_dp, densities)
  call check(all(abs(densities + log(2*acos(-1.0_dp)**2)) < 1e-12_dp), 'the uniform density')

  call spherewarp_hyperwarp_from_matrix(matrix, map)
  call spherewarp_hyperwarp_apply(map, x, truth)
  images = matmul(matrix, x)
  call check(maxval(abs(truth - images/spread(norm2(images, 1), 1, 4))) < 1e-14_dp, 'a matrix acts on columns')
  call spherewarp_hypersphere_vmf_sample(truth, 1e4_dp, 2, y)
  call spherewarp_hypersphere_vmf_concentration(truth, y, kappa)
  call check(abs(kappa/1e4_dp - 1) < 0.3_dp, 'the concentration')

  call spherewarp_hypersphere_fit_parametric(x, y, SPHEREWARP_PARAMETRIC_PROJECTIVE, warp)
  call spherewarp_hyperwarp_matrix(warp, entries)
  call check(abs(entries(2) - 0.5_dp) < 0.03_dp, 'the fitted matrix, row by row')
  call spherewarp_hyperwarp_roughness(warp, SPHEREWARP_PENALTY_R, roughness, error)
  call check(error > 0 .and. error < 0.01_dp*roughness, 'the roughness has an error')
  call spherewarp_free(warp)

  call spherewarp_hypersphere_fit_auto(x, y, warp)
  call spherewarp_hyperwarp_dimension(warp, number)
  call check(number == 4, 'the dimension')
  call spherewarp_hyperwarp_apply(warp, x, images)
  call check(maxval(abs(images - truth)) < 0.05_dp, 'the automatic fit')
  call spherewarp_hyperwarp_inverse(warp, inverse)
  call spherewarp_hyperwarp_apply(inverse, images, back)
  call check(maxval(abs(back - x)) < 1e-11_dp, 'the inverse')
  call spherewarp_hyperwarp_apply(warp, x(1:2, :), back, status=status, message=message)
  call check(status == SPHEREWARP_ERROR_INVALID_ARGUMENT, 'vectors of unequal length')

  call spherewarp_warp_from_twist(1.0_dp, twist)
  call spherewarp_warp_roughness(twist, SPHEREWARP_PENALTY_SECOND_ORDER, roughness)
  call check(abs(roughness - 20.7444848_dp) < 1e-6_dp, 'the second-order roughness')

  call spherewarp_free(twist)
  call spherewarp_free(inverse)
  call spherewarp_free(warp)
  call spherewarp_free(map)
  call conclude('hypersphere')
end program
