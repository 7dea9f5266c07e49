  ! Saving to files, and to bytes that can be sent to another process.

  recursive subroutine spherewarp_model_save(model, path, status, message)
    type(spherewarp_model), intent(in) :: model
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_path(c, path)
    if (ok(c)) c%code = c_model_save(model%handle, trim(path)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_load(path, model, status, message)
    character(len=*), intent(in) :: path
    type(spherewarp_model), intent(inout) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_path(c, path)
    if (ok(c)) c%code = c_model_load(trim(path)//c_null_char, model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_serialize(model, bytes, status, message)
    type(spherewarp_model), intent(in) :: model
    integer(c_int8_t), allocatable, intent(inout) :: bytes(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call serialize(c, c_model_serialize, model%handle, bytes)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_deserialize(bytes, model, status, message)
    integer(c_int8_t), intent(in), contiguous, target :: bytes(:)
    type(spherewarp_model), intent(inout) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_model_deserialize(address_of(bytes), size(bytes, kind=c_size_t), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_save(warp, path, status, message)
    type(spherewarp_warp), intent(in) :: warp
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_path(c, path)
    if (ok(c)) c%code = c_warp_save(warp%handle, trim(path)//c_null_char)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_load(path, warp, status, message)
    character(len=*), intent(in) :: path
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_path(c, path)
    if (ok(c)) c%code = c_warp_load(trim(path)//c_null_char, warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_serialize(warp, bytes, status, message)
    type(spherewarp_warp), intent(in) :: warp
    integer(c_int8_t), allocatable, intent(inout) :: bytes(:)
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call serialize(c, c_warp_serialize, warp%handle, bytes)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_deserialize(bytes, warp, status, message)
    integer(c_int8_t), intent(in), contiguous, target :: bytes(:)
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_warp_deserialize(address_of(bytes), size(bytes, kind=c_size_t), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine serialize(c, write_bytes, handle, bytes)
    type(exchange), intent(inout) :: c
    procedure(c_warp_serialize) :: write_bytes
    type(c_ptr), intent(in) :: handle
    integer(c_int8_t), allocatable, intent(inout) :: bytes(:)
    integer(c_int8_t), allocatable, target :: fresh(:)
    integer(c_size_t), target :: length
    integer :: stat

    c%code = write_bytes(handle, c_null_ptr, 0_c_size_t, c_loc(length))
    if (.not. ok(c)) return
    allocate (fresh(length), stat=stat)
    call check_allocation(c, stat)
    if (ok(c)) c%code = write_bytes(handle, c_loc(fresh), length, c_loc(length))
    if (ok(c)) call move_alloc(fresh, bytes)
  end subroutine

  recursive type(c_ptr) function address_of(bytes)
    integer(c_int8_t), intent(in), target :: bytes(:)

    address_of = c_null_ptr
    if (size(bytes) > 0) address_of = c_loc(bytes(1))
  end function
