  ! How arrays of kind `wp` enter and leave an exchange. Rows run along the last dimension.

  pure recursive real(c_double) function f64(number)
    real(wp), intent(in) :: number

    call convert(number, f64)
  end function

  ! An absent array takes its turn, as NULL.
  recursive subroutine put(c, name, column)
    type(exchange), intent(inout), target :: c
    character(len=*), intent(in) :: name
    real(wp), intent(in), optional :: column(:)

    if (present(column)) then
      call expect(c, name, column)
      if (ok(c)) call convert(column, c%staged(c%count)%values(1, :c%rows))
    else
      c%count = c%count + 1
    end if
  end subroutine

  recursive subroutine put_triples(c, name, triples)
    type(exchange), intent(inout), target :: c
    character(len=*), intent(in) :: name
    real(wp), intent(in) :: triples(:, :)

    call expect_table(c, name, triples, 3)
    if (ok(c)) call convert(triples, c%staged(c%count)%values(:, :c%rows))
  end subroutine

  ! Means are one point or many, so the rows are counted afresh after them.
  recursive subroutine put_means(c, means)
    type(exchange), intent(inout), target :: c
    real(wp), intent(in) :: means(:, :)

    call put_triples(c, 'means', means)
    c%first = ''
  end subroutine

  ! C reads a matrix row by row.
  recursive subroutine put_matrix(c, matrix)
    type(exchange), intent(inout), target :: c
    real(wp), intent(in) :: matrix(:, :)

    if (any(shape(matrix) /= 3)) call refuse(c, '`matrix` must have shape (3, 3)')
    if (ok(c)) call put_triples(c, 'matrix', transpose(matrix))
  end subroutine

  recursive subroutine expect(c, name, column)
    type(exchange), intent(inout), target :: c
    character(len=*), intent(in) :: name
    real(wp), intent(in) :: column(:)

    call stage_rows(c, name, shape(column, c_size_t), [integer ::])
  end subroutine

  recursive subroutine expect_table(c, name, table, width)
    type(exchange), intent(inout), target :: c
    character(len=*), intent(in) :: name
    real(wp), intent(in) :: table(:, :)
    integer, intent(in) :: width

    call stage_rows(c, name, shape(table, c_size_t), [width])
  end subroutine

  ! Results are staged last. These copy them out, if the call has succeeded.

  recursive subroutine take(c, column)
    type(exchange), intent(in) :: c
    real(wp), intent(inout) :: column(:)

    if (ok(c)) call convert(c%staged(c%count)%values(1, :c%rows), column)
  end subroutine

  recursive subroutine take_pair(c, first, second)
    type(exchange), intent(in) :: c
    real(wp), intent(inout) :: first(:), second(:)

    if (ok(c)) call convert(c%staged(c%count - 1)%values(1, :c%rows), first)
    call take(c, second)
  end subroutine

  recursive subroutine take_table(c, table)
    type(exchange), intent(in) :: c
    real(wp), intent(inout) :: table(:, :)

    if (ok(c)) call convert(c%staged(c%count)%values(:, :c%rows), table)
  end subroutine
