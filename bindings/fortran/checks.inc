! The checks of arguments that C cannot make for itself, and the staging that rests on them.
module spherewarp_checks
  use spherewarp_exchange
  implicit none

  character(len=*), parameter :: fixed_axes = '123456789ABCDEF'

contains

  ! `axes` has a character for each axis of an array. A hexadecimal digit is its length. One of i to l
  ! is a length that the first array with that letter sets. A * is all the axes of the places, if any.
  recursive subroutine check_shape(c, name, extents, axes)
    type(exchange), intent(inout) :: c
    character(len=*), intent(in) :: name, axes
    integer(c_size_t), intent(in) :: extents(:)
    character(len=size(extents)) :: spelled
    integer(c_size_t) :: wanted(size(extents))
    integer :: star, places, axis, shared, culprit

    star = index(axes, '*')
    places = size(extents) - len(axes) + 1
    spelled = axes
    if (star > 0) spelled = axes(:star - 1)//shared_axes(:places)//axes(star + 1:)
    if (star > 0) c%rows = product(extents(star:star + places - 1))

    culprit = 0
    do axis = 1, size(extents)
      shared = index(shared_axes, spelled(axis:axis))
      if (shared == 0) then
        wanted(axis) = index(fixed_axes, spelled(axis:axis))
        cycle
      end if
      if (c%owners(shared) == '') then
        c%owners(shared) = name
        c%extents(shared) = extents(axis)
      end if
      wanted(axis) = c%extents(shared)
      if (wanted(axis) /= extents(axis)) culprit = shared
    end do

    if (all(extents == wanted)) return
    if (culprit == 0) then
      call refuse(c, '`'//name//'` has shape ('//trim(listed(extents))//'), but must be (' &
        //trim(pattern(spelled))//'); is it transposed?')
    else if (culprit == 1 .and. places == 1 .and. verify(axes, fixed_axes//'*') == 0) then
      call refuse(c, '`'//name//'` has '//trim(listed([c%rows]))//' rows, but `'//trim(c%owners(1)) &
        //'` has '//trim(listed(c%extents(:1))))
    else
      call refuse(c, '`'//name//'` has shape ('//trim(listed(extents))//'), but must be (' &
        //trim(listed(wanted))//') to match `'//trim(c%owners(culprit))//'`')
    end if
  end subroutine

  recursive character(len=64) function listed(numbers)
    integer(c_size_t), intent(in) :: numbers(:)

    write (listed, '(*(i0, :, ", "))') numbers
  end function

  ! A shape with n for each length that is free.
  recursive character(len=64) function pattern(axes)
    character(len=*), intent(in) :: axes
    character(len=2) :: lengths(len(axes))
    integer :: i

    lengths = 'n'
    do i = 1, len(axes)
      if (index(fixed_axes, axes(i:i)) > 0) write (lengths(i), '(i0)') index(fixed_axes, axes(i:i))
    end do
    write (pattern, '(*(a, :, ", "))') (trim(lengths(i)), i=1, len(axes))
  end function

  recursive subroutine stage_array(c, slot, name, extents, axes)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    character(len=*), intent(in) :: name, axes
    integer(c_size_t), intent(in) :: extents(:)

    call check_shape(c, name, extents, axes)
    call stage_reals(c, slot, product(extents))
  end subroutine

  recursive subroutine put_integers(c, slot, name, list, axes)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot, list(:)
    character(len=*), intent(in) :: name, axes

    call check_shape(c, name, shape(list, c_size_t), axes)
    call stage_integers(c, slot, size(list, kind=c_size_t))
    if (ok(c)) c%staged(slot)%integers(:size(list, kind=c_size_t)) = int(list, c_int32_t)
  end subroutine

  recursive subroutine put_bytes(c, slot, name, list, axes)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    character(len=*), intent(in) :: name, axes
    integer(c_int8_t), intent(in) :: list(:)

    call check_shape(c, name, shape(list, c_size_t), axes)
    call stage_bytes(c, slot, size(list, kind=c_size_t))
    if (ok(c)) c%staged(slot)%bytes(:size(list, kind=c_size_t)) = list
  end subroutine

  ! Stages one number for every place.
  recursive subroutine put_for_all(c, slot, name, number)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    character(len=*), intent(in) :: name
    real(c_double), value :: number

    if (c_associated(c%at(slot))) call refuse(c, 'give `'//name//'` or `'//name//'s`, but not both')
    call stage_reals(c, slot, c%rows)
    if (ok(c)) c%staged(slot)%reals(:) = number
  end subroutine

  ! Every form of spherewarp_observations_set_column ends here, with its values in the first slot.
  recursive subroutine set_column(c, observations, column, is_scalar)
    type(exchange), intent(inout), target :: c
    type(spherewarp_observations), intent(inout) :: observations
    integer, intent(in) :: column
    logical, intent(in) :: is_scalar
    integer(c_size_t), target :: sets

    if (is_scalar .and. ok(c)) c%code = c_observations_rows(observations%handle, c_loc(c%rows), c_loc(sets))
    if (is_scalar .and. ok(c)) call put_for_all(c, 2, 'value', c%staged(1)%reals(1))
    if (ok(c)) c%code = c_observations_set_column(observations%handle, i32(column), c%at(merge(2, 1, is_scalar)), &
      c%rows)
  end subroutine

  ! C would read a negative count as a huge one.
  recursive subroutine check_count(c, name, count)
    type(exchange), intent(inout) :: c
    character(len=*), intent(in) :: name
    integer, intent(in) :: count

    if (count < 0 .or. i64(count) > huge(0_c_int32_t)) &
      call refuse(c, '`'//name//'` is '//trim(listed([int(count, c_size_t)]))//', which is not a count')
  end subroutine

  ! Stages count from 1 here, so C's own message would be off by one.
  recursive subroutine check_stage(c, warp, stage)
    type(exchange), intent(inout) :: c
    type(spherewarp_warp), intent(in) :: warp
    integer, intent(in) :: stage
    integer(c_size_t), target :: count

    if (ok(c)) c%code = c_warp_stage_count(warp%handle, c_loc(count))
    if (.not. ok(c)) return
    if (stage < 1 .or. stage > count) call refuse(c, '`index` is '//trim(listed([int(stage, c_size_t)])) &
      //', but the stages are 1 to '//trim(listed([count])))
  end subroutine

  recursive subroutine check_text(c, name, text)
    type(exchange), intent(inout) :: c
    character(len=*), intent(in) :: name, text

    if (index(text, c_null_char) > 0) call refuse(c, 'the '//name//' holds a NUL character')
  end subroutine

  ! Takes a string that C has written, without its closing NUL.
  recursive subroutine take_text(c, slot, text)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    character(len=:), allocatable, intent(inout) :: text

    if (ok(c)) text = transfer(c%staged(slot)%bytes, repeat(' ', c%length - 1))
  end subroutine

  ! Options need no constructor: the first setter makes the handle.
  recursive subroutine ensure_handle(c, options)
    type(exchange), intent(inout) :: c
    type(spherewarp_options), intent(inout) :: options

    if (ok(c) .and. .not. c_associated(options%handle)) c%code = c_options_new(options%handle)
  end subroutine
end module
