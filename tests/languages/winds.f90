! See winds.c.
program winds
  use, intrinsic :: iso_fortran_env, only: real64
  use spherewarp
  implicit none
  type(spherewarp_observations) :: observations
  type(spherewarp_analysis) :: own, analysis
  type(spherewarp_flow) :: own_flow, flow
  real(real64) :: lon(150), lat(150), u(150), v(150), time(150), out(150, 7)
  integer :: unit

  open (newunit=unit, file='reports.bin', access='stream', status='old')
  read (unit) lon, lat, u, v, time
  call spherewarp_observations_from_velocity(lon, lat, u, v, 6371d3, observations)
  call spherewarp_observations_set_column(observations, SPHEREWARP_COLUMN_TIME, time)
  call spherewarp_analyze(observations, own)
  call spherewarp_flow_from_analysis(own, [0d0, 3600d0], own_flow)
  call spherewarp_analysis_save(own, 'fortran.analysis')
  call spherewarp_flow_save(own_flow, 'fortran.flow')

  call spherewarp_analysis_load('c.analysis', analysis)
  call spherewarp_flow_load('c.flow', flow)
  call spherewarp_analysis_velocity(analysis, lon, lat, out(:, 1), out(:, 2), time=1800d0)
  call spherewarp_analysis_quantity(analysis, SPHEREWARP_QUANTITY_VORTICITY, lon, lat, out(:, 3), time=1800d0)
  call spherewarp_flow_velocity(flow, lon, lat, 1800d0, out(:, 4), out(:, 5))
  call spherewarp_flow_trajectories(flow, lon, lat, 0d0, [3600d0], out(:, 6:6), out(:, 7:7))
  open (newunit=unit, file='fortran.winds', access='stream', status='new')
  write (unit) out
end program
