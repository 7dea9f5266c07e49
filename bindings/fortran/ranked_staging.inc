  ! Makes room for a result of rank #.
  recursive subroutine expect_#(c, slot, name, array, axes)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    character(len=*), intent(in) :: name, axes
    real(wp), intent(in) :: array(..)

    call stage_array(c, slot, name, shape(array, c_size_t), axes)
  end subroutine

  ! Copies an input in.
  recursive subroutine put_#(c, slot, name, array, axes)
    type(exchange), intent(inout) :: c
    integer, intent(in) :: slot
    character(len=*), intent(in) :: name, axes
    real(wp), intent(in) :: array(..)
    real(c_double), pointer :: staged(..)

    call expect(c, slot, name, array, axes)
    if (.not. ok(c)) return
    call c_f_pointer(c%at(slot), staged, shape(array, c_size_t))
    call convert(array, staged)
  end subroutine

  ! Copies a result out, if the call has succeeded.
  recursive subroutine take_#(c, slot, array)
    type(exchange), intent(in) :: c
    integer, intent(in) :: slot
    real(wp), intent(inout) :: array(..)
    real(c_double), pointer :: staged(..)

    if (.not. ok(c)) return
    call c_f_pointer(c%at(slot), staged, shape(array, c_size_t))
    call convert(staged, array)
  end subroutine

