! Plain CSV files of numbers, for the examples. A table is (row, column), with NaN for a cell that is
! empty, NA or NaN.
module tables
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan, ieee_quiet_nan, ieee_value
  use, intrinsic :: iso_fortran_env, only: error_unit, input_unit
  use spherewarp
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

  ! Gives the columns with these names. The library finds lon, lat, u and v under any usual name, and
  ! they come in degrees and m/s. Any other must have just that name. The file is UTF-8, and its first
  ! line names its columns, which commas, semicolons or tabs separate.
  subroutine read_table(path, names, table)
    character(len=*), intent(in) :: path, names(:)
    real, allocatable, intent(out) :: table(:, :)
    character(len=*), parameter :: known(0:3) = ['lon', 'lat', 'u  ', 'v  ']
    character(len=cell_length), allocatable :: cells(:, :)
    character(len=:), allocatable :: units, wanted
    real, allocatable :: values(:)
    integer, allocatable :: lines(:)
    type(spherewarp_table) :: columns
    character(len=1024) :: why
    real :: ratio
    integer :: k, j, role, status

    call read_cells(path, cells, lines)
    allocate (table(size(lines) - 1, size(names)))
    do k = 1, size(names)
      role = findloc(known == names(k), .true., dim=1) - 1
      if (role < 0) then
        if (count(cells(:, 1) == names(k)) /= 1) call fail(path, 'line 1 must name one column '//trim(names(k)))
        table(:, k) = numbers(findloc(cells(:, 1) == names(k), .true., dim=1))
        cycle
      end if
      call spherewarp_table_new(merge(SPHEREWARP_PURPOSE_PLACES, SPHEREWARP_PURPOSE_VELOCITY, role < 2), columns)
      write (why, '(a, i0)') 'row=', size(table, 1)
      do j = 1, size(cells, 1)
        call spherewarp_table_add(columns, cells(j, 1), why, status)
        if (status /= SPHEREWARP_OK) call fail(path, 'line 1 is not UTF-8 text')
      end do
      call spherewarp_table_text(columns, SPHEREWARP_TABLE_TEXT_WANTED, role, wanted)
      do j = 1, size(cells, 1)
        if (index(new_line('')//wanted, new_line('')//trim(cells(j, 1))//new_line('')) > 0) &
          call spherewarp_table_set_numbers(columns, cells(j, 1), numbers(j))
      end do
      call spherewarp_table_read(columns, status, why)
      if (status /= SPHEREWARP_OK) call fail(path, trim(why))
      call spherewarp_table_column(columns, role, values)
      call spherewarp_table_text(columns, SPHEREWARP_TABLE_TEXT_UNITS, role, units)
      ratio = 1
      if (role >= 2 .and. units /= '') call spherewarp_unit_ratio(units, 'm/s', ratio, status, why)
      if (status /= SPHEREWARP_OK) call fail(path, trim(why))
      table(:, k) = ratio*values
      call spherewarp_free(columns)
    end do

  contains

    function numbers(column)
      integer, intent(in) :: column
      real :: numbers(size(table, 1))
      integer :: row

      do row = 1, size(numbers)
        if (parsed(cells(column, row + 1), numbers(row))) cycle
        write (why, '(a, i0)') 'line ', lines(row + 1)
        call fail(path, trim(why)//': '//trim(cells(column, 1))//' is "'//trim(cells(column, row + 1)) &
          //'", which is neither a number nor empty')
      end do
    end function
  end subroutine

  ! Gives the cells as (column, row), and the line of each row. Empty rows are passed over.
  subroutine read_cells(path, cells, lines)
    character(len=*), intent(in) :: path
    character(len=cell_length), allocatable, intent(out) :: cells(:, :)
    integer, allocatable, intent(out) :: lines(:)
    character(len=cell_length), allocatable :: row(:)
    character(len=:), allocatable :: line
    character(len=1024) :: why
    character :: separator
    integer :: unit, iostat, number, used
    logical :: ended

    unit = input_unit
    if (path /= standard_input) then
      open (newunit=unit, file=path, status='old', action='read', iostat=iostat, iomsg=why)
      if (iostat /= 0) call fail(path, trim(why))
    end if
    call read_line(path, unit, line, ended)
    if (index(line, char(0)) > 0) call fail(path, 'line 1 is not UTF-8 text')
    if (index(line, char(239)//char(187)//char(191)) == 1) line = line(4:)
    line = line//','
    separator = line(scan(line, ',;'//char(9)):)
    call split(line(:len(line) - 1), separator, row)
    cells = reshape(row, [size(row), 1])
    lines = [1]
    used = 1
    do number = 2, huge(number) - 1
      if (ended) exit
      call read_line(path, unit, line, ended)
      call split(line, separator, row)
      if (all(row == '')) cycle
      write (why, '(a, i0)') 'line ', number
      if (size(row) /= size(cells, 1)) call fail(path, trim(why)//' has not as many cells as the header')
      if (used == size(lines)) cells = reshape([cells, cells], [size(row), 2*used])
      if (used == size(lines)) lines = [lines, lines]
      used = used + 1
      cells(:, used) = row
      lines(used) = number
    end do
    if (unit /= input_unit) close (unit)
    lines = lines(:used)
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

  ! A list-directed read alone would take "1 000" for 1, "2,5" for 2, and "10-15" for 1e-14.
  logical function parsed(cell, number)
    use, intrinsic :: ieee_arithmetic, only: ieee_is_finite, ieee_overflow, ieee_set_flag, ieee_set_halting_mode
    character(len=*), intent(in) :: cell
    real, intent(out) :: number
    integer :: iostat, k

    number = ieee_value(1.0, ieee_quiet_nan)
    parsed = any(cell == ['   ', 'NA ', 'NaN', 'nan'])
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
