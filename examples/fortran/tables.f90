! Plain CSV files of numbers, for hourly_cycle.f90. A table is (row, column), with NaN for an empty cell.
module tables
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan, ieee_quiet_nan, ieee_value
  use, intrinsic :: iso_fortran_env, only: error_unit
  implicit none
  private
  public :: fail, read_table, write_table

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
    character(len=1024) :: line, why
    character(len=cell_length), allocatable :: header(:), cells(:)
    character :: separator
    real, allocatable :: rows(:, :)
    integer :: unit, iostat, number, used, columns(size(names)), k

    open (newunit=unit, file=path, status='old', action='read', iostat=iostat, iomsg=why)
    if (iostat /= 0) call fail(path, trim(why))
    line = ''
    read (unit, '(a)', iostat=iostat) line
    if (line(:3) == byte_order_mark) line = line(4:)
    k = scan(line, ',;'//char(9))
    separator = merge(line(max(k, 1):max(k, 1)), ',', k > 0)
    call split(lower(line), separator, header)
    do k = 1, size(names)
      if (count(header == names(k)) /= 1) call fail(path, 'line 1 must name one column '//trim(names(k)))
      columns(k) = findloc(header == names(k), .true., dim=1)
    end do

    allocate (rows(size(names), 256), source=0.0)
    used = 0
    do number = 2, huge(number) - 1
      read (unit, '(a)', iostat=iostat, iomsg=why) line
      if (is_iostat_end(iostat)) exit
      if (iostat /= 0) call fail(path, trim(why))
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
    close (unit)
    table = transpose(rows(:, :used))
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

  ! A list-directed read alone would take "1 000" for 1, and "2,5" for 2.
  logical function parsed(cell, number)
    character(len=*), intent(in) :: cell
    real, intent(out) :: number
    integer :: iostat

    number = ieee_value(1.0, ieee_quiet_nan)
    parsed = cell == ''
    if (parsed .or. verify(trim(cell), '0123456789+-.eE') > 0) return
    read (cell, *, iostat=iostat) number
    parsed = iostat == 0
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
