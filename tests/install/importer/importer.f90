program importer
  use spherewarp
  use turning, only: quarter_turn
  implicit none
  type(spherewarp_warp) :: warp
  double precision :: lon(1), lat(1)

  call quarter_turn(warp)
  call spherewarp_warp_apply_lonlat(warp, [10d0], [45d0], lon, lat)
  if (abs(lon(1) - 100) + abs(lat(1) - 45) > 1d-9) error stop 'the turn is wrong'
end program
