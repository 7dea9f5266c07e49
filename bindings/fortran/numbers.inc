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

  ! An elemental procedure cannot be recursive, so it has no locals for -fno-automatic to share.

  elemental subroutine widen(from, to)
    real(real32), intent(in) :: from
    real(real64), intent(out) :: to

    to = real(transfer(quieted(transfer(from, 0_int32)), from), real64)
  end subroutine

  elemental subroutine copy(from, to)
    real(real64), intent(in) :: from
    real(real64), intent(out) :: to

    to = from
  end subroutine

  elemental subroutine narrow(from, to)
    real(real64), intent(in) :: from
    real(real32), intent(out) :: to

    to = real(transfer(in_single_range(transfer(from, 0_int64)), from), real32)
  end subroutine

  pure recursive integer(int32) function quieted(bits)
    integer(int32), intent(in) :: bits

    quieted = bits
    if (iand(bits, huge(bits)) > infinity32) quieted = ibset(bits, quiet_bit32)
  end function

  ! Too large a number becomes infinite, and too small a one becomes zero.
  pure recursive integer(int64) function in_single_range(bits)
    integer(int64), intent(in) :: bits
    integer(int64), parameter :: largest = transfer(real(huge(1.0_real32), real64), 0_int64)
    integer(int64), parameter :: smallest = transfer(real(tiny(1.0_real32), real64), 0_int64)
    integer(int64) :: magnitude, sign_bit

    magnitude = iand(bits, huge(bits))
    sign_bit = ieor(bits, magnitude)
    in_single_range = bits
    if (magnitude > largest .and. magnitude < infinity64) in_single_range = ior(sign_bit, infinity64)
    if (magnitude < smallest) in_single_range = sign_bit
  end function

  pure recursive real(real64) function quiet_nan()
    integer(int64) :: bits

    bits = ibset(infinity64, quiet_bit64)
    quiet_nan = transfer(bits, quiet_nan)
  end function
end module
