  ! The calls from handles to handles or integers.

  recursive subroutine spherewarp_data_rows(data, rows, used, status, message)
    type(spherewarp_data), intent(in) :: data
    integer, intent(inout) :: rows, used
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c
    integer(c_size_t), target :: given(2)

    c%code = c_data_rows(data%handle, c_loc(given(1)), c_loc(given(2)))
    if (ok(c)) rows = int(given(1))
    if (ok(c)) used = int(given(2))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_fit_auto(data, model, options, status, message)
    type(spherewarp_data), intent(in) :: data
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_fit_auto(data%handle, or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_fit_parametric(data, kind, model, options, status, message)
    type(spherewarp_data), intent(in) :: data
    integer, intent(in) :: kind
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_fit_parametric(data%handle, i32(kind), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  ! With no lambdas, it tries the default ones.
  recursive subroutine fit_tuned(data, model, degrees, folds, options, status, message)
    type(spherewarp_data), intent(in) :: data
    type(spherewarp_model), intent(inout) :: model
    integer, intent(in), optional :: degrees(:), folds(:)
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call tune(c, data, model, degrees, folds, options)
    call finish(c, status, message)
  end subroutine

  ! With no bandwidth, it is chosen by leave-one-out.
  recursive subroutine fit_local_linear(data, model, options, status, message)
    type(spherewarp_data), intent(in) :: data
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_fit_local_linear(data%handle, quiet_nan(), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_minimize_roughness(warp, degree, model, options, status, message)
    type(spherewarp_warp), intent(in) :: warp
    integer, intent(in) :: degree
    type(spherewarp_model), intent(inout) :: model
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'degree', degree)
    if (ok(c)) c%code = c_minimize_roughness(warp%handle, i32(degree), or_null(options), model%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_kind(model, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c
    integer(c_int32_t), target :: given

    c%code = c_model_kind(model%handle, c_loc(given))
    if (ok(c)) out = int(given)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_stop_reason(model, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c
    integer(c_int32_t), target :: given

    c%code = c_model_stop_reason(model%handle, c_loc(given))
    if (ok(c)) out = int(given)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_warnings(model, out, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(inout) :: out
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c
    integer(c_int32_t), target :: given

    c%code = c_model_warnings(model%handle, c_loc(given))
    if (ok(c)) out = int(given)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_warp(model, warp, status, message)
    type(spherewarp_model), intent(in) :: model
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_model_warp(model%handle, warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_model_draw(model, seed, warp, options, status, message)
    type(spherewarp_model), intent(in) :: model
    integer, intent(in) :: seed
    type(spherewarp_warp), intent(inout) :: warp
    type(spherewarp_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_model_draw(model%handle, i64(seed), or_null(options), warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_inverse(warp, inverse, status, message)
    type(spherewarp_warp), intent(in) :: warp
    type(spherewarp_warp), intent(inout) :: inverse
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_warp_inverse(warp%handle, inverse%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_warp_compose(first, second, warp, status, message)
    type(spherewarp_warp), intent(in) :: first, second
    type(spherewarp_warp), intent(inout) :: warp
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    c%code = c_warp_compose(first%handle, second%handle, warp%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine data_free(data)
    type(spherewarp_data), intent(inout) :: data

    call c_data_free(data%handle)
    data%handle = c_null_ptr
  end subroutine

  recursive subroutine model_free(model)
    type(spherewarp_model), intent(inout) :: model

    call c_model_free(model%handle)
    model%handle = c_null_ptr
  end subroutine

  recursive subroutine options_free(options)
    type(spherewarp_options), intent(inout) :: options

    call c_options_free(options%handle)
    options%handle = c_null_ptr
  end subroutine

  recursive subroutine warp_free(warp)
    type(spherewarp_warp), intent(inout) :: warp

    call c_warp_free(warp%handle)
    warp%handle = c_null_ptr
  end subroutine
