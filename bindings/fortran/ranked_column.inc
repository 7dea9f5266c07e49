  recursive subroutine set_column_#(observations, column, values, status, message)
    type(spherewarp_observations), intent(inout) :: observations
    integer, intent(in) :: column
    real(wp), intent(in) :: values(..)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call put(c, 1, 'values', values, '*')
    call set_column(c, observations, column, is_scalar=# == 0)
    call finish(c, status, message)
  end subroutine

