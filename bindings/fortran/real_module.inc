  ! The calls that take reals of kind `wp`. The generics of the two kinds merge in `spherewarp`.
  use spherewarp_checks
  use spherewarp_numbers
  implicit none
  private

  interface expect; module procedure expect_0, expect_1, expect_2, expect_3, expect_4, expect_5; end interface
  interface put; module procedure put_0, put_1, put_2, put_3, put_4, put_5; end interface
  interface take; module procedure take_0, take_1, take_2, take_3, take_4, take_5; end interface

  public :: spherewarp_warp_from_mobius, spherewarp_observations_set_column
  interface spherewarp_warp_from_mobius; module procedure warp_from_mobius; end interface
  interface spherewarp_observations_set_column
    module procedure set_column_0, set_column_1, set_column_2, set_column_3
  end interface
  include 'generated/real_names.inc'

contains

  pure recursive real(c_double) function f64(number)
    real(wp), intent(in) :: number

    call convert(number, f64)
  end function

  recursive subroutine expect_0(c, slot, name, number, axes)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    character(len=*), intent(in) :: name, axes
    real(wp), intent(in) :: number

    call stage_array(c, slot, name, shape(number, c_size_t), axes)
  end subroutine

  recursive subroutine put_0(c, slot, name, number, axes)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    character(len=*), intent(in) :: name, axes
    real(wp), intent(in) :: number

    call expect(c, slot, name, number, axes)
    if (ok(c)) call convert(number, c%staged(slot)%reals(1))
  end subroutine

  recursive subroutine take_0(c, slot, number)
    type(exchange), intent(in) :: c
    integer, intent(in) :: slot
    real(wp), intent(inout) :: number

    if (ok(c)) call convert(c%staged(slot)%reals(1), number)
  end subroutine

  include 'ranked_staging.inc' ! ranks 1 2 3 4 5
  recursive subroutine take_reals(c, slot, list)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    real(wp), allocatable, intent(inout) :: list(:)
    real(wp), allocatable :: fresh(:)
    integer :: stat

    allocate (fresh(c%length), stat=stat)
    call check_allocation(c, stat)
    if (ok(c)) call take(c, slot, fresh)
    if (ok(c)) call move_alloc(fresh, list)
  end subroutine

  recursive subroutine take_square(c, slot, matrix)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    real(wp), allocatable, intent(inout) :: matrix(:, :)
    real(wp), allocatable :: fresh(:, :)
    integer :: side, stat

    side = nint(sqrt(real(c%length, c_double)))
    allocate (fresh(side, side), stat=stat)
    call check_allocation(c, stat)
    if (ok(c)) call take(c, slot, fresh)
    if (ok(c)) call move_alloc(fresh, matrix)
  end subroutine

  recursive subroutine warp_from_mobius(matrix, warp, status, message)
    complex(wp), intent(in) :: matrix(:, :)
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c
    integer :: i, j

    call check_shape(c, 'matrix', shape(matrix, c_size_t), '22')
    if (ok(c)) call put(c, 1, 'matrix', [((real(matrix(i, j)), aimag(matrix(i, j)), j=1, 2), i=1, 2)], '8')
    if (ok(c)) c%code = c_warp_from_mobius(c%at(1), warp%handle)
    call finish(c, status, message)
  end subroutine

  include 'ranked_column.inc' ! ranks 0 1 2 3
  include 'generated/real_calls.inc'
  include 'generated/ranked_calls.inc' ! ranks 0 1 2 3
