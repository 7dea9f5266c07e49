! Writes the images of points.bin under warp.sw.
program apply
  use, intrinsic :: iso_fortran_env, only: real64
  use spherewarp
  implicit none
  type(spherewarp_warp) :: warp
  real(real64), allocatable :: x(:, :), y(:, :)
  integer :: unit, bytes

  open (newunit=unit, file='points.bin', access='stream', status='old')
  inquire (unit, size=bytes)
  allocate (x(3, bytes/24), y(3, bytes/24))
  read (unit) x
  call spherewarp_warp_load('warp.sw', warp)
  call spherewarp_warp_apply(warp, x, y)
  open (newunit=unit, file='fortran.bin', access='stream', status='new')
  write (unit) y
end program
