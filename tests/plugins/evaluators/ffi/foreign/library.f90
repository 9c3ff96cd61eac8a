! Evaluations in plain Fortran, which takes every argument by reference.
real function lead(board, move_number)
  integer, intent(in) :: board(8, 8), move_number
  lead = sum(board) + 0.5 * move_number
end function

subroutine count_discs(mover, total)
  integer(8), intent(in) :: mover
  double precision, intent(out) :: total
  total = popcnt(mover)
end subroutine
