module turning
  use spherewarp
  implicit none
contains
  subroutine quarter_turn(warp)
    type(spherewarp_warp), intent(inout) :: warp
    call spherewarp_warp_from_rotation(0d0, 90d0, 90d0, warp)
  end subroutine
end module
