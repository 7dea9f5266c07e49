! Winds along the axes of a polar grid, from a table to a flow and a moved field.
program test_tables
  use testing
  implicit none
  integer, parameter :: side = 9
  real(dp), dimension(side, side) :: x, y, lon, lat, moved
  real(dp), allocatable :: u(:), v(:)
  real(dp) :: east, north
  character(len=:), allocatable :: text
  type(spherewarp_table) :: table
  type(spherewarp_flow) :: flow
  type(spherewarp_warp) :: warp
  integer :: i

  x = spread([(0.02_dp*i, i=-4, 4)], 2, side)
  y = transpose(x)
  lon = atan2(y, x + tiny(x))*180/pi
  lat = 90 - atan(hypot(x, y)/2)*360/pi

  ! The air turns eastwards as a solid body, which on the grid is anticlockwise about its middle.
  call spherewarp_table_new(SPHEREWARP_PURPOSE_GRID, table)
  call describe('XLONG', lon)
  call describe('XLAT', lat)
  call describe('U10', -100*y/(1 + (x**2 + y**2)/4))
  call describe('V10', 100*x/(1 + (x**2 + y**2)/4))
  call spherewarp_table_set_attribute(table, '', 'MAP_PROJ', '2')
  call spherewarp_table_read(table)
  call spherewarp_table_text(table, SPHEREWARP_TABLE_TEXT_AXES, SPHEREWARP_ROLE_U, text)
  call check(text == 'south_north=9,west_east=9' .and. len(text) == 25, 'a text has its own length')
  call spherewarp_table_column(table, SPHEREWARP_ROLE_U, u)
  call spherewarp_table_column(table, SPHEREWARP_ROLE_V, v)

  call spherewarp_flow_from_curvilinear(lon, lat, reshape(u, shape(lon)), reshape(v, shape(lon)), earth, flow)
  call spherewarp_flow_velocity(flow, 33.0_dp, 87.0_dp, 0.0_dp, east, north)
  call check_near([east, north], [100*cos(87*pi/180), 0.0_dp], 0.01_dp, 'the winds are turned to the east')
  call spherewarp_flow_warp(flow, 0.0_dp, hour, warp)
  call spherewarp_warp_advect_curvilinear(warp, lon, lat, lat, SPHEREWARP_ADVECTION_CUBIC, moved)
  call check_near([moved(4, 3)], [lat(4, 3)], 0.01_dp, 'a parcel keeps its latitude')
  call spherewarp_free(warp)
  call spherewarp_free(flow)
  call spherewarp_free(table)
  call conclude('tables')

contains

  subroutine describe(name, values)
    character(len=*), intent(in) :: name
    real(dp), intent(in) :: values(:, :)

    call spherewarp_table_add(table, name, 'south_north=9,west_east=9')
    call spherewarp_table_set_numbers(table, name, values)
  end subroutine
end program
