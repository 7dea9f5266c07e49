! Conversion between the host's reals and the library's doubles.
!
! The host may trap floating-point exceptions, and its masked rows may hold signalling NaNs. Even a
! comparison traps on those, so each awkward value is found and replaced by its bits.
module spherewarp_numbers
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  implicit none
  private
  public :: convert, quiet_nan

  interface convert
    module procedure widen, copy, narrow
  end interface

  integer(int32), parameter :: infinity32 = int(z'7F800000', int32)
  integer(int64), parameter :: infinity64 = int(z'7FF0000000000000', int64)
  integer, parameter :: quiet_bit32 = 22, quiet_bit64 = 51

contains

  elemental subroutine widen(from, to)
    real(real32), intent(in) :: from
    real(real64), intent(out) :: to
    integer(int32) :: bits

    bits = transfer(from, 0_int32)
    if (iand(bits, huge(bits)) > infinity32) bits = ibset(bits, quiet_bit32)
    to = real(transfer(bits, from), real64)
  end subroutine

  elemental subroutine copy(from, to)
    real(real64), intent(in) :: from
    real(real64), intent(out) :: to

    to = from
  end subroutine

  ! Too large a number becomes infinite, and too small a one becomes zero.
  elemental subroutine narrow(from, to)
    real(real64), intent(in) :: from
    real(real32), intent(out) :: to
    integer(int64), parameter :: largest = transfer(real(huge(to), real64), 0_int64)
    integer(int64), parameter :: smallest = transfer(real(tiny(to), real64), 0_int64)
    integer(int64) :: bits, magnitude, sign_bit

    bits = transfer(from, 0_int64)
    magnitude = iand(bits, huge(bits))
    sign_bit = ieor(bits, magnitude)
    if (magnitude > largest .and. magnitude < infinity64) bits = ior(sign_bit, infinity64)
    if (magnitude < smallest) bits = sign_bit
    to = real(transfer(bits, from), real32)
  end subroutine

  pure recursive real(real64) function quiet_nan()
    integer(int64) :: bits

    bits = ibset(infinity64, quiet_bit64)
    quiet_nan = transfer(bits, quiet_nan)
  end function
end module
