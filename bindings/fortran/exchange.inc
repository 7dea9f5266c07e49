! The handles, and what passes between Fortran and C in one call.
!
! A call stages its arrays as packed doubles, calls C if nothing has failed, copies its results out
! and finishes. Here and below, procedures are recursive so that every compiler keeps their locals
! on the stack, and none returns a string of deferred length, which gfortran keeps in a static.
module spherewarp_exchange
  use, intrinsic :: iso_fortran_env, only: error_unit, int64
  use spherewarp_c_api
  use spherewarp_constants
  implicit none

  type :: spherewarp_data
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_model
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_options
    type(c_ptr) :: handle = c_null_ptr
  end type
  type :: spherewarp_warp
    type(c_ptr) :: handle = c_null_ptr
  end type

  type :: staged_array
    real(c_double), allocatable :: values(:, :)
  end type

  type :: exchange
    integer :: code = SPHEREWARP_OK
    ! The message of a failure that was found here, and not by the library.
    character(len=160) :: refusal = ''
    ! The number of rows that the arrays share, and the array that set it.
    integer(c_size_t) :: rows = 0
    character(len=16) :: first = ''
    integer :: count = 0
    type(staged_array) :: staged(6)
    type(c_ptr) :: at(6) = c_null_ptr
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

  ! Adds room for an array that need not have as many rows as the others.
  recursive subroutine stage(c, width, rows)
    type(exchange), intent(inout), target :: c
    integer, intent(in) :: width
    integer(c_size_t), intent(in) :: rows
    integer :: stat

    if (.not. ok(c)) return
    c%count = c%count + 1
    ! An array of no elements has no address.
    allocate (c%staged(c%count)%values(width, max(rows, 1_c_size_t)), stat=stat)
    call check_allocation(c, stat)
    if (ok(c)) c%at(c%count) = c_loc(c%staged(c%count)%values)
  end subroutine

  ! Adds room for an array of rows. `extents` is its shape, and `leading` what comes before the rows.
  recursive subroutine stage_rows(c, name, extents, leading)
    type(exchange), intent(inout), target :: c
    character(len=*), intent(in) :: name
    integer(c_size_t), intent(in) :: extents(:)
    integer, intent(in) :: leading(:)
    integer(c_size_t) :: rows

    rows = extents(size(extents))
    if (c%first == '') then
      c%first = name
      c%rows = rows
    end if
    if (any(extents(:size(leading)) /= leading)) then
      call refuse(c, '`'//name//'` has shape ('//trim(listed(extents))//'), but must be (' &
        //trim(listed(int(leading, c_size_t)))//', n); is it transposed?')
    else if (rows /= c%rows) then
      call refuse(c, '`'//name//'` has '//trim(listed([rows]))//' rows, but `'//trim(c%first) &
        //'` has '//trim(listed([c%rows])))
    end if
    call stage(c, product(leading), rows)
  end subroutine

  recursive character(len=64) function listed(numbers)
    integer(c_size_t), intent(in) :: numbers(:)

    write (listed, '(*(i0, :, ", "))') numbers
  end function

  recursive subroutine check_allocation(c, stat)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: stat

    if (stat /= 0) call refuse(c, 'there is no memory for a copy of an array', SPHEREWARP_ERROR_OUT_OF_MEMORY)
  end subroutine

  ! C would read a negative count as a huge one.
  recursive subroutine check_count(c, name, count)
    type(exchange), intent(inout) :: c
    character(len=*), intent(in) :: name
    integer, intent(in) :: count

    if (count < 0 .or. int(count, int64) > huge(0_c_int32_t)) &
      call refuse(c, '`'//name//'` is '//trim(listed([int(count, c_size_t)]))//', which is not a count')
  end subroutine

  recursive subroutine check_path(c, path)
    type(exchange), intent(inout) :: c
    character(len=*), intent(in) :: path

    if (index(path, c_null_char) > 0) call refuse(c, 'the path holds a NUL character')
  end subroutine

  ! Options need no constructor: the first setter makes the handle.
  recursive subroutine ensure_handle(c, options)
    type(exchange), intent(inout) :: c
    type(spherewarp_options), intent(inout) :: options

    if (ok(c) .and. .not. c_associated(options%handle)) c%code = c_options_new(options%handle)
  end subroutine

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
    type(exchange), intent(in) :: c
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    character(len=1024) :: why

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

  ! Both forms of spherewarp_fit_tuned end here, with any lambdas as the first staged array.
  recursive subroutine tune(c, data, model, degrees, folds, options)
    type(exchange), intent(inout) :: c
    type(spherewarp_data), intent(in) :: data
    type(spherewarp_model), intent(inout) :: model
    integer, intent(in), optional :: degrees(:), folds(:)
    type(spherewarp_options), intent(in), optional :: options
    integer(c_int32_t), allocatable, target :: packed_degrees(:), packed_folds(:)
    integer(c_size_t) :: degree_count, fold_count

    if (present(degrees)) call check_count(c, 'degrees', minval([0, degrees]))
    call pack_integers(c, degrees, packed_degrees, degree_count)
    call pack_integers(c, folds, packed_folds, fold_count)
    if (ok(c)) c%code = c_fit_tuned(data%handle, c%at(1), c%rows, c_loc(packed_degrees), degree_count, &
      c_loc(packed_folds), fold_count, or_null(options), model%handle)
  end subroutine

  recursive subroutine pack_integers(c, numbers, packed, count)
    type(exchange), intent(inout) :: c
    integer, intent(in), optional :: numbers(:)
    integer(c_int32_t), allocatable, intent(out) :: packed(:)
    integer(c_size_t), intent(out) :: count
    integer :: stat

    count = 0
    if (present(numbers)) count = size(numbers, kind=c_size_t)
    allocate (packed(max(count, 1_c_size_t)), stat=stat)
    call check_allocation(c, stat)
    if (ok(c) .and. present(numbers)) packed(:count) = int(numbers, c_int32_t)
  end subroutine
end module
