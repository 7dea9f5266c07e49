! A host that stages every kind of array, fails once, and frees its handles. Valgrind must find no leak.
program tidy
  use, intrinsic :: iso_fortran_env, only: int8
  use spherewarp
  implicit none

  call work()
  print '(a)', 'the Fortran module has run under valgrind'

contains

  subroutine work()
    type(spherewarp_warp) :: warp, copy
    type(spherewarp_data) :: data
    type(spherewarp_model) :: model
    integer(int8), allocatable :: bytes(:)
    real, allocatable :: list(:), matrix(:, :)
    real :: x(3, 4, 3), y(3, 4, 3), losses(12)
    integer :: status, row

    call spherewarp_warp_from_twist(0.1, warp)
    call spherewarp_warp_serialize(warp, bytes)
    call spherewarp_warp_deserialize(bytes, copy)
    call spherewarp_warp_stage_parameters(copy, 1, list)
    call spherewarp_uniform_sample(1, x)
    call spherewarp_warp_apply(copy, x, y)
    call spherewarp_warp_apply(copy, x, y(:, :2, :), status=status)
    if (status == SPHEREWARP_OK) error stop 'a short result passed'
    call spherewarp_data_from_xyz(x, y, data)
    call spherewarp_fit_parametric(data, SPHEREWARP_PARAMETRIC_ROTATION, model)
    call spherewarp_model_parameter_covariance(model, matrix)
    call spherewarp_model_cross_validate(model, data, losses, [(mod(row, 2), row=1, 12)])
    call spherewarp_free(model)
    call spherewarp_free(data)
    call spherewarp_free(copy)
    call spherewarp_free(warp)
  end subroutine
end program
