! What passes between Fortran and C in one call.
!
! A call stages its arrays in numbered slots, calls C if nothing has failed, copies its results out
! and finishes. Here and below, procedures are recursive so that every compiler keeps their locals
! on the stack, and none returns a string of deferred length, which gfortran keeps in a static.
module spherewarp_exchange
  use, intrinsic :: iso_fortran_env, only: error_unit
  use spherewarp_c_api
  use spherewarp_constants
  implicit none

  integer, parameter :: slots = 8

  ! A character for each axis whose length the arrays of a call can share. The places have three.
  character(len=*), parameter :: shared_axes = 'xyzijkl'

  type :: staged_array
    real(c_double), allocatable :: reals(:)
    integer(c_int32_t), allocatable :: integers(:)
    integer(c_int8_t), allocatable :: bytes(:)
  end type

  type :: exchange
    integer :: code = SPHEREWARP_OK
    ! The message of a failure that was found here, and not by the library.
    character(len=200) :: refusal = ''
    ! The number of places, and the length of a result that the library sizes.
    integer(c_size_t) :: rows = 0, length = 0
    ! The length of each shared axis, and the array that set it.
    integer(c_size_t) :: extents(len(shared_axes)) = 0
    character(len=16) :: owners(len(shared_axes)) = ''
    ! `finish` frees this. As an allocatable, its clean-up would be compiled into every call.
    type(staged_array), pointer :: staged(:) => null()
    type(c_ptr) :: at(slots) = c_null_ptr
  end type

  interface
    pure integer(c_size_t) function strlen(string) bind(c, name='strlen')
      import
      type(c_ptr), value :: string
    end function
  end interface

contains

  pure recursive logical function ok(c)
    type(exchange), intent(in) :: c

    ok = c%code == SPHEREWARP_OK
  end function

  recursive subroutine refuse(c, why, code)
    type(exchange), intent(inout) :: c
    character(len=*), intent(in) :: why
    integer, intent(in), optional :: code

    if (.not. ok(c)) return
    c%refusal = why
    c%code = SPHEREWARP_ERROR_INVALID_ARGUMENT
    if (present(code)) c%code = code
  end subroutine

  recursive subroutine check_allocation(c, stat)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: stat

    if (stat /= 0) call refuse(c, 'there is no memory for a copy of an array', SPHEREWARP_ERROR_OUT_OF_MEMORY)
  end subroutine

  recursive subroutine open_slots(c)
    type(exchange), intent(inout) :: c
    integer :: stat

    if (associated(c%staged)) return
    allocate (c%staged(slots), stat=stat)
    call check_allocation(c, stat)
  end subroutine

  ! gfortran 12 does not free the arrays of a pointer component along with it.
  recursive subroutine close_slots(c)
    type(exchange), intent(inout) :: c
    integer :: slot

    if (.not. associated(c%staged)) return
    do slot = 1, slots
      if (allocated(c%staged(slot)%reals)) deallocate (c%staged(slot)%reals)
      if (allocated(c%staged(slot)%integers)) deallocate (c%staged(slot)%integers)
      if (allocated(c%staged(slot)%bytes)) deallocate (c%staged(slot)%bytes)
    end do
    deallocate (c%staged)
  end subroutine

  ! These three make room in a slot. There is always some, as an array of no elements has no address.

  recursive subroutine stage_reals(c, slot, count)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    integer(c_size_t), value :: count
    integer :: stat

    call open_slots(c)
    if (.not. ok(c)) return
    allocate (c%staged(slot)%reals(max(count, 1_c_size_t)), stat=stat)
    call check_allocation(c, stat)
    if (ok(c)) c%at(slot) = c_loc(c%staged(slot)%reals)
  end subroutine

  recursive subroutine stage_integers(c, slot, count)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    integer(c_size_t), value :: count
    integer :: stat

    call open_slots(c)
    if (.not. ok(c)) return
    allocate (c%staged(slot)%integers(max(count, 1_c_size_t)), stat=stat)
    call check_allocation(c, stat)
    if (ok(c)) c%at(slot) = c_loc(c%staged(slot)%integers)
  end subroutine

  recursive subroutine stage_bytes(c, slot, count)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    integer(c_size_t), value :: count
    integer :: stat

    call open_slots(c)
    if (.not. ok(c)) return
    allocate (c%staged(slot)%bytes(max(count, 1_c_size_t)), stat=stat)
    call check_allocation(c, stat)
    if (ok(c)) c%at(slot) = c_loc(c%staged(slot)%bytes)
  end subroutine

  recursive subroutine take_integers(c, slot, list)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    integer, allocatable, intent(inout) :: list(:)
    integer, allocatable :: fresh(:)
    integer :: stat

    allocate (fresh(c%length), stat=stat)
    call check_allocation(c, stat)
    if (.not. ok(c)) return
    fresh(:) = int(c%staged(slot)%integers(:c%length))
    call move_alloc(fresh, list)
  end subroutine

  ! Nothing that is saved is empty, so the slot has just the right length.
  recursive subroutine take_bytes(c, slot, list)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    integer(c_int8_t), allocatable, intent(inout) :: list(:)

    if (ok(c)) call move_alloc(c%staged(slot)%bytes, list)
  end subroutine

  ! Turns each of the n by n matrices in a slot from columns to rows, or back.
  recursive subroutine transpose_each(c, slot, n)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot, n
    real(c_double) :: matrix(n, n)
    integer(c_size_t) :: last

    if (.not. ok(c)) return
    associate (reals => c%staged(slot)%reals)
      do last = n*n, size(reals, kind=c_size_t), max(1, n*n)
        matrix = reshape(reals(last - n*n + 1:last), [n, n], order=[2, 1])
        reals(last - n*n + 1:last) = reshape(matrix, [n*n])
      end do
    end associate
  end subroutine

  pure recursive integer(c_size_t) function extent(c, axis)
    type(exchange), intent(in) :: c
    character, intent(in) :: axis

    extent = c%extents(index(shared_axes, axis))
  end function

  pure recursive type(c_ptr) function or_null(options)
    type(spherewarp_options), intent(in), optional :: options

    or_null = c_null_ptr
    if (present(options)) or_null = options%handle
  end function

  pure recursive integer(c_int32_t) function i32(number)
    integer, intent(in) :: number

    i32 = int(number, c_int32_t)
  end function

  pure recursive integer(c_int64_t) function i64(number)
    integer, intent(in) :: number

    i64 = int(number, c_int64_t)
  end function

  recursive function text_at(string) result(text)
    type(c_ptr), intent(in) :: string
    character(len=strlen(string)) :: text
    character(kind=c_char), pointer :: characters(:)

    call c_f_pointer(string, characters, [len(text)])
    text = transfer(characters, text)
  end function

  ! Reports as Fortran's own stat= and errmsg= do: with no `status`, a failure ends the program.
  recursive subroutine finish(c, status, message)
    type(exchange), intent(inout) :: c
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    character(len=1024) :: why

    call close_slots(c)
    if (present(status)) status = c%code
    if (ok(c)) return
    why = c%refusal
    if (why == '') why = text_at(c_last_error())
    if (present(message)) message = why
    if (present(status)) return
    write (error_unit, '(2a)') 'spherewarp: ', trim(why)
    flush (error_unit)
    error stop 1
  end subroutine
end module
