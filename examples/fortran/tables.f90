! Plain CSV files of numbers, for hourly_cycle.f90. A table is (row, column), with NaN for an empty cell.
module tables
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan, ieee_quiet_nan, ieee_value
  use, intrinsic :: iso_fortran_env, only: error_unit
  implicit none
  private
  public :: fail, read_table, write_table

contains

  subroutine fail(subject, why)
    character(len=*), intent(in) :: subject, why

    write (error_unit, '(3a)') subject, ': ', why
    flush (error_unit)
    stop 1
  end subroutine

  ! The file must start with just this header, so that no column is taken for another.
  subroutine read_table(path, header, table)
    character(len=*), intent(in) :: path, header
    real, allocatable, intent(out) :: table(:, :)
    character(len=*), parameter :: byte_order_mark = char(239)//char(187)//char(191)
    character(len=512) :: line, why
    real, allocatable :: cells(:)
    integer :: unit, iostat, number, width, used

    open (newunit=unit, file=path, status='old', action='read', iostat=iostat, iomsg=why)
    if (iostat /= 0) call fail(path, trim(why))
    line = ''
    read (unit, '(a)', iostat=iostat) line
    if (line /= header .and. line /= byte_order_mark//header) call fail(path, 'line 1 must be '//header)

    width = commas(header) + 1
    allocate (cells(256*width))
    used = 0
    number = 1
    do
      read (unit, '(a)', iostat=iostat, iomsg=why) line
      if (is_iostat_end(iostat)) exit
      if (iostat /= 0) call fail(path, trim(why))
      number = number + 1
      if (verify(line, ', ') == 0) cycle
      if (used == size(cells)) cells = [cells, cells]
      if (.not. parsed(line, cells(used + 1:used + width))) then
        write (why, '(a, i0, 4a)') 'line ', number, ' is not numbers for ', header, ': ', trim(line(:100))
        call fail(path, trim(why))
      end if
      used = used + width
    end do
    close (unit)
    table = transpose(reshape(cells(:used), [width, used/width]))
  end subroutine

  ! A list-directed read alone would also take blanks, slashes and semicolons as separators.
  logical function parsed(line, values)
    character(len=*), intent(in) :: line
    real, intent(out) :: values(:)
    character(len=len(line)) :: cell
    integer :: column, first, last, iostat

    parsed = .false.
    if (commas(line) /= size(values) - 1) return
    values = ieee_value(1.0, ieee_quiet_nan)
    first = 1
    do column = 1, size(values)
      last = first + index(line(first:)//',', ',') - 2
      cell = adjustl(line(first:last))
      first = last + 2
      if (cell == '') cycle
      if (verify(trim(cell), '0123456789+-.eE') > 0) return
      read (cell, *, iostat=iostat) values(column)
      if (iostat /= 0) return
    end do
    parsed = .true.
  end function

  integer function commas(line)
    character(len=*), intent(in) :: line

    commas = count(transfer(trim(line), ['a']) == ',')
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
