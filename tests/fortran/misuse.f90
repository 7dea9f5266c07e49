! A host that goes wrong in the way that its argument names. fatal.sh runs it.
program misuse
  use spherewarp
  implicit none
  character(len=16) :: how
  real :: x(3, 1)

  call get_command_argument(1, how)
  call spherewarp_xyz_from_lonlat([0.0], [merge(120.0, 0.0, how == 'unchecked')], x)
  if (how == 'divide') print *, x(1, 1)/x(3, 1)
end program
