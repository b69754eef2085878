/* A matrix by two indices and by a pointer to its row. The twin steps by the wrong side. */
unsigned f(const unsigned *cells, unsigned long rows, unsigned long columns)
{
  unsigned mixed = 0;
#if OLD
  for (unsigned long row = 0; row < rows; row++)
    for (unsigned long column = 0; column < columns; column++)
      mixed = mixed * 2 ^ cells[row * columns + column];
#else
  unsigned long first = 0;
  for (unsigned long left = rows; left; left--, first += WRONG ? rows : columns)
    for (unsigned long k = 0; k < columns; k++)
      mixed = cells[first + k] ^ mixed << 1;
#endif
  return mixed;
}
