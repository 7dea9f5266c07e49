! The handles, and the calls that are the same for both kinds of real.
module spherewarp_handles
  use spherewarp_checks
  use spherewarp_numbers
  implicit none
  private

  public :: spherewarp_progress, spherewarp_options_set_progress, spherewarp_observations_set_column
  interface spherewarp_observations_set_column; module procedure set_integer_column; end interface
  include 'generated/plain_names.inc'

  abstract interface
    integer(c_int32_t) function spherewarp_progress(fraction, context) bind(c)
      import
      real(c_double), value :: fraction
      type(c_ptr), value :: context
    end function
  end interface

contains

  recursive subroutine spherewarp_options_set_progress(options, progress, context, status, message)
    type(spherewarp_options), intent(inout) :: options
    procedure(spherewarp_progress) :: progress
    type(c_ptr), intent(in) :: context
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_progress(options%handle, c_funloc(progress), context)
    call finish(c, status, message)
  end subroutine

  ! Stations are named by integers, and real32 would merge those above 16,777,216.
  recursive subroutine set_integer_column(observations, column, values, status, message)
    type(spherewarp_observations), intent(inout) :: observations
    integer, intent(in) :: column, values(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call stage_array(c, 1, 'values', shape(values, c_size_t), '*')
    if (ok(c)) c%staged(1)%reals(:c%rows) = real(values, c_double)
    call set_column(c, observations, column, is_scalar=.false.)
    call finish(c, status, message)
  end subroutine

  include 'generated/plain_calls.inc'
end module
