  ! The settings that take no real number.

  recursive subroutine spherewarp_options_set_threads(options, threads, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: threads
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'threads', threads)
    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_threads(options%handle, i32(threads))
    call finish(c, status, message)
  end subroutine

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

  recursive subroutine spherewarp_options_set_max_iterations(options, iterations, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: iterations
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'iterations', iterations)
    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_max_iterations(options%handle, i32(iterations))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_solver(options, solver, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: solver
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_solver(options%handle, i32(solver))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_penalty(options, penalty, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: penalty
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_penalty(options%handle, i32(penalty))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_start(options, start, status, message)
    type(spherewarp_options), intent(inout) :: options
    type(spherewarp_warp), intent(in) :: start
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_start(options%handle, start%handle)
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_folds(options, folds, seed, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: folds, seed
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'folds', folds)
    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_folds(options%handle, i32(folds), i64(seed))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_max_degree(options, degree, status, message)
    type(spherewarp_options), intent(inout) :: options
    integer, intent(in) :: degree
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call check_count(c, 'degree', degree)
    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_max_degree(options%handle, i32(degree))
    call finish(c, status, message)
  end subroutine

  recursive subroutine spherewarp_options_set_choices_from(options, model, status, message)
    type(spherewarp_options), intent(inout) :: options
    type(spherewarp_model), intent(in) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(inout), optional :: message
    type(exchange) :: c

    call ensure_handle(c, options)
    if (ok(c)) c%code = c_options_set_choices_from(options%handle, model%handle)
    call finish(c, status, message)
  end subroutine
