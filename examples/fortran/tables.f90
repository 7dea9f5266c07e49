! Plain CSV files of numbers, for the examples. A table is (row, column), with NaN for a cell that is
! empty, NA or NaN.
module tables
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan, ieee_quiet_nan, ieee_value
  use, intrinsic :: iso_fortran_env, only: error_unit, input_unit
  implicit none
  private
  public :: fail, read_table, standard_input, write_table

  ! read_table takes this in place of a path.
  character(len=*), parameter :: standard_input = 'standard input'
  integer, parameter :: cell_length = 64

contains

  subroutine fail(subject, why)
    character(len=*), intent(in) :: subject, why

    write (error_unit, '(3a)') subject, ': ', why
    flush (error_unit)
    stop 1
  end subroutine

  ! Gives the columns with these lower-case names. The file's first line names its own, in any order
  ! and among any others. Commas, semicolons or tabs separate them.
  subroutine read_table(path, names, table)
    character(len=*), intent(in) :: path, names(:)
    real, allocatable, intent(out) :: table(:, :)
    character(len=*), parameter :: byte_order_mark = char(239)//char(187)//char(191)
    character(len=:), allocatable :: line
    character(len=1024) :: why
    character(len=cell_length), allocatable :: header(:), cells(:)
    character :: separator
    real, allocatable :: rows(:, :)
    integer :: unit, iostat, number, used, columns(size(names)), k
    logical :: ended

    unit = input_unit
    if (path /= standard_input) then
      open (newunit=unit, file=path, status='old', action='read', iostat=iostat, iomsg=why)
      if (iostat /= 0) call fail(path, trim(why))
    end if
    call read_line(path, unit, line, ended)
    if (index(line, byte_order_mark) == 1) line = line(4:)
    k = scan(line, ',;'//char(9))
    separator = ','
    if (k > 0) separator = line(k:k)
    call split(lower(line), separator, header)
    do k = 1, size(names)
      if (count(header == names(k)) /= 1) call fail(path, 'line 1 must name one column '//trim(names(k)))
      columns(k) = findloc(header == names(k), .true., dim=1)
    end do

    allocate (rows(size(names), 256), source=0.0)
    used = 0
    do number = 2, huge(number) - 1
      if (ended) exit
      call read_line(path, unit, line, ended)
      call split(line, separator, cells)
      if (all(cells == '')) cycle
      write (why, '(a, i0)') 'line ', number
      if (size(cells) /= size(header)) call fail(path, trim(why)//' has not as many cells as the header')
      if (used == size(rows, 2)) rows = reshape([rows, rows], [size(names), 2*used])
      used = used + 1
      do k = 1, size(names)
        if (.not. parsed(cells(columns(k)), rows(k, used))) call fail(path, trim(why)//': '//trim(names(k)) &
          //' is "'//trim(cells(columns(k)))//'", which is neither a number nor empty')
      end do
    end do
    if (unit /= input_unit) close (unit)
    table = transpose(rows(:, :used))
  end subroutine

  ! Gives a line of any length, and whether the file ended in it.
  subroutine read_line(path, unit, line, ended)
    character(len=*), intent(in) :: path
    integer, intent(in) :: unit
    character(len=:), allocatable, intent(out) :: line
    logical, intent(out) :: ended
    character(len=256) :: piece, why
    integer :: iostat, length

    line = ''
    iostat = 0
    do while (iostat == 0)
      length = 0
      read (unit, '(a)', advance='no', size=length, iostat=iostat, iomsg=why) piece
      if (iostat > 0) call fail(path, trim(why))
      line = line//piece(:length)
    end do
    ended = is_iostat_end(iostat)
  end subroutine

  ! Gives a line's cells, without their blanks and quotes.
  subroutine split(line, separator, cells)
    character(len=*), intent(in) :: line
    character, intent(in) :: separator
    character(len=cell_length), allocatable, intent(out) :: cells(:)
    integer :: k, first, last

    allocate (cells(count([(line(k:k) == separator, k=1, len_trim(line))]) + 1))
    first = 1
    do k = 1, size(cells)
      last = first + index(trim(line(first:))//separator, separator) - 2
      associate (cell => line(first:last))
        cells(k) = cell(max(verify(cell, ' "'), 1):verify(cell, ' "', back=.true.))
      end associate
      first = last + 2
    end do
  end subroutine

  function lower(text)
    character(len=*), intent(in) :: text
    character(len=len(text)) :: lower
    integer :: k

    lower = text
    do k = 1, len(text)
      if (text(k:k) >= 'A' .and. text(k:k) <= 'Z') lower(k:k) = achar(iachar(text(k:k)) + 32)
    end do
  end function

  ! A list-directed read alone would take "1 000" for 1, "2,5" for 2, and "10-15" for 1e-14.
  logical function parsed(cell, number)
    use, intrinsic :: ieee_arithmetic, only: ieee_is_finite, ieee_overflow, ieee_set_flag, ieee_set_halting_mode
    character(len=*), intent(in) :: cell
    real, intent(out) :: number
    integer :: iostat, k

    number = ieee_value(1.0, ieee_quiet_nan)
    parsed = any(lower(cell) == ['   ', 'na ', 'nan'])
    if (parsed .or. len_trim(cell) == cell_length .or. verify(trim(cell), '0123456789+-.eE') > 0) return
    if (scan(cell, '0123456789') == 0) return
    do k = 2, len_trim(cell)
      if (scan(cell(k:k), '+-') > 0 .and. scan(cell(k - 1:k - 1), 'eE') == 0) return
    end do
    call ieee_set_halting_mode(ieee_overflow, .false.)
    read (cell, *, iostat=iostat) number
    call ieee_set_flag(ieee_overflow, .false.)
    parsed = iostat == 0 .and. ieee_is_finite(number)
  end function

  subroutine write_table(path, header, table)
    character(len=*), intent(in) :: path, header
    real, intent(in) :: table(:, :)
    character(len=16) :: cells(size(table, 2))
    integer :: unit, row, column

    open (newunit=unit, file=path, status='replace', action='write')
    write (unit, '(a)') header
    do row = 1, size(table, 1)
      write (cells, '(es14.6)') table(row, :)
      where (ieee_is_nan(table(row, :))) cells = ''
      write (unit, '(*(a, :, ","))') (trim(adjustl(cells(column))), column=1, size(cells))
    end do
    close (unit)
  end subroutine
end module
